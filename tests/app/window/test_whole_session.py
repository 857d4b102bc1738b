"""The built program under a window manager, worked by its keys alone."""
import sqlite3
import unittest
from contextlib import closing

from desktop import SIZE, Desktop, skip_without_desktop, until
from programs import BIN, ProgramTest, cli

ALERT = 0xb42318
GOOD = 0x00805e
SIMULATED = 0xf0e442


class WholeSession(ProgramTest):
    def stored(self, query):
        for session in self.folder.glob("sessions/*.ecgait"):
            with closing(sqlite3.connect(session)) as database:
                return database.execute(query).fetchall()
        return []

    def trials(self):
        return self.stored("SELECT name, discarded FROM trials")

    def connect(self, desktop):
        program = desktop.start(BIN / "ecgait")
        desktop.wait_for_window("ecgait")
        desktop.press("ctrl+d")
        desktop.wait_for_window("Simulated")
        desktop.press("ctrl+r")
        desktop.wait_for_window("New session")
        return program

    def test_a_logout_rescues_what_a_failing_disk_has_not_taken(self):
        (self.folder / ".config/ecgait").mkdir(parents=True)
        self.write(".config/ecgait/ecgait.ini", f"[session]\nfolder={self.folder}/sessions\n".encode())
        desktop = self.enterContext(Desktop(self.folder))
        program = self.connect(desktop)
        desktop.press("Return")
        session, = until(lambda: list(self.folder.glob("sessions/*.ecgait")), "the session")
        until(lambda: cli("info", session).returncode == 0, "its first samples")
        (self.folder / "sessions").rename(self.folder / "pulled")
        until(lambda: len(desktop.rows_with(ALERT, left=SIZE[0] // 2)) > 20, "the red bar")
        program.terminate()
        self.assertEqual(program.wait(), 0)
        rescued = self.folder / session.name
        self.assertGreater(self.json("info", rescued)["ecg"]["samples"],
                           self.json("info", self.folder / "pulled" / session.name)["ecg"]["samples"])
        self.assertEqual(rescued.stat().st_mode & 0o777, 0o600)

    def test_the_terminal_takes_the_desktops_lock_while_it_records(self):
        desktop = self.enterContext(Desktop(self.folder))
        program = desktop.start(BIN / "ecgait-cli", "record", "--source", "demo", "-o", self.folder / "s.ecgait")
        until(lambda: "Inhibit ecgait" in desktop.saver_log.read_text(), "the lock")
        program.terminate()
        until(lambda: "UnInhibit 41" in desktop.saver_log.read_text(), "its end")

    def test_connect_check_record_crash_continue_review_and_export(self):
        self.write("short.csv", b"name,seconds,change_s,speed_kmh,wait_for\nOne,3,0,4.5,\nTwo,11,1,4.5,Ready?\n")
        (self.folder / ".config/ecgait").mkdir(parents=True)
        self.write(".config/ecgait/ecgait.ini",
                   f"[session]\nfolder={self.folder}/sessions\nprotocol={self.folder}/short.csv\n".encode())
        desktop = self.enterContext(Desktop(self.folder))
        program = self.connect(desktop)

        def good_lines():
            rows = [row for row in desktop.rows_with(GOOD, left=SIZE[0] // 3) if 380 < row < 560]
            return sum(below - above > 3 for above, below in zip([0] + rows, rows))
        until(lambda: good_lines() >= 6, "six good findings")
        desktop.press("alt+o")
        desktop.xdotool("type", "S5")
        desktop.press("Return")
        desktop.wait_for_window("Simulated")
        until(lambda: "Inhibit ecgait" in desktop.saver_log.read_text(), "the screen being kept on")
        # The badge lies in the status bar, which must be on the screen whole.
        badge = until(lambda: desktop.rows_with(SIMULATED), "the status bar")
        self.assertGreater(len(badge), 12)
        self.assertLess(max(badge), SIZE[1] - 1)

        desktop.press("F11")
        desktop.wait_for_window("Treadmill display")
        until(lambda: desktop.size() == SIZE, "the full screen")
        until(lambda: self.trials() == [("One", 0)], "the first trial")
        desktop.press("p")
        until(lambda: len(self.trials()) == 2, "the second trial")
        program.kill()
        program.wait()

        self.connect(desktop)
        desktop.press("alt+g")
        desktop.wait_for_window("Simulated")
        until(lambda: desktop.saver_log.read_text().count("Inhibit ecgait") == 2, "the recording going on")
        # Its first sample pauses the protocol again, if that was told to go on before it.
        until(lambda: ("Continued",) in self.stored("SELECT text FROM markers"), "its first sample")
        desktop.press("p")
        until(lambda: self.trials() == [("One", 0), ("Two", 1), ("Two", 0)], "the rest of the protocol")
        until(lambda: b"unfinished=\n" in (self.folder / ".config/ecgait/ecgait.ini").read_bytes(), "its end")
        desktop.press("ctrl+r")
        until(lambda: "UnInhibit 41" in desktop.saver_log.read_text(), "the screen being let go")
        desktop.press("ctrl+shift+r")
        desktop.wait_for_window("S5-")
        desktop.press("ctrl+e")
        desktop.wait_for_window("Export")
        dialog = desktop.xdotool("getactivewindow")
        desktop.press("Return")
        until(lambda: desktop.xdotool("getactivewindow") != dialog
              and "Export" in desktop.xdotool("getactivewindow", "getwindowname"), "the file dialog")
        desktop.press("Return")
        export, = until(lambda: list(self.folder.glob("sessions/*.edf")), "the export")

        trials = self.json("analyse", export)["trials"]
        self.assertEqual([trial["name"] for trial in trials], ["One", "Two", "Two"])
        self.assertAlmostEqual(trials[2]["reference_steps"], 11 * 108 / 60, delta=3)


if __name__ == "__main__":
    skip_without_desktop()
    unittest.main()
