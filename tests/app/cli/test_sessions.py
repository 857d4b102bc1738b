"""Recording and exporting from the command line, with the ways in which that can go wrong."""
import os
import random
import resource
import shutil
import signal
import sqlite3
import struct
import subprocess
import time
import unittest

import mne
import numpy

from programs import BIN, ProgramTest, cli


def stored_ecg(path):
    with sqlite3.connect(path) as session:
        rows = session.execute("SELECT samples FROM blocks WHERE stream = 'ecg' ORDER BY id")
        data = b"".join(row[0] for row in rows)
    return struct.unpack(f"<{len(data) // 4}f", data)


class Sessions(ProgramTest):
    def start(self, name, *arguments, **options):
        command = [BIN / "ecgait-cli", "record", "--source", "demo", "-o", self.folder / name, "--ensemble", "2"]
        process = self.enterContext(subprocess.Popen([*command, *map(str, arguments)], text=True, **options,
                                                     stdin=subprocess.DEVNULL, stdout=subprocess.PIPE))
        self.addCleanup(process.kill)
        return process

    @staticmethod
    def wait_for_second(process, second):
        for line in process.stdout:
            words = line.split()
            if words[1:2] == ["s"] and int(words[0]) >= second:
                return int(words[0])
        raise AssertionError("the recorder ended early")

    def test_a_closed_pipe_does_not_end_a_recording(self):
        recorder = self.start("piped.ecgait", "--seconds", 30, "--speed", 20)
        recorder.stdout.readline()
        recorder.stdout.close()
        recorder.wait()
        self.assertEqual(len(stored_ecg(self.folder / "piped.ecgait")), 6000)

    def test_a_hang_up_ends_a_recording_in_good_order(self):
        recorder = self.start("hung.ecgait", "--speed", 5,
                              preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))
        self.wait_for_second(recorder, 2)
        recorder.send_signal(signal.SIGHUP)
        self.assertIn("Saved", recorder.stdout.read())
        self.assertEqual(recorder.wait(), 0)

    def test_a_signal_ends_a_recording_in_good_order_beside_the_thread_of_a_library(self):
        library = BIN / "libearly-thread.so"
        # By name, as the loader would split a path at its blanks.
        recorder = self.start("s.ecgait", "--speed", 5,
                              env={**os.environ, "LD_LIBRARY_PATH": str(BIN), "LD_PRELOAD": library.name})
        self.wait_for_second(recorder, 2)
        with open(f"/proc/{recorder.pid}/maps") as maps:
            self.assertIn(library.name, maps.read())
        recorder.send_signal(signal.SIGTERM)
        self.assertIn("Saved", recorder.stdout.read())

    def test_a_killed_recorder_leaves_all_but_the_last_second_in_the_one_file(self):
        self.output("record", "--source", "demo", "--seconds", 30, "--speed", 1000, "-o", self.folder / "whole.ecgait")
        whole = stored_ecg(self.folder / "whole.ecgait")
        self.assertEqual(len(whole), 6000)
        dice = random.Random(1)
        for attempt in range(5):
            recorder = self.start(f"{attempt}.ecgait")
            reached = self.wait_for_second(recorder, 2)
            time.sleep(delay := dice.random())  # this is the random moment, and waits for nothing
            recorder.kill()
            recorder.wait()
            copy = shutil.copy(self.folder / f"{attempt}.ecgait", self.folder / f"copy-{attempt}.ecgait")
            for path in (copy, self.folder / f"{attempt}.ecgait"):
                self.assertGreaterEqual(self.json("info", path)["duration_s"], reached + delay - 1)
            kept = stored_ecg(self.folder / f"{attempt}.ecgait")
            self.assertEqual(kept, whole[:len(kept)])

    def test_a_signal_ends_the_recording_and_the_block_on_sleep(self):
        os.mkfifo(self.folder / "log")
        self.write("systemd-inhibit", b'#!/bin/sh\nexec 3>"$(dirname "$0")/log"\necho "$1" >&3\ncat\n').chmod(0o755)
        recorder = self.start("s.ecgait", "--speed", 20, env={**os.environ, "PATH": f"{self.folder}:/usr/bin:/bin"})
        with open(self.folder / "log") as log:
            self.assertIn("sleep", log.readline())
            reached = self.wait_for_second(recorder, 20)
            recorder.send_signal(signal.SIGTERM)
            self.assertEqual(log.read(), "")
        self.assertIn("Saved", recorder.communicate()[0])
        self.assertEqual(recorder.returncode, 0)
        self.assertGreaterEqual(self.json("info", self.folder / "s.ecgait")["duration_s"], reached - 0.5)

    def test_a_recording_says_when_sleep_cannot_be_blocked(self):
        done = cli("record", "--source", "demo", "--seconds", 5, "--speed", 50, "-o", self.folder / "s.ecgait",
                   env={**os.environ, "PATH": str(self.folder)})
        self.assertEqual(done.stderr.count("sleep cannot be blocked"), 1, done.stderr)

    def test_a_vanished_folder_is_announced_and_the_recording_goes_on_at_home(self):
        (self.folder / "stick").mkdir()
        recorder = self.start("stick/s.ecgait", "--speed", 50, "--seconds", 300, stderr=subprocess.PIPE,
                              env={**os.environ, "HOME": str(self.folder)})
        self.wait_for_second(recorder, 50)
        (self.folder / "stick").rename(self.folder / "pulled")
        self.assertIn("goes on in", recorder.communicate()[1])
        self.assertEqual(self.json("info", self.folder / "s.ecgait")["ecg"]["samples"], 60000)

    def test_an_export_that_cannot_finish_leaves_nothing(self):
        session = self.folder / "s.ecgait"
        self.output("record", "--source", "demo", "--seconds", 60, "--speed", 1000, "-o", session)
        for name in ("a.edf", "a.bdf", "a.hea", "a.csv"):
            done = cli("export", session, "-o", self.folder / name,
                       preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40000, 40000)))
            self.assert_refused(done, 1, "cannot be written")
        self.assertEqual(list(self.folder.iterdir()), [session])
        self.assert_refused(cli("record", "--source", "demo", "-o", session), 1, "exists already")
        self.assert_refused(cli("export", session, "-o", self.folder / "a.xls"), 2, ".edf")
        self.assert_refused(cli("export", session, "-o", self.write("b.edf", b"mine")), 1, "--force")
        self.output("export", session, "--steps", "-o", self.folder / "steps.csv")
        self.assertAlmostEqual((self.folder / "steps.csv").read_text().count("tracker,"), 108, delta=2)

    def test_eight_hours_leave_memory_flat(self):
        def peak_kb(hours):
            recorder = self.start(f"{hours}.ecgait", "--speed", 1500, "--seconds", 3600 * hours, "--sifts", 1)
            recorder.stdout.read()
            return os.wait4(recorder.pid, 0)[2].ru_maxrss

        short, long = peak_kb(1), peak_kb(8)
        self.assertEqual(self.json("info", self.folder / "8.ecgait")["ecg"]["samples"], 8 * 3600 * 200)
        self.assertLess(long - short, 12_000, (short, long))  # the samples alone would be 35 MB more

    def test_mne_reads_the_exports(self):
        rows = [i for i in range(5202) if not 2000 <= i < 2300]
        millivolts = 3 * numpy.sin(numpy.array(rows) / 9)
        table = "time_s,ecg_mv\n" + "".join(f"{i / 130.05:.6f},{value:.6f}\n" for i, value in zip(rows, millivolts))
        texts = [f"step {i} é" for i in range(100)]
        self.write("in.events.csv", ("kind,start_s,end_s,text,speed_kmh,incline_percent,tightness_percent,activity,"
                                     "counted_steps\ntrial,2,12,Walk,4.5\n"
                                     "fact,0,0,start: 2026-03-01T14:05:09.250\n"
                                     + "".join(f"marker,{i / 8},{i / 8},{text}\n" for i, text in enumerate(texts))
                                     ).encode())
        source = self.write("in.csv", table.encode())
        for ending, read in (("edf", mne.io.read_raw_edf), ("bdf", mne.io.read_raw_bdf)):
            self.output("export", source, "-o", self.folder / f"out.{ending}")
            raw = read(self.folder / f"out.{ending}", verbose="error")
            self.assertAlmostEqual(raw.info["sfreq"], 130.05, places=3)
            self.assertLess(numpy.abs(raw.get_data("ECG")[0][rows] * 1e6 - millivolts * 1e3).max(), 2)
            found = {each["description"]: (each["onset"], each["duration"]) for each in reversed(list(raw.annotations))}
            self.assertEqual([found[text][0] for text in texts], [i / 8 for i in range(100)])
            self.assertEqual(found["trial kmh=4.5: Walk"], (2, 10))
            numpy.testing.assert_allclose(found["BAD gap: no ECG"], (2000 / 130.05, 300 / 130.05), atol=1e-3)


unittest.main()
