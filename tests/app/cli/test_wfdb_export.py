"""WFDB exports as wfdb-python reads them. ECGAIT_WFDB_PYTHON names a Python that has it."""
import importlib.util
import json
import os
import subprocess
import sys
import unittest

from programs import WALK, ProgramTest, edf, walking_ecg

PYTHON = os.environ.get("ECGAIT_WFDB_PYTHON", sys.executable)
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


if "ECGAIT_WFDB_PYTHON" not in os.environ and importlib.util.find_spec("wfdb") is None:
    print(f"Skipped: {PYTHON} lacks the package wfdb")
    sys.exit(77)
unittest.main()
