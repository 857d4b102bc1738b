"""The published method on real recordings, against the same method run on libeemd."""
import unittest

from programs import score, skip_without_shared


class Published(unittest.TestCase):
    def test_imfs_match_libeemd(self):
        figures = score("eemd")
        for k in range(2, 9):
            self.assertGreaterEqual(figures[f"imf{k}.correlation"], 0.98)
            self.assertAlmostEqual(figures[f"imf{k}.amplitude"], 1, delta=0.05)

    def test_counts_match_libeemd(self):
        figures = score("published")
        for method in ("imf6", "imf7", "imf-select"):
            self.assertGreaterEqual(figures[f"{method}.agrees"], 85)


skip_without_shared()
unittest.main()
