"""The serial source against a pseudo-terminal."""
import json
import os
import random
import shutil
import signal
import subprocess
import time
import tty
import unittest

from belt_rig import Probe, RigTest
from belt_signals import open_stream, walk
from programs import BIN


class Serial(RigTest):
    def setUp(self):
        super().setUp()
        self.port = self.folder / "port"
        self.kind, self.signal = "hm-10", walk("hm-10", 8)
        self.plug()

    def plug(self):
        board, host = os.openpty()
        tty.setraw(host)
        self.port.symlink_to(os.ttyname(host))
        self.enterContext(open(host, "rb"))
        self.board = self.enterContext(open(board, "wb"))

    def send(self, content):
        self.board.write(content)
        self.board.flush()

    def listen(self, *arguments):
        probe = self.probe(*arguments, source=f"serial:{self.port}")
        probe.trouble("waiting for data")
        return probe

    def test_open_protocol_after_a_boot_message(self):
        probe = self.listen()
        self.send(b"Booting...\r\n\xec\x6a" + open_stream(self.signal))
        probe.reach(7.9, "acc")
        self.assertEqual(probe.stop()["figures"], "battery 82 %, 200.0 Hz, no loss")
        self.assert_faithful(probe)
        self.assertEqual(len(probe.samples("ecg")), 1600)

    def test_lines_with_scales(self):
        probe = self.listen("--rate", 250, "--counts-per-mv", 500, "--counts-per-g", 256)
        self.send(b"7,1\r\n" + b"".join(b"%d,0,256,-128\r\n" % i for i in range(500)))
        probe.wait("ecg", lambda block: block["values"][-1] > 0.997)
        probe.stop()
        self.assertEqual([(round(250 * moment, 6), round(500 * value)) for moment, (value,) in probe.samples("ecg")],
                         [(i, i) for i in range(500)])
        self.assertEqual(probe.samples("acc")[-1][1], [0, 1, -0.5])

    def test_a_session_has_the_true_rate_and_no_gap_though_the_recorder_stood_still(self):
        session, capture = self.folder / "s.ecgait", self.folder / "link.txt"
        recorder = self.start(BIN / "ecgait-cli", "record", "--source", f"serial:{self.port}", "--rate", 200,
                              "--seconds", 10, "-o", session, "--capture", capture, stderr=subprocess.DEVNULL)
        recorder.wait("line", lambda line: "Time" in line["text"])
        began, sent = time.monotonic(), 0
        while recorder.process.poll() is None:
            time.sleep(0.01)  # the board's pace
            now = time.monotonic() - began
            self.send(b"".join(b"%d\n" % (i % 1000) for i in range(sent, int(256 * now))))
            sent = int(256 * now)
            recorder.process.send_signal(signal.SIGSTOP if 6 < now < 9 else signal.SIGCONT)
        info = json.loads(self.cli("info", session, "--json").stdout)
        self.assertAlmostEqual(info["ecg"]["rate_hz"], 256, delta=5)
        self.assertEqual(info["gaps"], [])
        self.assertIn("not the 200 stated, so the rate was corrected", " ".join(info["warnings"]))
        self.assertEqual([path.stat().st_mode & 0o777 for path in (session, capture)], [0o600, 0o600])

    def test_lines_without_a_rate(self):
        probe = self.listen()
        self.send(b"512\n" * 50)
        self.assertIn("--rate", probe.failure())

    def test_wrong_baud_rate(self):
        probe = self.listen("--stall-s", 0.3)
        self.send(random.Random(1).randbytes(2000))
        self.assertIn("check the baud rate", probe.failure())

    def test_unplugged_and_plugged_in_again(self):
        self.signal = walk("hm-10", 60)
        stream = open_stream(self.signal)
        probe = self.listen()
        began = time.monotonic() - 1

        def due():
            return int(len(stream) * (time.monotonic() - began) / 60)

        self.send(stream[:due()])
        probe.reach(0.5)
        self.port.unlink()
        self.board.close()
        probe.trouble("plug the board in")
        self.plug()
        probe.trouble("waiting for data")
        sent = due()
        while not probe.gaps("acc") and sent < len(stream):
            time.sleep(0.02)  # the board's pace
            self.send(stream[sent:(sent := due())])
        probe.stop()
        self.assert_faithful(probe)
        self.assertEqual(len(probe.gaps("ecg")), 1)

    def test_missing_busy_and_no_port(self):
        self.assertIn("no such port", self.probe(source=f"serial:{self.folder}/none").failure())
        (self.folder / "file").touch()
        self.assertIn("does not work as a serial port", self.probe(source=f"serial:{self.folder}/file").failure())
        self.listen()
        self.assertIn("another program", self.probe(source=f"serial:{self.port}").failure())

    def test_no_permission(self):
        self.port.chmod(0)
        self.folder.chmod(0o755)
        nobody = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
        probe = self.start(shutil.copy(BIN / "belt-probe", self.folder), "--source", f"serial:{self.port}", kind=Probe,
                           **nobody)
        self.assertRegex(probe.failure(), "no permission for the port.*usermod -aG")


unittest.main()
