"""Another program follows a live run, and feeds it lines."""
import json
import os
import unittest

from programs import ProgramTest, Running, cli


class LiveJson(ProgramTest):
    def test_every_line_is_json_and_the_last_has_the_count(self):
        text = self.output("watch", "--source", "demo", "--seconds", 40, "--speed", 20, "--json")
        lines = [json.loads(line) for line in text.splitlines()]
        self.assertEqual(lines[0], {"event": "start", "source": "Simulated belt", "simulated": True})
        self.assertEqual({line["event"] for line in lines[1:-1]}, {"second"})
        self.assertEqual((lines[-1]["event"], lines[-1]["time_s"]), ("end", 40))
        self.assertAlmostEqual(lines[-1]["steps"], 72, delta=3)

    def test_piped_lines_set_markers_end_stages_and_give_values(self):
        protocol = self.write("p.csv", b"name,seconds,change_s,until,ask\nA,,0,operator,RPE\nB,,0,operator,\n")
        session = self.folder / "s.ecgait"
        with Running("record", "--source", "demo", "--speed", 10, "--protocol", protocol, "-o", session) as run:
            run.until("second")
            run.send("Lap 1\r\nLa")
            first = run.until("marker")
            run.send("p 2\n/end\n")
            self.assertEqual(run.until("ask")["name"], "RPE")
            run.until("second")
            run.send("/set rpe=13\nlast\n")
            run.until("marker")
            run.until("second")
            run.stop()
        info = self.json("info", session)
        self.assertEqual([marker["text"] for marker in info["markers"]], ["Lap 1", "Lap 2", "last"])
        self.assertAlmostEqual(info["markers"][0]["time_s"], first["time_s"], delta=0.001)
        self.assertEqual([(trial["columns"], trial["discarded"]) for trial in info["trials"]],
                         [({"RPE": "13"}, False), ({}, False)])

    def test_without_liblsl_the_message_says_where_to_get_it(self):
        without = {**os.environ, "ECGAIT_LIBLSL": str(self.folder / "none.so")}
        for command in (("scan", "--lsl"), ("record", "--source", "demo", "--lsl", "-o", self.folder / "s.ecgait")):
            self.assert_refused(cli(*command, env=without), 1, "sccn/liblsl")
        self.assertFalse((self.folder / "s.ecgait").exists())
        self.assertIn("sccn/liblsl", cli("doctor", "--source", "lsl:a", env=without).stdout)


unittest.main()
