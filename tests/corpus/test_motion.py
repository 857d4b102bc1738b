"""The clean ECG, impacts and activity on real recordings."""
import csv
import math
import statistics
import unittest
from collections import Counter

from programs import SHARED, ProgramTest, edf, score, skip_without_shared

CORPUS = SHARED / "corpus"
LEAST_RECALL = {"lying": 95, "sitting": 60, "standing": 60, "walking": 97, "running": 97}


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


class RealRecordings(ProgramTest):
    def cleaned(self, path):
        self.output("analyse", path, "--to", 300, "--write-clean-ecg", self.folder / "clean.csv")
        table = rows(self.folder / "clean.csv")
        return [float(row["raw_mv"]) for row in table], [float(row["clean_mv"]) for row in table]

    def test_drift_goes_and_r_heights_stay(self):
        def drift(time):
            return sum(mv * math.sin(2 * math.pi * hz * time) for hz, mv in ((0.05, 1), (0.15, 0.5), (0.3, 0.3)))

        def height(signal, beat):
            """Above the level of the 50 ms that end 50 ms before the R peak."""
            return max(signal[beat - 5:beat + 6]) - statistics.mean(signal[beat - 36:beat - 18])

        raw, clean = self.cleaned(CORPUS / "recordings" / "100.hea")
        signal = ("ECG", "mV", 360, lambda time: raw[round(time * 360)] + drift(time))
        drifting, mended = self.cleaned(self.write("drift.edf", edf([signal], 300)))
        removed = 20 * math.log10(math.dist(drifting, raw) / math.dist(mended, clean))
        beats = [round(360 * float(time)) for time in (CORPUS / "beats" / "100.txt").read_text().split()]
        changes = [100 * abs(height(mended, at) / height(raw, at) - 1) for at in beats if 36 <= at < len(raw) - 6]
        print(f"{removed:.1f} dB of drift removed; {len(changes)} R heights change by "
              f"{statistics.mean(changes):.1f} %, and {max(changes):.1f} % at most")
        self.assertGreaterEqual(removed, 20)
        self.assertLess(max(changes), 5)

    def test_impacts_agree_with_the_steps_of_a_run(self):
        runs = [row for row in rows(CORPUS / "trials.csv") if row["recording"][:5] == "shirt" and row["kind"] == "run"]
        self.assertTrue(runs)
        for run in runs:
            result = self.json("analyse", CORPUS / "recordings" / f"{run['recording']}.edf",
                               "--from", run["from_s"], "--to", run["to_s"])
            impacts, reference = len(result["impacts"]["times_s"]), result["reference"]["steps"]
            print(run["recording"], impacts, "impacts,", reference, "reference steps,", run["steps"], "by the shirt")
            self.assertAlmostEqual(impacts / reference, 1, delta=0.02)
            self.assertAlmostEqual(impacts / int(run["steps"]), 1, delta=0.02)

    def test_recall_on_people_left_out(self):
        files = sorted((CORPUS / "recordings").glob("torso-*.edf"))
        recall = self.json("train-activity", *files, "--labels", CORPUS / "activity")["recall_percent"]
        print("left out", recall)
        seen = score("activity")
        for label, least in LEAST_RECALL.items():
            self.assertGreaterEqual(recall[label], least, label)
            self.assertGreaterEqual(seen[f"{label}.recall"], least, label)

    def test_the_shipped_model_knows_gait_on_another_device(self):
        seconds, spans = Counter(), {}
        for trial in rows(CORPUS / "trials.csv"):
            name, kind = trial["recording"], trial["kind"]
            if name.startswith("shirt") and kind in ("walk", "run"):
                if name not in spans:
                    spans[name] = self.json("analyse", CORPUS / "recordings" / f"{name}.edf")["activity"]
                for span in spans[name]:
                    overlap = min(span["end_s"], float(trial["to_s"])) - max(span["start_s"], float(trial["from_s"]))
                    seconds[kind, span["label"].startswith(kind)] += max(0, overlap)
        for kind in ("walk", "run"):
            share = 100 * seconds[kind, True] / (seconds[kind, True] + seconds[kind, False])
            print(f"shirt, {kind}: {share:.1f} % of {seconds[kind, True] + seconds[kind, False]:.0f} s")
            self.assertGreaterEqual(share, 95)


skip_without_shared()
unittest.main()
