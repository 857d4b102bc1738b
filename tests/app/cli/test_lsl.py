"""Lab Streaming Layer, against a client and a sender that know only liblsl."""
import unittest

import numpy as np

from liblsl import Inlet, Outlet, clock, enter_own_network, resolve
from programs import SHARED, WALK, ProgramTest, Running, edf, walking_ecg


class Lsl(ProgramTest):
    def exported(self, path, *options):
        self.output("export", path, *options, "-o", self.folder / "out.csv", "--force")
        return np.loadtxt(self.folder / "out.csv", delimiter=",", skiprows=1)

    def test_nothing_is_published_unasked(self):
        with Running("watch", "--source", "demo") as run:
            run.until("second")
            self.assertIsNone(resolve("ecgait ECG", 1.5))

    def test_a_client_gets_a_replay_whole_and_a_marker_at_its_sample(self):
        real = sorted(SHARED.glob("*/recordings/zephyr-r1-run.edf"))
        source, session = real[0] if real else self.write("walk.edf", edf(WALK, 360)), self.folder / "s.ecgait"
        with Running("record", "--source", f"replay:{source}", "--speed", 40, "--lsl", "--subject", "Secret",
                     "-o", session) as run:
            ecg, markers, results = Inlet("ecgait ECG"), Inlet("ecgait Markers"), Inlet("ecgait Results")
            run.send("Lap\n")
            stamp, text = markers.marker()
            wanted, received, rows = self.exported(source), [], []
            for _ in range(300):
                received += ecg.samples(0.2)
                rows += results.samples()
                if len(received) >= len(wanted):
                    break
            run.until("saved")
        stamps = np.array([each for each, _ in received])
        np.testing.assert_allclose([row[0] for _, row in received], wanted[:, 1], atol=1e-5)
        np.testing.assert_allclose(np.diff(stamps), np.diff(wanted[:, 0]), atol=1e-4)
        self.assertEqual(text, "Lap")
        marked = self.json("info", session)["markers"][-1]["time_s"]
        self.assertAlmostEqual(np.interp(stamp, stamps, wanted[:, 0]), marked, delta=0.01)
        self.assertGreater(rows[-1][1][0], 200)
        self.assertNotRegex(ecg.xml, "Secret|zephyr|walk")

    def test_a_stream_is_recorded_with_its_accelerometer_triggers_and_dropout(self):
        def push_ecg(outlet, first, last):
            outlet.wait_for_client()
            outlet.push([start + i / 250 for i in range(250 * first, 250 * last + 1)],
                        [1000 * walking_ecg(i / 250) for i in range(250 * first, 250 * last + 1)])

        ecg, other = Outlet("A ecg", "ECG", 250, unit="microvolts"), Outlet("B ecg", "ECG", 250)
        outlets = [Outlet("A acc", "ACC", 50, 3), Outlet("Cues", "Markers"), other, Outlet("B acc", "ACC", 50, 3)]
        listed = [device["source"] for device in self.json("scan", "--lsl")["devices"]]
        self.assertEqual(listed, ["lsl:A acc", "lsl:A ecg", "lsl:B acc", "lsl:B ecg", "lsl:Cues"])
        start, session = clock(), self.folder / "s.ecgait"
        with Running("record", "--source", "lsl:A ecg", "--lsl-markers", "Cues", "-o", session) as run:
            outlets[0].wait_for_client()
            outlets[1].wait_for_client()
            push_ecg(ecg, 0, 20)
            run.until("second", lambda line: line["time_s"] >= 20)
            outlets[1].mark(start + 12.345, "Go")
            outlets[0].push([start + i / 50 for i in range(1000)], [0, 1000, 0] * 1000)
            ecg.close()
            push_ecg(ecg := Outlet("A ecg", "ECG", 250, unit="microvolts"), 25, 40)
            run.until("second", lambda line: line["time_s"] >= 40)
            run.stop()
        for outlet in (ecg, *outlets):
            outlet.close()
        info = self.json("info", session)
        self.assertEqual((info["ecg"]["samples"], info["ecg"]["unit"], info["accelerometer"]["unit"]),
                         (8752, "mV", "g"))
        self.assertAlmostEqual(info["accelerometer"]["samples"], 1000, delta=1)
        np.testing.assert_allclose([info["gaps"][0]["start_s"], info["gaps"][0]["end_s"], info["markers"][0]["time_s"]],
                                   [20.004, 25, 12.345], atol=0.005)
        self.assertAlmostEqual(self.exported(session)[125, 1], walking_ecg(0.5), places=4)

    def test_one_ecgait_records_anothers_hour(self):
        rows = "".join(f"{i / 130:.6f},{walking_ecg(i / 130):.3f}\n" for i in range(130 * 3600) if i // 1300 != 170)
        source, session = self.write("hour.csv", f"time_s,ecg_mv\n{rows}".encode()), self.folder / "s.ecgait"
        with Running("record", "--source", "lsl:ecgait ECG", "-o", session, "--ensemble", 2) as recorder:
            with Running("watch", "--source", f"replay:{source}", "--speed", 150, "--lsl", "--ensemble", 2) as sender:
                sender.until("end")
                recorder.until("second", lambda line: line["time_s"] > 3599 or line["problem"])
                sender.process.wait()
            recorder.stop()
        np.testing.assert_array_equal(self.exported(session)[:, 1], self.exported(source)[:, 1])
        (gap,) = self.json("info", session)["gaps"]
        self.assertAlmostEqual(gap["end_s"] - gap["start_s"], 10, delta=0.02)


enter_own_network()
unittest.main()
