"""The clean ECG, impacts, activity and the legs at the command line, on made-up signals."""
import csv
import math
import unittest

import pywt
from programs import WALK, ProgramTest, cli, edf


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


class Motion(ProgramTest):
    def setUp(self):
        super().setUp()
        self.walk = self.write("walk.edf", edf(WALK, 40))

    def written(self, kind, *options):
        self.output("analyse", self.walk, f"--write-{kind}", self.folder / kind, *options)
        return self.folder / kind

    def test_an_output_replaces_its_like_but_no_recording(self):
        for kind in "clean-ecg rr-times impacts gait activity low-pass cepstrum time-frequency".split():
            self.assertEqual(self.written(kind).read_bytes(), self.written(kind).read_bytes())
        self.write("notes.txt", b"anything else")
        self.write("counts.txt", b"512\n530\n871\n")
        self.output("export", self.walk, "-o", self.folder / "copy.hea")
        self.output("export", self.walk, "-o", self.folder / "copy.csv")
        self.write("copy.edf", self.walk.read_bytes())
        for name in ("copy.edf", "copy.hea", "copy.dat", "copy.csv", "notes.txt", "counts.txt"):
            before = (self.folder / name).read_bytes()
            self.assert_refused(cli("analyse", self.walk, "--write-rr", self.folder / name), 1, name, "--force")
            self.assert_refused(cli("train-activity", self.walk, "-o", self.folder / name), 1, name, "--force")
            self.assertEqual((self.folder / name).read_bytes(), before)
        self.output("analyse", self.walk, "--write-rr", self.folder / "copy.csv", "--force")
        self.assertEqual((self.folder / "copy.csv").read_bytes(), self.written("rr").read_bytes())

    def test_not_even_force_replaces_what_is_being_read(self):
        for name in ("w.hea", "w.csv"):
            self.output("export", self.walk, "-o", self.folder / name)
        labels = self.write("walk.csv", b"from_s,to_s,label\n0,40,walking\n")
        other = self.write("other.csv", (self.folder / "w.acc.csv").read_bytes())
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        header, table = self.folder / "w.hea", self.folder / "w.csv"
        for command in (("analyse", header, "--write-rr", self.folder / "w.dat"),
                        ("decompose", header, "-o", self.folder / "w.atr"),
                        ("export", table, "--steps", "-o", self.folder / "w.events.csv"),
                        ("export", table, "--acc-file", other, "-o", other),
                        ("train-activity", self.walk, "--labels", self.folder, "-o", labels)):
            self.assert_refused(cli(*command, "--force"), 1, "is an input")
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_analyse_reports_activity_impacts_and_gait(self):
        result = self.json("analyse", self.walk, "--from", 5)
        self.assertEqual(result["activity"], [{"start_s": 5, "end_s": 40, "label": "walking"}])
        self.assertEqual(result["activity_totals_s"]["walking"], 35)
        self.assertAlmostEqual(len(result["impacts"]["times_s"]), 63, delta=1)
        [gait] = result["gait"]
        self.assertAlmostEqual(gait["steps_per_min"], 108, delta=0.5)
        self.assertEqual((gait["mean_impact_g"], gait["step_length_m"]), (1.3, None))
        self.assertRegex(self.output("analyse", self.walk), r"Activity +walking 0.7 min")

    def test_the_baseline_goes_as_with_pywavelets(self):
        self.walk = self.write("long.edf", edf(WALK[:1], 150))
        table = rows(self.written("clean-ecg", "--keep-noise"))
        parts = pywt.wavedec([float(row["raw_mv"]) for row in table], "db4", level=8)
        theirs = pywt.waverec([0 * parts[0], *parts[1:]], "db4")
        errors = [abs(float(row["clean_mv"]) - value) for row, value in zip(table, theirs)]
        self.assertEqual(len(errors), 150 * 250)
        self.assertLess(max(errors[2000:-2000]), 1e-5)

    def test_exports(self):
        intervals = [int(line) for line in self.written("rr").read_text().splitlines()]
        self.assertGreater(len(intervals), 45)
        self.assertLess(max(abs(interval - 1000 / 1.3) for interval in intervals), 5)
        self.assertEqual([int(row["rr_ms"]) for row in rows(self.written("rr-times"))], intervals)
        impact = rows(self.written("impacts", "--impact-thresholds", "published"))[9]
        self.assertEqual((round(float(impact["trough1_g"]), 1), impact["peak1_g"], impact["trough4_g"]), (0.7, "", ""))
        self.assertEqual(rows(self.written("activity")), [{"start_s": "0.000", "end_s": "40.000", "label": "walking"}])
        self.assertAlmostEqual(float(rows(self.written("low-pass"))[40]["y_g"]), 1, delta=0.001)
        self.assertEqual(len(rows(self.written("cepstrum"))), 126)
        self.assertEqual([len(row) for row in rows(self.written("time-frequency"))], [30] * 28)

    def test_refusals(self):
        out = self.folder / "out.csv"
        alone = self.write("ecg.edf", edf(WALK[:1], 20))
        self.assert_refused(cli("analyse", alone, "--write-impacts", out), 1, "ecg.edf", "no accelerometer")
        self.assert_refused(cli("analyse", self.walk, "--write-rr", self.walk), 1, "is an input")
        self.assert_refused(cli("analyse", self.walk, "--write-rr", out, "--write-gait", out), 1, "share")
        self.assert_refused(cli("analyse", self.walk, "--write-clean-ecg", out, "--low-pass", 200), 1, "250 Hz")
        self.assert_refused(cli("analyse", self.walk, "--write-clean-ecg", out, "--mains", 55), 2, "--mains")
        self.assert_refused(cli("analyse", self.walk, "--mains", 50), 2, "--write-clean-ecg")
        self.assert_refused(cli("analyse", self.walk, "--activity-model", alone), 1, "not an activity model")
        self.assert_refused(cli("train-activity", self.walk, "-o", out), 1, "walk.edf", "no trial")
        self.assert_refused(cli("train-activity", self.walk, "--features", "smell"), 2, "smell")
        self.assert_refused(cli("train-activity", self.walk, "--classifier", "svm"), 2, "svm")
        self.assert_refused(cli("train-activity", self.walk, "--features", "posture", "--classifier", "cnn"),
                            2, "posture")
        self.assert_refused(cli("analyse", self.walk, "--reference", "hands"), 2, "hands")
        self.write("walk.csv", b"from_s,to_s,label\n0,40,flying\n")
        self.assert_refused(cli("train-activity", self.walk, "--labels", self.folder), 1, "walk.csv", "flying")
        self.assertFalse(out.exists())

    def test_a_trained_model_is_used(self):
        def height(time):
            return 1 + 0.3 * math.sin(2 * math.pi * 1.8 * time) * (time < 200)

        files = [self.write(f"{name}.edf", edf([WALK[1], ("Accel Y", "g", 50, height), WALK[3]], 400)) for name in "ab"]
        for name in "ab":
            self.write(f"{name}.csv", b"from_s,to_s,label\n0,200,running\n200,400,sitting\n")
        model = self.folder / "odd.model"
        training = self.json("train-activity", *files, "--labels", self.folder, "-o", model)
        self.assertEqual((training["confusion"]["running"]["running"], training["recall_percent"]["lying"]), (36, None))
        self.assertEqual(self.json("analyse", self.walk, "--activity-model", model)["activity"][0]["label"], "running")
        self.assertRegex(self.output("train-activity", *files, "--labels", self.folder), r"sitting +0 +36 .* 100.0 %")

        network = self.json("train-activity", *files, "--labels", self.folder, "-o", model,
                            "--features", "cepstrum", "--classifier", "cnn")
        self.assertEqual((training["classifier"], network["classifier"], network["features"], network.keys()),
                         ("forest", "cnn", "cepstrum", training.keys()))
        self.assertEqual(network["confusion"], training["confusion"])
        self.assertEqual(self.json("analyse", self.walk, "--activity-model", model)["activity"][0]["label"], "running")

    def test_names_can_tell_people_apart_and_transitions_are_no_class(self):
        names = ("lab-1-a", "lab-1_b", "lab-2-a")
        for name in names:
            self.write(f"{name}.csv", b"from_s,to_s,label\n0,2,stand_to_sit\n2,20,sitting\n20,22,sit_to_stand\n"
                                      b"22,45,walking\n45,60,upstairs\n")
        files = [self.write(f"{name}.edf", edf(WALK[1:], 60)) for name in names]
        training = self.json("train-activity", *files, "--labels", self.folder, "--person-parts", 2)
        self.assertEqual((training["people"], sum(training["confusion"]["sitting"].values())), (2, 3))
        self.assertIn("stairs have no class, so 3 stretches on them were left out", training["warnings"])

    def test_training_tells_what_the_reader_repaired(self):
        self.write("cut.csv", b"from_s,to_s,label\n0,25,sitting\n25,55,walking\n")
        cut = self.write("cut.edf", edf(WALK, 60)[:-100])
        notes = self.json("info", cut)["warnings"]
        self.assertTrue(notes)
        warnings = self.json("train-activity", cut, "--labels", self.folder)["warnings"]
        for note in notes:
            self.assertIn(f"cut.edf: {note}", warnings)

    def test_the_feet_give_contacts_phases_and_a_reference(self):
        def foot(name, delay):
            """It lands once a second, 0.4 s after its toes have left."""
            def upward(time):
                phase = round((time - delay) % 1, 3)
                return 3 if phase == 0 else 1 if phase < 0.4 else 1 + 10 * (phase - 0.4) if phase < 0.6 else 1.5

            return [(f"{name} foot {axis}", "g", 100, upward if axis == "Y" else lambda time: 0) for axis in "XYZ"]

        self.assertIsNone(self.json("analyse", self.walk)["legs"])
        self.assert_refused(cli("analyse", self.walk, "--reference", "feet"), 1, "a sensor on each foot")
        self.assert_refused(cli("analyse", self.walk, "--write-contacts", self.folder / "x"), 1, "no sensor on a foot")
        no_chest = self.write("no-chest.edf", edf(WALK[:1] + foot("Left", 0.25) + foot("Right", 0.75), 40))
        self.output("export", no_chest, "--steps", "-o", self.folder / "steps.csv")
        self.assertEqual([float(row["time_s"]) for row in rows(self.folder / "steps.csv") if row["method"] == "feet"],
                         self.json("analyse", no_chest)["reference"]["step_times_s"])
        self.walk = self.write("feet.edf", edf(WALK + foot("Left", 0.25) + foot("Right", 0.75), 40))
        self.assert_refused(cli("analyse", self.walk, "--write-angles", self.folder / "x"), 1, "no sensor on a thigh")
        for options, source, steps in (((), "accelerometer", 36), (("--reference", "feet"), "feet", 40),
                                       (("--reference", "feet", "--live"), "feet", 40)):
            result = self.json("analyse", self.walk, "--from", 10, "--to", 30, *options)
            self.assertEqual((result["reference_source"], result["reference"]["steps"]), (source, steps))
        left, [phases] = result["legs"]["left"], result["legs"]["phases"]
        self.assertEqual((len(left["contact_times_s"]), left["unknown"], left["median_thigh_deg"]), (20, [], None))
        self.assertAlmostEqual(left["contact_times_s"][0], 10.25, delta=0.011)
        self.assertAlmostEqual(left["toe_off_times_s"][0], 10.85, delta=0.021)
        self.assertEqual((phases["right"]["stride_time_s"], phases["symmetry_percent"]["step_time"]), (1, 0))
        self.assertAlmostEqual(phases["left"]["double_support_time_s"], 0.2, delta=0.041)
        contact = rows(self.written("contacts", "--from", 10))[1]
        self.assertEqual((contact["foot"], contact["step_time_s"]), ("right", "0.500"))
        self.assertEqual(rows(self.written("phases"))[0]["left_mean"], "1.000")
        self.assertRegex(self.output("analyse", self.walk), r"Stride time +1.000 s +0.0 % +1.000 s")


unittest.main()
