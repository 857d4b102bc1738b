"""Files in the layouts that users bring. Each must give the values that are written in it."""
import csv
import json
import shlex
import unittest

from programs import SHARED, ProgramTest, cli, skip_without_shared

FILES = SHARED / "user-files"
# What the first samples of each file are, in mV or counts.
FIRST = {
    "apple-english-decimal-comma.csv": (0.130647, 0.134084), "apple-german.csv": (0.130667, 0.134083),
    "apple-english-decimal-comma-fraction.csv": (0.130667, 0.134076), "apple-japanese.csv": (0.130647, 0.134084),
    "2024_03_05-10_15_00_ECG.csv": (2054, 2052), "withings-signal.csv": (0.111, 0.088),
    "biopac-sec.txt": (0.0930824, 0.0670236), "biopac-millisec.txt": (0.0930824, 0.0670236),
    "labchart.txt": (0.09308, 0.06702), "labchart-three-blocks.txt": (-0.008771906, -0.07769377),
    "openbci-burst-stamps.txt": (40.1237, 40.0897), "arduino-monitor-stamps-leadoff.txt": (526, 521),
    "arduino-leadoff.txt": (526, 521), "arduino-plotter-labels.txt": (526, 521), "arduino-millis-1khz.csv": (532, 533),
    "atm-sample-interval.csv": (0.13, 0.12), "polar-packet-per-row.csv": (77, 62),
    "polar-ecg-and-hr-rows.csv": (77, 62), "serial-studio.csv": (531, 526), "table.csv.gz": (0.1291, 0.0951),
    "matlab-row.csv": (0.1291, 0.0951), "date-month-first.csv": (1.273, 1.256), "one-column.xlsx": (51, 73),
    "edf-rate-channel-first.edf": (0.106, 0.071), "openbci.bdf": (40.10554, 40.07119), "multi.hea": (0.108, 0.108),
    "brainvision.vhdr": (0.108, 0.108), "matlab-variables.mat": (0.1204547, 0.0397192),
    "minimal.xdf": (192, 12), "narrow-r-tall-t.csv": (-0.062, -0.061), "rest-broad-beats.csv": (-0.003, -0.019),
    "rest-noisy-start.csv": (0.86, -1.201), "rest-polar-lines.csv": (0.182, 0.269),
}


class UserFiles(ProgramTest):
    def test_every_file_opens_as_expected(self):
        with open(FILES / "expected.csv") as file:
            rows = list(csv.DictReader(file))
        self.assertGreater(len(rows), 30)
        for row in rows:
            with self.subTest(row["file"]):
                arguments = (row["file"], *shlex.split(row["options"]))
                info = self.info(*arguments)
                self.assertAlmostEqual(info["ecg"]["rate_hz"] / float(row["ecg_rate_hz"]), 1, delta=0.001)
                self.assertEqual((info["ecg"]["samples"], info["ecg"]["unit"]), (int(row["ecg_samples"]), row["unit"]))
                if row["duration_s"]:
                    self.assertAlmostEqual(info["duration_s"], float(row["duration_s"]), delta=0.02)
                done = cli("export", *arguments, "-o", self.folder / "out.csv", "--force", cwd=FILES)
                self.assertEqual(done.returncode, 0, done.stderr)
                lines = (self.folder / "out.csv").read_text().splitlines()[1:3]
                for line, wanted in zip(lines, FIRST[row["file"]], strict=True):
                    self.assertAlmostEqual(float(line.split(",")[1]), wanted, delta=1e-5 * abs(wanted))

    def info(self, *arguments):
        done = cli("info", "--json", *arguments, cwd=FILES)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def test_gaps_are_where_the_files_have_them(self):
        for arguments, gaps in ((("arduino-leadoff.txt", "--rate", 250), [10, 11]),
                                (("arduino-monitor-stamps-leadoff.txt",), [10, 11]),
                                (("arduino-millis-1khz.csv",), []), (("polar-ecg-and-hr-rows.csv",), []),
                                (("labchart-three-blocks.txt", "--ecg-channel", "Flow"),
                                 [83.62, 776.27, 855.59, 1225.72])):
            found = [time for gap in self.info(*arguments)["gaps"] for time in (gap["start_s"], gap["end_s"])]
            self.assertEqual(len(found), len(gaps), arguments)
            for time, wanted in zip(found, gaps):
                self.assertAlmostEqual(time, wanted, delta=0.02, msg=arguments)

    def test_a_date_that_could_be_either_way_round_is_not_guessed(self):
        info = self.info("date-month-first.csv")
        self.assertIsNone(info["start"])
        self.assertIn("--date-order", " ".join(info["warnings"]))
        self.assertEqual(self.info("date-month-first.csv", "--date-order", "mdy")["start"], "2024-03-05T10:15:00.000")

    def test_what_goes_with_the_ecg_is_read_too(self):
        zephyr = self.info("2024_03_05-10_15_00_ECG.csv")
        self.assertEqual((zephyr["accelerometer"]["rate_hz"], zephyr["start"]), (100, "2024-03-05T10:15:00.000"))
        self.assertEqual(len(self.info("minimal.xdf", "--ecg-column", 1)["markers"]), 9)
        self.assertEqual(self.info("labchart-three-blocks.txt", "--ecg-column", 2)["markers"][0]["text"],
                         "Normal Tidal Breathing")
        self.assertIn("4 voltages", " ".join(self.info("openbci.bdf")["warnings"]))

    def test_streams_keep_their_order_when_a_clock_starts_anew(self):
        info = self.info("clock_resets.xdf", "--ecg-column", 1)
        self.assertEqual((info["ecg"]["samples"], len(info["markers"])), (27815, 175))
        self.assertLess(max(marker["time_s"] for marker in info["markers"]), info["duration_s"])
        self.assertLess(info["duration_s"], 600)


skip_without_shared()
unittest.main()
