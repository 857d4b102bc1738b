"""Floors under the accuracy on real recordings."""
import unittest

from programs import score, skip_without_shared


class Floors(unittest.TestCase):
    """Each lies a little under the figure reached, as processors round differently."""

    def check(self, figures, floors):
        for name, floor in floors.items():
            self.assertGreaterEqual(figures[name], floor, name)

    def test_reference(self):
        self.check(score("reference"), {"all.accuracy": 99, "whole.accuracy": 96})

    def test_tracker(self):
        figures = score("steps")
        self.check(figures, {"all.accuracy": 98.5, "all.within_3": 96, "whole.accuracy": 94.8, "strap.consistent": 90})
        self.assertLessEqual(figures["still.false_per_min"], 1)
        self.assertLessEqual(figures["arms.false_per_min"], 2)

    def test_tracker_live(self):
        self.check(score("steps", "--live"), {"all.accuracy": 97.5, "all.within_3": 91})

    def test_beats(self):
        self.check(score("beats"), {"mitdb.f1": 99.55, "treadmill.f1": 98.7})


skip_without_shared()
unittest.main()
