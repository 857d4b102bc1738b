"""Doubtful counts, and the published method's steps at rest, in everything that the command line writes."""
import subprocess
import unittest

from programs import ProgramTest, edf, walking_ecg

QUICK = ("--ensemble", 4)


class Doubt(ProgramTest):
    def setUp(self):
        super().setUp()
        self.loose = self.write("loose.edf", edf([("ECG", "mV", 250, lambda t: walking_ecg(t) if t < 60 else 0)], 100))

    def test_a_count_with_much_unknown_time_is_doubtful(self):
        for mode in ((), ("--live",)):
            count = self.json("analyse", self.loose, *mode)["ecg"]
            self.assertIs(count["doubtful"], True)
            self.assertAlmostEqual(count["doubtful_percent"], 42, delta=5)
            self.assertTrue(count["steps_interval"][0] <= 108 < 140 < count["steps_interval"][1], count)
            self.assertEqual((count["counts_at_rest"], count["steps_at_rest"]), (None, None))
        self.assertRegex(self.output("analyse", self.loose), r"a minute; DOUBTFUL\n(.*\n)*Interval +\d+ to .*not rely")
        watched = self.output("watch", "--source", f"replay:{self.loose}", "--speed", 200, *QUICK)
        self.assertRegex(watched.splitlines()[-1], r"FLAGGED: tracker in doubt: \d+ to \d+ steps")

    def test_a_clear_walk_is_not(self):
        self.assertIs(self.json("analyse", self.loose, "--to", 50)["ecg"]["doubtful"], False)
        self.assertNotIn("DOUBTFUL", self.output("analyse", self.loose, "--to", 50))

    def test_the_report_says_so(self):
        table = self.write("trials.csv", b"recording,from_s,to_s,kind,steps\nloose,0,40,walk,72\nloose,40,80,walk,72\n")
        printed = self.output("report", table, "-o", self.folder / "r.pdf", *QUICK)
        paper = " ".join(subprocess.check_output(["pdftotext", self.folder / "r.pdf", "-"], text=True).split())
        for text in (printed, paper):
            self.assertIn("In 1 of 2 trials (1 in the means), the tracker's count is doubtful", text)


class Rest(ProgramTest):
    def test_the_published_method_says_that_it_counts_at_rest(self):
        protocol = self.write("p.csv", b"name,seconds,speed_kmh\nStand,30,0\nWalk,30,4.5\n")
        session = self.folder / "s.ecgait"
        printed = self.output("record", "--source", "demo", "--protocol", protocol, "--speed", 100, "-o", session,
                              *QUICK)
        self.assertRegex(printed, r"Result  Stand: .*FLAGGED: the published method counts \d+ of its \d+ steps while")
        self.assertNotRegex(printed, r"Result  Walk: .*FLAGGED")

        result = self.json("analyse", session, "--method", "imf-select")
        self.assertEqual((result["ecg"]["counts_at_rest"], result["ecg"]["doubtful"]), (True, None))
        stand, walk = (trial["methods"] for trial in result["trials"])
        self.assertEqual((stand["tracker"]["steps"], stand["tracker"]["doubtful"]), (0, False))
        for method in ("imf-select", "imf6", "imf7"):
            self.assertGreater(stand[method]["steps_at_rest"], 0.8 * stand[method]["steps"])
            self.assertEqual((stand[method]["counts_at_rest"], walk[method]["counts_at_rest"]), (True, False))
        self.assertRegex(self.output("analyse", session, "--method", "imf7"), r"COUNTS AT REST\n(.*\n)*At rest +the")


unittest.main()
