"""The study report, from sessions and from a table of trials."""
import csv
import os
import re
import subprocess
import unittest
from unittest import mock

from programs import WALK, ProgramTest, cli, edf


class Report(ProgramTest):
    def test_sessions_give_every_format(self):
        protocol = self.write("p.csv", b"seconds,speed_kmh,tightness_percent,activity\n"
                                       b"20,3.6,90,walking\n20,7.2,90,running\n20,3.6,100,walking\n")
        sessions = [self.folder / f"{number}.ecgait" for number in (1, 2)]
        for code, path in zip(("<i>A", "=B"), sessions):
            self.output("record", "--source", "demo", "--protocol", protocol, "--speed", 200, "--subject", code,
                        "-o", path)
        self.enterContext(mock.patch.dict(os.environ, XDG_CONFIG_HOME=str(self.folder)))
        self.assertIn("left out", self.output("report", *sessions, "-o", self.folder / "r.html", "--save-fit", "mine"))
        html = (self.folder / "r.html").read_text()
        self.assertEqual(len(re.findall(r'src="data:image/png;base64,iVBOR[^"]{9999}', html)), 4)
        self.assertEqual(html.count("src="), 4)
        for words in ("SIMULATED", "Best tightness", "Subject &#60;i&#62;A", "At 100 % tightness"):
            self.assertIn(words, html)
        self.assertEqual(self.json("analyse", sessions[0], "--settings", "mine", "--seed", 5)["settings"]["seed"], 5)

        self.output("report", *sessions, "-o", self.folder / "r.pdf")
        text = subprocess.check_output(["pdftotext", self.folder / "r.pdf", "-"], text=True)
        self.assertGreater(text.count("\f"), 1)
        for heading in ("All subjects", "Subject <i>A", "Subject =B", "Flagged trials\n", "Steps in every trial"):
            self.assertIn(heading, text)

    def test_a_table_lists_trials_and_a_bad_file_does_not_end_the_batch(self):
        self.write("walk-1.edf", edf(WALK, 60))
        self.write("bad.edf", b"")
        table = self.write("trials.csv", b"recording,from_s,to_s,kind,steps\n"
                                         b"bad,0,30,walk,50\nwalk-1,0,30,walk,60\nwalk-1,30,60,walk,\n")
        done = cli("report", table, "-o", self.folder / "r.csv")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("bad.edf: the file is empty", done.stderr)
        with open(self.folder / "r.csv") as file:
            rows = list(csv.DictReader(file))
        tracked = [row for row in rows if row["method"] == "tracker"]
        self.assertEqual([row["reference_steps"] for row in tracked], ["60", "54"])
        for row in tracked:
            self.assertAlmostEqual(int(row["steps"]), 54, delta=1)
        self.assertIn("bad.edf", rows[-1]["flags"])
        self.assert_refused(cli("report", table, "-o", table), 1, "exists already")
        self.assert_refused(cli("report", self.folder / "bad.edf", "-o", self.folder / "r.html"), 1, "empty")


unittest.main()
