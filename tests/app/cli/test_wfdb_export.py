"""WFDB exports as wfdb-python reads them. ECGAIT_PEERS_PYTHON names a Python that has it."""
import importlib.util
import json
import os
import subprocess
import sys
import unittest

from programs import WALK, ProgramTest, edf, walking_ecg

PYTHON = os.environ.get("ECGAIT_PEERS_PYTHON", sys.executable)
READ = """
import json, sys, wfdb
record, notes = wfdb.rdrecord(sys.argv[1]), wfdb.rdann(sys.argv[1], "atr")
print(json.dumps({"rate": record.fs, "names": record.sig_name, "comments": record.comments,
                  "start": str(record.base_datetime), "signals": record.p_signal.T.tolist(),
                  "notes": dict(zip(notes.aux_note, (notes.sample / notes.fs).tolist()))}))
"""


class WfdbExport(ProgramTest):
    def test_wfdb_python_sees_everything_at_its_own_rate(self):
        self.output("export", self.write("walk.edf", edf(WALK, 20)), "-o", self.folder / "walk.csv")
        self.write("walk.events.csv", b"kind,start_s,end_s,text\nfact,0,0,subject: S01\ntrial,0,10,First\n"
                                      b"fact,0,0,simulated: no real person\nmarker,12.5,12.5,Turn\n"
                                      b"fact,0,0,start: 2026-03-01T14:05:09.250\n")
        for name in ("plain", "Müller"):
            self.output("export", self.folder / "walk.csv", "-o", self.folder / f"{name}.hea")
            found = json.loads(subprocess.check_output([PYTHON, "-c", READ, self.folder / name]))
            self.assertEqual((found["rate"], found["names"]), (250, ["ECG", "Accel X", "Accel Y", "Accel Z"]))
            self.assertEqual(found["start"], "2026-03-01 14:05:09.250000")
            ecg, _, upward, _ = found["signals"]
            self.assertEqual(len(ecg), 5000)
            self.assertLess(max(abs(value - walking_ecg(i / 250)) for i, value in enumerate(ecg)), 0.001)
            self.assertLess(max(abs(value - WALK[2][3](i // 5 / 50)) for i, value in enumerate(upward)), 0.001)
            self.assertEqual(found["notes"], {"subject: S01": 0.001, "simulated: no real person": 0.001,
                                              "[10.000 s] trial: First": 0.001, "Turn": 12.5})
            self.assertIn("subject: S01", found["comments"])

    def test_wfdb_python_sees_the_legs_and_a_gap_in_one_of_them(self):
        def cells(time):
            return f"{walking_ecg(time):.3f},1,0,{time / 10:.4f}," + (",," if 2 <= time < 3 else "0,1,0")

        names = "time_s,ecg_mv," + ",".join(f"{side} foot {axis} [g]" for side in ("Left", "Right") for axis in "XYZ")
        rows = "".join(f"\n{i / 200},{cells(i / 200)}" for i in range(1200))
        self.output("export", self.write("feet.csv", f"{names}{rows}\n".encode()), "-o", self.folder / "feet.hea")
        found = json.loads(subprocess.check_output([PYTHON, "-c", READ, self.folder / "feet"]))
        signals = dict(zip(found["names"], found["signals"]))
        self.assertAlmostEqual(signals["Left foot Z"][500], 0.25, 3)
        self.assertEqual([i for i, value in enumerate(signals["Right foot Y"]) if value != 1], list(range(400, 600)))


if "ECGAIT_PEERS_PYTHON" not in os.environ and importlib.util.find_spec("wfdb") is None:
    print(f"Skipped: {PYTHON} lacks the package wfdb")
    sys.exit(77)
unittest.main()
