"""The built program: work on a foreign file outlasts a kill, and the command line gives its figures."""

import json
import unittest

from desktop import Desktop, skip_without_desktop, until
from programs import BIN, WALK, ProgramTest, edf


class Editing(ProgramTest):
    def work(self):
        path = self.folder / "walk.edf.ecgait.json"
        return json.loads(path.read_text()) if path.exists() else {}

    def wait_for_edits(self, count):
        until(lambda: len(self.work().get("log", [])) >= count, f"edit {count}")

    def open(self, desktop):
        program = desktop.start(BIN / "ecgait", self.folder / "walk.edf")
        desktop.wait_for_window("walk.edf")
        return program

    def test_work_outlasts_a_kill(self):
        samples = edf(WALK, 120)
        recording = self.write("walk.edf", samples)
        automatic = self.json("analyse", recording)
        desktop = self.enterContext(Desktop(self.folder))
        program = self.open(desktop)
        for count in (1, 2):  # the view shows 60 s at first, and each Right moves it by 15
            desktop.press("ctrl+a", "t", "Right", "Right")
            self.wait_for_edits(count)
        desktop.press("ctrl+0", "ctrl+a", "t", "l", "Right", "Right", "Right", "Right", "ctrl+a", "z")
        self.wait_for_edits(5)
        desktop.press("ctrl+z", "Escape", "b")
        self.wait_for_edits(6)

        def edit_a_beat():  # there is none to edit until the recording has been counted
            desktop.xdotool("mousemove", "500", "370", "click", "1")
            return any(entry["what"] == "beat" for entry in self.work()["log"])

        until(edit_a_beat, "an edited beat")
        program.kill()
        program.wait()
        self.assertEqual(recording.read_bytes(), samples)

        self.open(desktop)
        desktop.press("ctrl+e")
        desktop.wait_for_window("Export")
        dialog = desktop.xdotool("getactivewindow")
        desktop.xdotool("type", "Step")
        desktop.press("Return")
        until(lambda: desktop.xdotool("getactivewindow") != dialog
              and "Export" in desktop.xdotool("getactivewindow", "getwindowname"), "the file dialog")
        desktop.press("Return")
        shown, = until(lambda: list(self.folder.glob("walk.steps.csv")), "the window's steps")
        self.output("export", recording, "--steps", "-o", self.folder / "cli.csv")
        self.assertEqual(shown.read_text(), (self.folder / "cli.csv").read_text())

        result = self.json("analyse", recording)
        corrected = result["corrected"]
        self.assertEqual([(trial["start_s"], trial["end_s"]) for trial in result["trials"]],
                         [(0, 60), (30, 90), (82.5, 97.5)])
        self.assertEqual([(each["start_s"], each["kind"]) for each in corrected["stretches"]], [(82.5, "left out")])
        self.assertGreater(corrected["beat_edits"], 0)
        self.assertEqual(corrected["ecg"]["steps"], shown.read_text().count("tracker-corrected"))
        self.assertAlmostEqual(corrected["ecg"]["steps"], automatic["ecg"]["steps"] - 27, delta=1)
        for key in ("ecg", "reference", "accuracy_percent"):
            self.assertEqual(result[key], automatic[key])


if __name__ == "__main__":
    skip_without_desktop()
    unittest.main()
