"""import ecgait gives what the command line does."""
import contextlib
import io
import re
import signal
import threading
import unittest
from pathlib import Path

import ecgait
import numpy as np
import pandas

from programs import SHARED, WALK, ProgramTest, edf, walking_ecg

ECG = np.array([walking_ecg(i / 250) for i in range(60 * 250)])


class Package(ProgramTest):
    def setUp(self):
        super().setUp()
        self.walk = self.write("walk.edf", edf(WALK, 60))

    def assert_counts_as_the_command_line(self, path):
        wanted = self.json("analyse", path)
        ecg = ecgait.read(path).ecg
        for steps in (ecgait.count_steps(ecg), ecgait.count_steps(ecg.samples, ecg.rate_hz)):
            self.assertEqual(list(steps.times_s), wanted["ecg"]["step_times_s"])
            self.assertEqual((list(steps.interval), steps.doubtful),
                             (wanted["ecg"]["steps_interval"], wanted["ecg"]["doubtful"]))
            self.assertEqual(list(steps.track["state"]), wanted["tracker"]["state"])
        beats = ecgait.find_beats(ecg)
        self.assertEqual((list(beats.times_s), list(beats.labels)),
                         (wanted["beats"]["times_s"], wanted["beats"]["labels"]))
        self.assertEqual(ecgait.analyse(path), wanted)
        self.assertGreater(wanted["ecg"]["steps"], 100)

    def test_a_walk_is_counted_as_by_the_command_line(self):
        self.assert_counts_as_the_command_line(self.walk)

    def test_so_is_a_real_run(self):
        runs = sorted(SHARED.glob("*/recordings/zephyr-r1-run.edf"))
        if not runs:
            self.skipTest(f"the real recordings are not in {SHARED}")
        self.assert_counts_as_the_command_line(runs[0])

    def test_a_recording_has_its_gaps_and_warns_in_pythons_way(self):
        rows = [f"{i / 250},{'x' if i == 9 else value * 1000}\n" for i, value in enumerate(ECG) if not 5000 <= i < 5500]
        with self.assertWarns(ecgait.EcgaitWarning) as caught:
            ecg = ecgait.read(self.write("a.csv", ("time_s,ecg_uv\n" + "".join(rows)).encode())).ecg
        self.assertEqual(caught.filename, __file__)
        self.assertEqual((ecg.unit, round(ecg.rate_hz, 6), ecg.gaps[1]), ("mV", 250, (20, 22)))
        self.assertEqual(np.isnan(ecg.samples).sum(), 501)
        np.testing.assert_allclose(ecg.samples[5500:], ECG[5500:], atol=1e-5)
        np.testing.assert_allclose(ecg.times_s, np.arange(len(ECG)) / 250, atol=1e-6)
        self.assertEqual(ecgait.read(self.walk).accelerometer.samples.shape, (3000, 3))

    def test_eemd_takes_any_signal_as_it_is(self):
        time = np.arange(3000)
        fast, slow = np.sin(time * 0.9), np.sin(time * 0.02)
        for scale, offset in ((1, 0), (1e-30, 0), (1, 1e9)):
            mixture = offset + scale * (fast + slow)
            parts = ecgait.eemd(mixture, imfs=6, ensemble=20, noise=0.01)
            self.assertEqual(parts.shape, (7, 3000))
            np.testing.assert_allclose(parts.sum(axis=0), mixture, atol=1e-6 * scale)
            self.assertGreater(np.corrcoef(parts[0], fast)[0, 1], 0.95)
        np.testing.assert_array_equal(ecgait.eemd(ECG[::-7], threads=1), ecgait.eemd(list(ECG[::-7]), threads=3))
        for short in ([1], [1, 2, 3], np.zeros(100, np.int16)):
            np.testing.assert_allclose(ecgait.eemd(short).sum(axis=0), short, atol=1e-9)

    def test_bad_input_gets_a_clear_exception(self):
        for words, call in (("one dimension", lambda: ecgait.eemd(np.zeros((2, 9)))),
                            ("NaN", lambda: ecgait.eemd([1, np.nan])),
                            ("ensemble", lambda: ecgait.eemd(ECG, ensemble=0)),
                            ("real numbers", lambda: ecgait.count_steps(["1"], 250)),
                            ("rate", lambda: ecgait.count_steps(ECG, -1)),
                            ("infinite", lambda: ecgait.find_beats(ECG + np.inf, 250)),
                            ("imf-select", lambda: ecgait.count_steps(ECG, 250, method="best")),
                            ("rate_hz", lambda: ecgait.read(self.write("a.csv", b"ecg\n" + b"1\n5\n" * 99))),
                            ("no option", lambda: ecgait.read(self.walk, rate=250)),
                            ("missing.edf", lambda: ecgait.analyse(self.folder / "missing.edf"))):
            with self.assertRaisesRegex((ecgait.EcgaitError, TypeError), words):
                call()

    def test_ctrl_c_stops_long_work_while_other_threads_run(self):
        def interrupt_the_work():
            while sum(thread.is_alive() for thread in threading.enumerate()) < 3:
                pass
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
        with self.assertRaises(KeyboardInterrupt):
            threading.Thread(target=interrupt_the_work).start()
            ecgait.eemd(np.tile(ECG, 50), ensemble=10_000)
        for thread in set(threading.enumerate()) - {threading.current_thread()}:
            thread.join(10)
            self.assertFalse(thread.is_alive())

    def test_a_study_gives_the_command_lines_tables(self):
        table = self.write("trials.csv", b"recording,from_s,to_s,subject,note\nwalk,0,30,007,=1+1\nwalk,30,60,007,\n")
        self.output("report", table, "--tables", self.folder / "tables", "--personal")
        tables = ecgait.study([table], personal=True)
        for name in ("trials", "steps", "beats"):
            wanted = pandas.read_csv(self.folder / "tables" / f"{name}.csv", dtype={"subject": str})
            columns = ["subject", *wanted.select_dtypes("number").dropna(axis=1, how="all").columns.difference(["imf"])]
            pandas.testing.assert_frame_equal(pandas.DataFrame(tables[name])[columns], wanted[columns],
                                              check_dtype=False)
        self.assertEqual(list(tables["trials"]["note"]), ["=1+1", ""])

    def test_the_manuals_example_runs(self):
        manual = (Path(__file__).resolve().parents[3] / "docs/python.md").read_text()
        names = {}
        with contextlib.chdir(self.folder), contextlib.redirect_stdout(io.StringIO()):
            exec(re.search(r"```python\n(.*?)```", manual, re.S)[1], names)
        self.assertAlmostEqual(names["cadence"], 108, delta=1.5)
        self.assertAlmostEqual(names["trials"].mean_heart_bpm[0], 78, delta=1)


unittest.main()
