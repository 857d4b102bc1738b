"""Floors under the accuracy on real recordings."""
import unittest

from programs import score, skip_without_shared


class Floors(unittest.TestCase):
    def test_reference(self):
        figures = score("reference")
        self.assertGreaterEqual(figures["all.accuracy"], 99)
        self.assertGreaterEqual(figures["whole.accuracy"], 93)


skip_without_shared()
unittest.main()
