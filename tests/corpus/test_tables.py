"""One command turns real recordings into a report and tables, and the manual's recipe joins them."""

import contextlib
import re
import unittest
from pathlib import Path

import pandas
from programs import SHARED, ProgramTest, skip_without_shared

RECORDINGS = SHARED / "corpus-sessions/recordings"
KEYS = ["subject", "file", "trial"]


class Tables(ProgramTest):
    def test_a_folder_of_foreign_files_becomes_tables_that_join(self):
        self.output("report", RECORDINGS, "--trials", "bouts", "-o", self.folder / "report.html",
                    "--tables", self.folder / "tables", "--ensemble", "2")
        self.assertIn("Gait and heart in every trial", (self.folder / "report.html").read_text())
        manual = (Path(__file__).resolve().parents[2] / "docs/report.md").read_text()
        found = {}
        with contextlib.chdir(self.folder):
            exec(re.search(r"```python\n(.*?)```", manual, re.S)[1], found)
        trials = found["trials"].set_index(KEYS)
        self.assertTrue(trials.index.is_unique)
        self.assertEqual(set(found["trials"].file), {path.name for path in RECORDINGS.iterdir()})
        self.assertEqual(len(found["joined"]), len(found["beats"]))

        steps = pandas.read_csv(self.folder / "tables/steps.csv")
        counted = steps[steps.method == "tracker"].groupby(KEYS).size()
        self.assertTrue(counted.eq(trials.steps).all())
        beats = found["beats"].dropna(subset="rr_ms").groupby(KEYS).rr_ms.mean()
        difference = (60000 / beats - trials.mean_heart_bpm).dropna().abs()
        self.assertGreater(len(difference), 20)
        self.assertLess(difference.median(), 1)


if __name__ == "__main__":
    skip_without_shared()
    unittest.main()
