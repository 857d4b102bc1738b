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
        self.assert_refused(cli("report", table, "-o", table), 1, "is an input")
        self.assert_refused(cli("report", self.folder / "bad.edf", "-o", self.folder / "r.html"), 1, "empty")
        self.assert_refused(cli("report", table, "-o", table, "--force"), 1, "input")

    def test_a_table_of_trials_may_spell_its_names_with_blanks(self):
        self.write("w.edf", edf(WALK, 40))
        table = self.write("trials.csv", b"Recording;From S;To S\nw;5;35\n")
        self.assertIn("1 trials", self.output("report", table, "-o", self.folder / "r.csv"))

    def test_a_report_spares_the_recordings_that_its_table_lists(self):
        self.output("export", self.write("w.edf", edf(WALK, 40)), "-o", self.folder / "listed.csv")
        table = self.write("trials.csv", b"recording,from_s,to_s\nlisted,5,35\n")
        for name in ("listed.csv", "listed.acc.csv", "listed.events.csv"):
            self.assert_refused(cli("report", table, "-o", self.folder / name, "--force"), 1, "is an input")

    def test_what_could_mislead_is_among_the_remarks(self):
        self.write("cut.edf", edf(WALK, 60)[:-9000])
        table = self.write("trials.csv", b"recording,from_s,to_s,kind,step count\n"
                                         b"cut,0,30,walk,60\ncut,260,460,walk,60\n")
        self.assertIn("1 trials", self.output("report", table, "-o", self.folder / "r.html"))
        html = (self.folder / "r.html").read_text()
        [warning] = self.json("info", self.folder / "cut.edf")["warnings"]
        for words in ("not used: &#34;step_count", "after the recording&#39;s end", warning.replace("'", "&#39;")):
            self.assertIn(words, html)

    def test_long_names_stay_on_the_paper(self):
        self.write("walk-1.edf", edf(WALK, 30))
        table = self.write("trials.csv", b"recording,from_s,to_s,kind,subject,tightness_percent\n"
                                         b"walk-1,0,30,walk,Participant_2026_001,92.5\n")
        self.output("report", table, "-o", self.folder / "r.pdf")
        boxes = subprocess.check_output(["pdftotext", "-bbox", self.folder / "r.pdf", "-"], text=True)
        width = float(re.search(r'<page width="([\d.]+)', boxes)[1])
        self.assertLess(max(map(float, re.findall(r'xMax="([\d.]+)', boxes))), width - 30)


unittest.main()
