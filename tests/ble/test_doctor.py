"""The check of the set-up."""
import json
import os
import shutil
import unittest

from belt_rig import SOURCE, RigTest
from programs import BIN


class Doctor(RigTest):
    def kernel(self, adapter=True, soft=0, hard=0):
        shutil.rmtree(self.folder / "class", ignore_errors=True)
        (self.folder / "class/bluetooth" / ("hci0" if adapter else "")).mkdir(parents=True)
        for number, values in enumerate(({"type": "wlan", "soft": 1, "hard": 1},
                                         {"type": "bluetooth", "soft": soft, "hard": hard})):
            (switch := self.folder / f"class/rfkill/rfkill{number}").mkdir(parents=True)
            for name, value in values.items():
                (switch / name).write_text(f"{value}\n")

    def problems(self):
        probe = self.probe("--doctor", self.folder)
        self.assertEqual(probe.finish(), 0)
        return {finding["event"]: finding["text"] for finding in probe.events if not finding["fine"]}

    def test_all_is_well(self):
        self.start_belt("polar", paired=True)
        done = self.cli("doctor", "--source", SOURCE)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertRegex(done.stdout, r"(?s)adapter.*not blocked.*is running.*Bluetooth is on.*01 is paired")
        checks = json.loads(self.cli("doctor", "--json").stdout)["checks"]
        self.assertEqual([check["check"] for check in checks][:5],
                         ["adapter", "blocked", "service", "power", "serial-port"])

    def test_bluez_is_not_running(self):
        self.start_bus()
        self.kernel()
        self.assertEqual(list(self.problems()), ["service"])
        self.kernel(adapter=False)
        self.assertEqual(list(self.problems()), ["adapter", "service"])

    def test_no_adapter(self):
        self.start_bluez(adapters=[])
        self.kernel(adapter=False)
        self.assertEqual(list(self.problems()), ["adapter"])

    def test_off_or_blocked(self):
        self.start_bluez(adapters=[False])
        self.kernel()
        self.assertEqual(list(self.problems()), ["power"])
        self.kernel(soft=1)
        self.assertIn("rfkill unblock bluetooth", self.problems()["blocked"])
        self.kernel(soft=1, hard=1)
        self.assertIn("a switch or key", self.problems()["blocked"])
        done = self.cli("doctor")
        self.assertEqual((done.returncode, done.stderr.count("\n")), (1, 1))
        self.assertRegex(done.stdout, "PROBLEM +Bluetooth is off.*bluetoothctl power on")

    def test_serial_port(self):
        port = self.folder / "port"
        self.assertIn("no such port", self.cli("doctor", "--source", f"serial:{port}").stdout)
        port.touch(0o600)
        self.assertEqual(self.cli("doctor", "--source", f"serial:{port}").returncode, 0)
        port.chmod(0)
        self.folder.chmod(0o755)
        nobody = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
        probe = self.start(shutil.copy(BIN / "belt-probe", self.folder), "--source", f"serial:{port}", "--doctor",
                           self.folder, **nobody)
        self.assertRegex(probe.wait("serial-port")["text"], "no permission for the port.*usermod -aG")


unittest.main()
