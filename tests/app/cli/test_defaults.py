"""Nothing is wrong, lost or exposed under the default settings."""
import csv
import glob
import json
import math
import os
import random
import resource
import sqlite3
import subprocess
import unittest
from contextlib import closing

from programs import BIN, WALK, ProgramTest, cli, edf

EVENTS = "kind,start_s,end_s,text,speed_kmh,incline_percent,tightness_percent,activity,counted_steps\n"


class Defaults(ProgramTest):
    def with_events(self, rows):
        self.output("export", self.write("walk.edf", edf(WALK, 40)), "-o", self.folder / "walk.csv")
        self.write("walk.events.csv", (EVENTS + rows).encode())
        return self.folder / "walk.csv"

    def record(self, *arguments, **options):
        command = [BIN / "ecgait-cli", "record", "--source", "demo", "-o", self.folder / "s.ecgait", "--ensemble", "2"]
        process = self.enterContext(subprocess.Popen([*command, *map(str, arguments)], text=True, **options,
                                                     stdin=subprocess.DEVNULL, stdout=subprocess.PIPE))
        self.addCleanup(process.kill)
        return process

    def test_an_even_walk_has_an_even_step_time(self):
        for hz in (1.5, 1.83, 2.71):
            lift = ("Accel Y", "g", 50, lambda time: 1 + 0.3 * math.sin(2 * math.pi * hz * time))
            gait, = self.json("analyse", self.write("even.edf", edf([*WALK[:2], lift, WALK[3]], 60)))["gait"]
            self.assertLess(gait["step_time_cv_percent"], 0.3)

    def test_an_accelerometer_too_slow_for_steps_is_no_reference(self):
        # A file may repeat each of the sensor's samples to fill its own rate.
        for rate, own_rate, is_doubted in ((4, 4, True), (10, 10, False), (100, 4, True), (100, 10, False)):
            def lift(time):
                return 1 + 0.3 * math.sin(16 * math.floor(own_rate * time + 1e-6) / own_rate)
            axes = [(f"Accel {axis}", "g", rate, lift if axis == "Y" else lambda time: 0) for axis in "XYZ"]
            text = self.output("analyse", self.write("slow.edf", edf([WALK[0], *axes], 60)))
            self.assertEqual("reference in doubt" in text.lower(), is_doubted, text)

    def test_noise_gives_no_beats_and_a_mean_needs_half_of_its_range(self):
        dice = random.Random(1)
        ecg = ("ECG", "mV", 250, lambda time: WALK[0][3](time) if time < 40 else dice.gauss(0, 1))
        path = self.write("noisy.edf", edf([ecg], 120))
        whole = self.json("analyse", path)
        self.assertEqual([time for time in whole["beats"]["times_s"] if time > 50], [])
        self.assertEqual([whole["beats"]["mean_bpm"], whole["ecg"]["steps_per_min"], whole["gait"][0]["steps_per_min"],
                          whole["gait"][0]["mean_heart_bpm"]], [None] * 4)
        self.assertAlmostEqual(whole["beats"]["coverage_percent"], 31, delta=4)
        self.assertAlmostEqual(self.json("analyse", path, "--to", 60)["beats"]["mean_bpm"], 78, delta=1)

    def test_a_trial_past_the_end_is_cut_with_a_warning(self):
        result = self.json("analyse", self.with_events("trial,10,9640,Long\n"))
        self.assertEqual([(trial["end_s"], trial["flags"]) for trial in result["trials"]], [(40, [])])
        self.assertIn("cut there", " ".join(result["warnings"]))
        table = self.write("trials.csv", b"recording,from_s,to_s\nwalk.edf,10,9640\n")
        self.assertIn("cut there", cli("report", table, "-o", self.folder / "r.csv").stderr)
        with open(self.folder / "r.csv") as report:
            self.assertEqual(next(csv.DictReader(report))["end_s"], "40.000")

    def test_steps_in_a_trial_marked_standing_are_flagged(self):
        trial, = self.json("analyse", self.with_events("trial,5,35,Rest,,,,standing\n"))["trials"]
        self.assertEqual(trial["flags"], ["108 steps a minute do not fit standing"])
        self.assertIsNone(trial["methods"]["tracker"]["accuracy_percent"])

    def test_a_count_with_other_settings_says_so_in_every_output(self):
        self.assertIn("changed settings: ensemble=2", self.record("--seconds", 15, "--speed", 100).stdout.read())
        session = self.folder / "s.ecgait"
        self.assertIn("ensemble=2", self.output("analyse", session, "--method", "imf6", "--write-ratio",
                                                self.folder / "ratio.csv"))
        result = self.json("analyse", session, "--method", "imf6")
        self.assertFalse(result["published_settings"])
        self.assertIn("ensemble=2", " ".join(result["warnings"]))
        self.output("export", session, "--steps", "-o", self.folder / "steps.csv")
        for name in ("ratio.csv", "steps.csv"):
            with open(self.folder / name) as table:
                self.assertEqual({row["changed_settings"] for row in csv.DictReader(table)}, {"ensemble=2"})

    def test_setting_the_clock_forward_leaves_a_trial_alone(self):
        library, = glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")
        clock = self.write("clock", b"+0\n")
        protocol = self.write("one.csv", b"name,seconds,change_s\nWalk,20,0\n")
        recorder = self.record("--protocol", protocol, "--speed", 5, env={
            **os.environ, "LD_PRELOAD": library, "FAKETIME_TIMESTAMP_FILE": str(clock), "FAKETIME_NO_CACHE": "1",
            "FAKETIME_DONT_FAKE_MONOTONIC": "1", "FAKETIME_FORCE_MONOTONIC_FIX": "0"})
        next(line for line in recorder.stdout if line.split()[1:2] == ["s"])
        self.write("later", b"+2h\n").replace(clock)
        recorder.communicate()
        self.assertEqual([trial["discarded"] for trial in self.json("info", self.folder / "s.ecgait")["trials"]],
                         [False])

    def test_an_empty_output_is_named_and_the_others_are_written(self):
        done = cli("analyse", self.write("ecg.edf", edf(WALK[:1], 20)), "--json", "--write-impacts",
                   self.folder / "i.csv", "--write-gait", self.folder / "g.csv")
        self.assertEqual(done.returncode, 1)
        self.assertIn("i.csv was not written", done.stderr)
        self.assertAlmostEqual(json.loads(done.stdout)["beats"]["mean_bpm"], 78, delta=1)
        self.assertEqual([path.name for path in self.folder.glob("*.csv")], ["g.csv"])

    def test_reading_a_large_session_does_not_push_its_recorder_away(self):
        recorder = self.record("--speed", 5, stderr=subprocess.PIPE, env={**os.environ, "HOME": str(self.folder)})
        next(line for line in recorder.stdout if line.split()[1:2] == ["s"])
        recorder.kill()
        recorder.wait()
        session = self.folder / "s.ecgait"
        with closing(sqlite3.connect(session)) as database, database:
            database.executemany("INSERT INTO blocks VALUES (NULL, 'ecg', 'mV', ?, 200, zeroblob(64000), 'chest', 0)",
                                 [(100 + 80 * i,) for i in range(2100)])
        # A writer that waits for no lock at all gets its turn between the reader's queries.
        reader = self.enterContext(subprocess.Popen([BIN / "ecgait-cli", "info", session], stdout=subprocess.DEVNULL))
        turns = []
        with closing(sqlite3.connect(session, timeout=0, isolation_level=None)) as database:
            while reader.poll() is None:
                try:
                    database.execute("BEGIN EXCLUSIVE").execute("ROLLBACK")
                    turns.append(True)
                except sqlite3.OperationalError:
                    turns.append(False)
        self.assertEqual(reader.returncode, 0)
        self.assertGreater(sum(after and not before for before, after in zip(turns, turns[1:])), 10)

    def test_running_out_of_memory_is_a_clear_error_and_a_limit_is_named(self):
        def within_700_mb():
            resource.setrlimit(resource.RLIMIT_AS, (700_000 * 1024,) * 2)

        path = self.write("large.npy", b"\x93NUMPY\x01\0\x76\0"
                          + b"{'descr': '|i1', 'fortran_order': False, 'shape': (130000000,), }".ljust(117) + b"\n")
        os.truncate(path, 128 + 130_000_000)
        self.assert_refused(cli("analyse", path, "--rate", 250, preexec_fn=within_700_mb), 1, "large.npy",
                            "not enough memory")
        self.assert_refused(cli("info", self.write("deep.json", b"[" * 99)), 1, "limit of 64 levels")

    def test_a_users_text_cannot_steer_the_terminal(self):
        path = self.with_events("trial,5,35,a\u009b31m\u202eb\n")
        for command in (("info",), ("info", "--json"), ("analyse",), ("analyse", "--json")):
            self.assertNotRegex(self.output(*command, path), "[\u009b\u202e]")


unittest.main()
