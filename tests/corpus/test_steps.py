"""Floors under the accuracy on real recordings. The shipped weights were trained on them, so these guard the code."""
import unittest

from programs import SHARED, ProgramTest, score, skip_without_shared

WIDE = ("--corpus", SHARED / "corpus-wide")
BELTS = ("--corpus", SHARED / "corpus-belts")
SESSIONS = ("--corpus", SHARED / "corpus-sessions")


class Floors(unittest.TestCase):
    """Each lies a little short of the figure reached, as processors round differently."""

    def check(self, figures, least=(), most=()):
        for name, floor in dict(least).items():
            self.assertGreaterEqual(figures[name], floor, name)
        for name, ceiling in dict(most).items():
            self.assertLessEqual(figures[name], ceiling, name)

    def test_reference(self):
        self.check(score("reference"), {"all.accuracy": 99.1, "whole.accuracy": 96.3})
        self.check(score("reference", *WIDE), {"all.accuracy": 99.7}, {"still.false_per_min": 0.1})

    def test_tracker(self):
        self.check(score("steps"),
                   {"all.accuracy": 98.5, "all.within_3": 96, "whole.accuracy": 95.3, "strap.consistent": 90},
                   {"still.false_per_min": 0.5, "arms.false_per_min": 1})

    def test_tracker_on_more_devices(self):
        self.check(score("steps", *WIDE), {"all.accuracy": 96, "all.within_3": 84},
                   {"still.false_per_min": 1.5, "still.worst_device": 3.5, "still.h10.false_per_min": 0.5,
                    "cycle.false_per_min": 5, "wrong_unflagged": 1.2, "right_flagged": 5})

    def test_tracker_on_chest_belts(self):
        self.check(score("steps", *BELTS), {"strap.consistent": 92},
                   {"still.false_per_min": 0.5, "cycle.false_per_min": 5})

    def test_tracker_in_long_runs(self):
        self.check(score("steps", *SESSIONS), {"all.accuracy": 98.9, "all.within_3": 96.5},
                   {"cycle.false_per_min": 20, "wrong_unflagged": 1.5, "right_flagged": 5})

    def test_tracker_live(self):
        self.check(score("steps", "--live"), {"all.accuracy": 98, "all.within_3": 94})
        self.check(score("steps", "--live", *WIDE), {"all.accuracy": 95},
                   {"still.false_per_min": 1.7, "still.worst_device": 4})

    def test_beats(self):
        self.check(score("beats"), {"mitdb.f1": 99.82, "treadmill.f1": 98.8})
        self.check(score("beats", *WIDE), {"mitdb.f1": 99.85})


class HardCases(ProgramTest):
    def test_no_steps_at_rest(self):
        for name in ("rest-polar-lines", "rest-noisy-start", "rest-broad-beats"):
            for mode in ((), ("--live",)):
                with self.subTest(name=name, mode=mode):
                    result = self.json("analyse", SHARED / "user-files" / f"{name}.csv", *mode)
                    self.assertEqual(result["ecg"]["steps"], 0)

    def test_tall_t_waves_are_no_beats(self):
        result = self.json("analyse", SHARED / "user-files" / "narrow-r-tall-t.csv")
        self.assertEqual(len(result["beats"]["times_s"]), 28)


skip_without_shared()
unittest.main()
