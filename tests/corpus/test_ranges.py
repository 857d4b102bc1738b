"""One range has one count, whichever way it is asked for, on real recordings whose walks hardly show."""
import csv
import unittest

from programs import SHARED, ProgramTest, skip_without_shared

CORPUS = SHARED / "corpus-wide"
QUICK = ("--ensemble", 2, "--sifts", 2)  # the published method is not what is compared


def table(path):
    with open(path) as file:
        return list(csv.DictReader(file))


def trials_of(prefix):
    return [trial for trial in table(CORPUS / "trials.csv") if trial["recording"].startswith(prefix)]


def path_of(name):
    return CORPUS / "recordings" / f"{name}.edf"


def within(count, trial):
    return [time for time in count["step_times_s"] if float(trial["from_s"]) <= time < float(trial["to_s"])]


class Ranges(ProgramTest):
    def assert_same_steps(self, steps, count, trial):
        """Times are printed to the millisecond, so a step at the very edge may belong to either side."""
        at_edge = sum(time in (float(trial["from_s"]), float(trial["to_s"])) for time in count["step_times_s"])
        self.assertAlmostEqual(steps, len(within(count, trial)), delta=at_edge, msg=trial)

    def assert_same_doubt(self, row, tracker):
        """Confidences are printed in hundredths, so a second at 0.7 may belong to either side."""
        start, end = float(row["start_s"]), float(row["end_s"])
        known = [confidence for second, state, confidence
                 in zip(tracker["start_s"], tracker["state"], tracker["confidence"])
                 if start <= second < end and state != "unknown"]
        per_second = 100 / (end - start)
        self.assertAlmostEqual(float(row["doubtful_percent"]), 100 - per_second * sum(each >= 0.7 for each in known),
                               delta=0.1 + per_second * known.count(0.7))
        if float(row["doubtful_percent"]) >= 50 or min(known) > 0.95:
            self.assertEqual(row["doubtful"] == "1", float(row["doubtful_percent"]) >= 50, row)

    def test_a_report_has_the_counts_of_the_whole_files(self):
        trials = trials_of("cortrium")
        self.assertTrue(trials)
        wholes = {name: self.json("analyse", path_of(name)) for name in {trial["recording"] for trial in trials}}
        for name in wholes:
            (self.folder / f"{name}.edf").symlink_to(path_of(name))
        lines = ["recording,from_s,to_s", *("{recording},{from_s},{to_s}".format(**trial) for trial in trials)]
        self.output("report", self.write("trials.csv", "\n".join(lines).encode()), "-o", self.folder / "r.csv", *QUICK)
        rows = [row for row in table(self.folder / "r.csv") if row["method"] == "tracker"]
        self.assertEqual(len(rows), len(trials))
        for row in rows:
            whole, trial = wholes[row["file"].removesuffix(".edf")], {"from_s": row["start_s"], "to_s": row["end_s"]}
            self.assert_same_steps(int(row["steps"] or 0), whole["ecg"], trial)
            self.assert_same_steps(int(row["reference_steps"]), whole["reference"], trial)
            if row["steps"]:
                self.assert_same_doubt(row, whole["tracker"])

    def test_a_range_has_the_counts_of_the_whole_file(self):
        name = "cortrium-af-1-180-lead2"
        for mode in ((), ("--live",)):
            whole = self.json("analyse", path_of(name), *mode)
            for trial in (trial for trial in trials_of(name) if trial["kind"] in ("walk", "run")):
                part = self.json("analyse", path_of(name), "--from", trial["from_s"], "--to", trial["to_s"], *mode)
                for signal in ("ecg", "reference"):
                    self.assert_same_steps(part[signal]["steps"], whole[signal], trial)
                    self.assertLessEqual(set(part[signal]["step_times_s"]), set(whole[signal]["step_times_s"]))

    def test_exported_steps_are_those_of_the_whole_file(self):
        path, trial = path_of("cortrium-af-1-180-lead2"), {"from_s": 65, "to_s": 121}
        whole = self.json("analyse", path)
        self.output("export", path, "--steps", "--from", 65, "--to", 121, "-o", self.folder / "steps.csv")
        methods = [row["method"] for row in table(self.folder / "steps.csv")]
        self.assert_same_steps(methods.count("tracker"), whole["ecg"], trial)
        self.assert_same_steps(methods.count("accelerometer"), whole["reference"], trial)


skip_without_shared()
unittest.main()
