"""Labels and RMSSD on real recordings, beside NeuroKit2's. It prints the figures of docs/figures.md."""

import os
import unittest

import numpy as np
from programs import SHARED, ProgramTest, skip_without_peers, skip_without_shared, with_peers
from scipy import ndimage

CORPUS = SHARED / "corpus"
MODEL = ["--model", os.environ["ECGAIT_MODEL"]] if "ECGAIT_MODEL" in os.environ else []  # one that has not seen them
NEUROKIT = """
    import neurokit2 as nk, numpy as np, wfdb
    found = {}
    if given["path"].endswith(".hea"):
        record, notes = wfdb.rdrecord(given["path"][:-4]), wfdb.rdann(given["path"][:-4], "atr")
        ecg, rate = record.p_signal[:, 0], record.fs
        found["true"] = [(at / rate, kind == "N") for at, kind in zip(notes.sample.tolist(), notes.symbol)
                         if kind in "NLRAaJSVFejE/fQ"]
    else:
        ecg, rate = np.loadtxt(given["path"], delimiter=",", skiprows=1, usecols=1), 256
    for name, corrects in (("plain", False), ("corrected", True)):
        peaks = nk.ecg_peaks(nk.ecg_clean(ecg, rate), rate, correct_artifacts=corrects)[1]["ECG_R_Peaks"]
        found[name] = (np.array(peaks) / rate).tolist()
"""


def nearest(times, among):
    return among[np.searchsorted((among[1:] + among[:-1]) / 2, times)]


def f1(found, true):
    return (200 * len(np.unique(nearest(true, found)[np.abs(nearest(true, found) - true) <= 0.15]))
            / (len(found) + len(true)))


def rmssd(times, is_normal=None, start=0):
    inside = (times >= start) & (times < start + 300)
    normal = np.ones(inside.sum(), bool) if is_normal is None else is_normal[inside]
    return 1000 * np.sqrt(np.mean(np.diff(times[inside], 2)[normal[:-2] & normal[1:-1] & normal[2:]] ** 2))


def is_right(found, true):
    return abs(found - true) <= max(3, 0.1 * true)


class Heart(ProgramTest):
    def json(self, *arguments):
        return super().json(*arguments, *MODEL)

    def test_rmssd_at_rest_is_right_or_blank(self):
        verdicts, theirs, scores = [], [], []
        for path in sorted(CORPUS.glob("recordings/*.atr")):
            record = path.with_suffix(".hea")
            other = with_peers(NEUROKIT, {"path": str(record)})
            times, is_normal = np.array(other["true"]).T
            ours = np.array(self.json("analyse", record)["beats"]["times_s"])
            scores.append((f1(ours, times), f1(np.array(other["plain"]), times)))
            for start in range(0, 1800, 300):
                true = rmssd(times, is_normal == 1, start)
                found = self.json("analyse", record, "--from", start, "--to", start + 300)["heart"]["rmssd_ms"]
                if is_normal[(times >= start) & (times < start + 300)].mean() > 0.95 and path.stem != "203":
                    self.assertIsNotNone(found, (path.stem, start))  # 203 is in atrial fibrillation
                verdicts.append("blank" if found is None else "right" if is_right(found, true) else "wrong")
                theirs.append(is_right(rmssd(np.array(other["corrected"]), None, start), true))
        print("RMSSD:", {kind: verdicts.count(kind) for kind in set(verdicts)}, "NeuroKit2 right:", sum(theirs),
              "F1 of both:", np.mean(scores, 0), "the worst:", np.min(scores, 0))
        self.assertLessEqual(verdicts.count("wrong"), len(verdicts) / 20)

    def test_normal_intervals_in_gait_are_the_authors(self):
        rows = []
        for path in sorted(CORPUS.glob("beats/gel-*.txt")):
            recording, true = CORPUS / f"recordings/{path.stem}.edf", np.loadtxt(path)
            self.output("export", recording, "-o", self.folder / "gel.csv", "--force")
            other = with_peers(NEUROKIT, {"path": str(self.folder / "gel.csv")})
            found = self.json("analyse", recording, "--to", min(300, int(true[-1])))
            whole = self.json("analyse", recording)["beats"]
            times, normal = np.array(whole["times_s"]), np.array(whole["labels"]) == "normal"
            marked = np.diff(true)
            place = np.clip(np.searchsorted(true, (times[1:] + times[:-1]) / 2) - 1, 0, len(marked) - 1)
            change = (marked / ndimage.median_filter(marked, 11) - 1)[place]
            judged = normal[1:] & normal[:-1] & (change < 0.6) & (times[:-1] > true[0]) & (times[1:] < true[-1])
            is_off = np.abs(np.diff(times) - marked[place]) > 0.05
            steady = judged & (np.abs(change) < 0.1)  # elsewhere the authors' own marks jump
            rows.append((judged.sum(), is_off[judged].sum(), steady.sum(), is_off[steady].sum()))
            print(path.stem, f"{is_off[judged].sum()} of {judged.sum()} off; F1 {f1(times, true):.1f},",
                  f"NeuroKit2 {f1(np.array(other['plain']), true):.1f}; RMSSD {found['heart']['rmssd_ms']},",
                  f"NeuroKit2 {rmssd(np.array(other['corrected'])):.0f}, the authors' marks {rmssd(true):.0f}")
        judged, off, steady, off_steady = np.sum(rows, 0)
        print(f"Of {judged} normal intervals {off / judged:.2%} are off; of {steady}, {off_steady / steady:.2%}")
        self.assertGreater(judged, 3500)
        self.assertLess(off / judged, 0.02)


if __name__ == "__main__":
    skip_without_shared()
    skip_without_peers()
    unittest.main()
