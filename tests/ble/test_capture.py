"""A capture of the link plays back, with no Bluetooth, as it was recorded."""
import json
import subprocess
import unittest

from belt_rig import SOURCE, RigTest
from programs import BIN


class Capture(RigTest):
    def setUp(self):
        super().setUp()
        self.capture = self.folder / "link.txt"

    def contents(self, name):
        done = self.cli("export", self.folder / f"{name}.ecgait", "-o", self.folder / f"{name}.csv")
        self.assertEqual([line for line in done.stderr.splitlines() if "while it was recorded" not in line], [])
        info = json.loads(self.cli("info", self.folder / f"{name}.ecgait", "--json").stdout)
        rows = [line for line in (self.folder / f"{name}.csv").read_text().splitlines() if line[:1].isdigit()]
        return {**{key: info[key] for key in ("gaps", "settling", "ecg", "accelerometer")}, "rows": rows}

    def test_session_across_a_dropped_link_and_its_replay_are_the_same(self):
        bluez = self.start_belt("polar", needs_pairing="drop")
        program = self.start(BIN / "ecgait-cli", "record", "--source", SOURCE, "-o", self.folder / "live.ecgait",
                             "--capture", self.capture, stderr=subprocess.STDOUT)
        program.wait("line", lambda line: "will hold the person's ECG" in line["text"])
        program.wait("line", lambda line: line["text"].split()[:2] == ["2", "s"])
        bluez.tell(0, "leave", 1.5)
        program.wait("line", lambda line: line["text"].split()[1:2] == ["s"] and int(line["text"].split()[0]) >= 8)
        program.process.terminate()
        self.assertEqual(program.finish(), 0)
        bluez.kill()
        for words in ("belt step pairing", "belt note services", "belt wrote 0100", "belt received 1 00",
                      "belt lost 0 the link was lost"):
            self.assertIn(words, self.capture.read_text())

        done = self.cli("record", "--source", f"capture:{self.capture}", "--speed", 100, "-o",
                        self.folder / "replay.ecgait")
        self.assertEqual(done.returncode, 0, done.stderr)
        live = self.contents("live")
        self.assertEqual(len(live["gaps"]), 1)
        self.assertGreater(len(live["rows"]), 400)
        self.assertEqual(self.contents("replay"), live)

    def test_a_failure_plays_back_as_that_failure(self):
        self.start_belt("polar", old_firmware=True)
        failure = self.probe("--capture", self.capture).failure()
        self.assertEqual(self.probe("--speed", 100, source=f"capture:{self.capture}").failure(), failure)

    def test_a_killed_program_leaves_a_capture_that_plays(self):
        self.start_belt("movesense", speed=5)
        live = self.probe("--capture", self.capture)
        live.reach(5)
        live.kill()
        replay = self.probe("--speed", 100, source=f"capture:{self.capture}")
        self.assertEqual(replay.finish(), 0)
        self.assertEqual(replay.all("ecg")[:20], live.all("ecg")[:20])
        self.assertIn("cut short", replay.all("status")[-1]["trouble"])

    def test_refusals(self):
        self.capture.write_text("ecgait capture 1\nsource ble:02:00:00:00:00:01\n0.1 belt received 0 F\n")
        same = self.folder / "same.ecgait"
        for status, words, *arguments in (
                (1, "link.txt: the capture is damaged in line 3", "watch", "--source", f"capture:{self.capture}"),
                (1, "no such file", "watch", "--source", f"capture:{self.folder}/none"),
                (2, "never replaces", "watch", "--source", SOURCE, "--capture", self.capture),
                (2, "does not exist", "watch", "--source", SOURCE, "--capture", self.folder / "none/link.txt"),
                (2, "needs a belt", "watch", "--source", "demo", "--capture", self.folder / "new.txt"),
                (2, "two files", "record", "--source", SOURCE, "--capture", same, "-o", same)):
            with self.subTest(words):
                done = self.cli(*arguments)
                self.assertEqual((done.returncode, done.stderr.count("\n")), (status, 1), done.stderr)
                self.assertIn(words, done.stderr)


unittest.main()
