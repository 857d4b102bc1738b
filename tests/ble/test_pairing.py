"""A belt that wants pairing is paired with no help, and nothing else is."""
import json
import unittest

from belt_rig import ADDRESS, SOURCE, RigTest


class Pairing(RigTest):
    def stream(self, bluez, *arguments):
        probe = self.probe(*arguments)
        probe.reach(0, "acc")
        probe.stop()
        self.assert_faithful(probe)
        self.assert_stopped_cleanly(bluez)

    def test_h10_that_drops_every_link_until_it_is_paired_is_recorded(self):
        bluez = self.start_belt("polar", {"kind": "polar", "needs_pairing": "drop"}, needs_pairing="drop", speed=5)
        done = self.cli("record", "--source", SOURCE, "-o", self.folder / "walk.ecgait", "--seconds", 4)
        self.assertEqual(done.returncode, 0, done.stderr)
        info = json.loads(self.cli("info", self.folder / "walk.ecgait", "--json").stdout)
        self.assertAlmostEqual(info["ecg"]["samples"], 4 * 130, delta=2)
        self.assert_stopped_cleanly(bluez)
        self.assertEqual([each["address"] for each in bluez.all("pair")], [ADDRESS])
        self.assertEqual([each["agreed"] for each in bluez.all("stranger")], [False, False])
        self.assertEqual([each["capability"] for each in bluez.all("agent")], ["DisplayYesNo"])
        events = [each["event"] for each in bluez.events]
        self.assertLess(events.index("agent gone"), events.index("began"))

    def test_h10_that_refuses_commands_until_it_is_paired(self):
        self.stream(self.start_belt("polar", needs_pairing="write", speed=5))

    def test_another_kind_is_paired_only_if_it_insists(self):
        bluez = self.start_belt("movesense", needs_pairing="drop", speed=5)
        self.stream(bluez)
        self.assertEqual([each["event"] for each in bluez.events if each["event"] in ("connect", "pair")],
                         ["connect", "connect", "pair", "connect"])

    def test_a_belt_that_does_not_ask_is_not_paired(self):
        bluez = self.start_belt("polar", attempts=["refused"], speed=5)
        self.stream(bluez)
        self.assertEqual(bluez.all("pair") + bluez.all("agent"), [])

    def test_pairing_that_needs_a_code_is_left_to_the_user(self):
        for request in ("RequestPasskey", "RequestConfirmation"):
            bluez = self.start_belt("polar", needs_pairing="write", pairs_by=request)
            self.assertRegex(self.probe().failure(),
                             f"pairing has failed .AuthenticationRejected.*bluetoothctl pair {ADDRESS}")
            bluez.finish()

    def test_stopping_ends_a_pairing_by_disconnecting_alone(self):
        bluez = self.start_belt("polar", needs_pairing="drop", pairs_by=None)
        probe = self.probe()
        bluez.wait("pair")
        probe.stop()
        bluez.wait("disconnect")
        bluez.finish()
        self.assertEqual(bluez.all("pairing cancelled"), [])

    def test_a_paired_belt_out_of_reach_keeps_its_pairing(self):
        bluez = self.start_belt("polar", paired=True, remembered=True)
        self.assertIn("refused the connection", self.probe("--pair-again").failure())
        self.assertEqual(bluez.all("removed"), [])

    def test_stale_pairing_is_named_and_removed_only_on_request(self):
        for sign in ("connect", "drop", "write"):
            with self.subTest(sign):
                bluez = self.start_belt("polar", needs_pairing=sign, paired=True, speed=5)
                probe = self.probe()
                self.assertRegex(probe.failure(), "forgotten its pairing.*--pair-again")
                self.assertEqual(probe.all("status")[-1]["stale"], ADDRESS)
                self.assertEqual(bluez.all("removed") + bluez.all("pair"), [])
                self.stream(bluez, "--pair-again")
                self.assertEqual([each["address"] for each in bluez.all("removed")], [ADDRESS])

    def test_a_pairing_that_works_is_never_removed(self):
        bluez = self.start_belt("polar", paired=True, speed=5)
        self.stream(bluez, "--pair-again")
        self.assertEqual(bluez.all("removed"), [])


unittest.main()
