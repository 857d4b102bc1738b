"""Model files of the tracker and the beat detector."""
import unittest
from pathlib import Path

from programs import WALK, ProgramTest, edf

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"


class Models(ProgramTest):
    def setUp(self):
        super().setUp()
        self.walk = self.write("walk.edf", edf(WALK, 60))

    def test_models_of_format_1_count(self):
        found = self.json("analyse", self.walk, "--model", FIXTURES / "tracker-1.model",
                          "--model", FIXTURES / "beats-1.model")
        self.assertAlmostEqual(found["ecg"]["steps"], 108, delta=2)
        self.assertAlmostEqual(len(found["beats"]["times_s"]), 78, delta=1)
        self.assertIn("model", found["warnings"][0])


unittest.main()
