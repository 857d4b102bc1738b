"""What is not to be believed in the real recordings is said, or left blank."""
import csv
import json
import unittest
from concurrent.futures import ThreadPoolExecutor

from programs import SHARED, ProgramTest, cli, skip_without_shared

FIRST = SHARED / "corpus/recordings"


class Doubts(ProgramTest):
    def test_an_accelerometer_on_the_wrist_is_doubted_where_it_miscounts(self):
        for name, *options in (("gel-s8-walk",), ("gel-s8-walk", "--live"), ("gel-s2-walk",), ("gel-s6-walk",)):
            result = self.json("analyse", FIRST / f"{name}.edf", *options)
            self.assertEqual((result["reference"]["doubtful"], result["accuracy_percent"]), (True, None), name)
        table = self.write("trials.csv", f"recording,from_s,to_s\n{FIRST}/gel-s8-walk.edf,60,120\n".encode())
        self.assertIn("reference is doubtful", self.output("report", table, "-o", self.folder / "r.csv"))
        with open(self.folder / "r.csv") as report:
            row = next(csv.DictReader(report))
        self.assertEqual((row["accuracy_percent"], row["in_means"]), ("", "0"))
        self.assertIn("reference in doubt", row["flags"])

    def test_no_sensor_on_the_trunk_is_doubted(self):
        kinds = ("shirt-*", "torso-*", "neck-*", "waist-*", "legs-*", "gentle-*", "cortrium-*1.edf", "garment-*-a.edf")
        paths = [path for kind in kinds for path in SHARED.glob(f"corpus*/recordings/{kind}")]
        self.assertGreater(len(paths), 60)
        with ThreadPoolExecutor(2) as pool:
            references = pool.map(lambda path: self.json("analyse", path)["reference"], paths)
            self.assertEqual([path.name for path, each in zip(paths, references) if each["doubtful"]], [])

    def test_a_clipped_ecg_has_no_heart_rate(self):
        result = self.json("analyse", FIRST / "shirt-07.edf")
        self.assertEqual((result["beats"]["mean_bpm"], set(result["tracker"]["heart_bpm"])), (None, {None}))
        self.assertEqual([time for time in result["beats"]["times_s"] if 690 < time < 770], [])
        self.assertLess(len(result["beats"]["times_s"]), 50)  # the detector alone marks 2185

    def test_a_list_of_intervals_says_what_it_lacks(self):
        done = cli("analyse", SHARED / "corpus-belts/recordings/zephyr-r1-run.edf", "--write-rr", self.folder / "r.txt")
        seconds = sum(map(int, (self.folder / "r.txt").read_text().split())) / 1000
        self.assertRegex(done.stderr, rf"cover {seconds:.0f} s of 360, with \d+ holes")

    def test_a_session_in_two_units_is_not_passed_off_as_millivolts(self):
        path = SHARED / "failing-files/continued-in-another-unit.ecgait"
        info = json.loads(cli("info", path, "--json").stdout)
        self.assertEqual(info["ecg"]["unit"], "counts")
        self.assertIn("changes its unit from mV to counts", " ".join(info["warnings"]))
        self.output("export", path, "-o", self.folder / "out.csv")
        self.assertTrue((self.folder / "out.csv").read_text().startswith("time_s,ecg_counts\n"))


skip_without_shared()
unittest.main()
