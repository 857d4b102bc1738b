"""Real files of other programs."""
import csv
import shlex
import unittest

from programs import SHARED, ProgramTest, cli, skip_without_shared

SAMPLES = SHARED / "format-samples"


class Samples(ProgramTest):
    def ecg_of(self, name):
        self.output("export", SAMPLES / name, "-o", self.folder / "out.csv", "--force")
        with open(self.folder / "out.csv") as file:
            return [float(row["ecg_mv"]) for row in csv.DictReader(file)]

    def test_every_sample_opens_as_expected(self):
        with open(SAMPLES / "expected.csv") as file:
            rows = list(csv.DictReader(file))
        self.assertGreater(len(rows), 20)
        for row in rows:
            with self.subTest(row["file"]):
                info = self.json("info", SAMPLES / row["file"], *shlex.split(row["options"]))
                self.assertAlmostEqual(info["ecg"]["rate_hz"] / float(row["ecg_rate_hz"]), 1, delta=0.002)
                self.assertEqual(info["ecg"]["samples"], int(row["ecg_samples"]))
                self.assertEqual(info["accelerometer"] is not None, row["has_accelerometer"] == "yes")

    def test_values_come_out_in_millivolts(self):
        for name, first in (("wfdb/100s.hea", -0.145), ("wfdb/test01_00s.hea", 0.1), ("wfdb/3000003_0003.hea", -0.172),
                            ("attys/k2.tsv", -0.13), ("opensignals/SampleECG.txt", -0.047),
                            ("polar-sensor-logger/Polar_H10_55354125_20210516_080846_ECG.txt", -0.085)):
            self.assertAlmostEqual(self.ecg_of(name)[0], first, places=3, msg=name)
        pairs = zip(self.ecg_of("opensignals/supine_1min.txt"), self.ecg_of("edf-plus-c/supine_1min.edf"), strict=True)
        self.assertLess(max(abs(text - edf) for text, edf in pairs), 0.002)

    def test_files_without_an_ecg_say_so(self):
        paths = [*SAMPLES.glob("*/no-ecg/*"), *SAMPLES.glob("polar-sensor-logger/*[RC].txt")]
        self.assertEqual(len(paths), 5)
        for path in paths:
            self.assert_refused(cli("info", path), 1, path.name, "ECG")


skip_without_shared()
unittest.main()
