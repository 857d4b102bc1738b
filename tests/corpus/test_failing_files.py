"""Files that were once misread or refused. Each must give the values that are written in it."""
import csv
import json
import shlex
import unittest

from programs import SHARED, ProgramTest, cli, skip_without_shared

FILES = SHARED / "failing-files"
RUN = (0.5055, 0.1006)
WHOLE_RUN = (0.505, 0.1)
WALK = (-1.06775, -1.19045)
POLAR = (-1.042, -1.144)
# The first samples, in mV or counts, as a reader of bytes finds them.
FIRST = {
    "lsl-packets-stamped-on-arrival.xdf": POLAR, "packet-stamp-ecg.csv": POLAR,
    "2024_03_15-10_15_00_ECG.csv": (1888, 1868), "openbci-many-lost-packets.txt": WALK,
    "openbci-stray-rows.txt": (-1.06844, -1.20104), "openbci-accel-channels.txt": WALK,
    "lepu-one-line.txt": (-421 / 405, -460 / 405), "lsl-accelerometer-without-unit.xdf": POLAR,
    "biopac-recording-on.txt": WALK, "health-auto-export-mcv.json": (-1.06847, -1.17339),
    "physionet-version-4.mat": (810, 785), "polar-recorder-ECG.jsonl": (-1042, -1144),
    "lsl-no-nominal-rate.xdf": (-1.06844, -1.20104), "withings-over-a-year.csv": (-1.068, -1.2),
    "brainvision-renamed.vhdr": (-1.0684, -1.1749),
    "opensignals.h5": tuple((counts / 2**16 - 0.5) * 3 / 1.019 for counts in (24840, 24366)),
    "shirt-ECG_I.wav": (1193, 1172), "unisens.xml": (-1.068, -1.201), "numpy-vector.npy": WALK,
    "matlab-beside-a-table.mat": (505.53, 100.59), "matlab-beside-a-string.mat": (505.53, 100.59),
    "matlab-7.3-beside-an-enum.mat": (505.53, 100.59), "vamp.ahdr": WHOLE_RUN, "mk-gap.vhdr": WHOLE_RUN,
    "date1904.xlsx": RUN, "shared-case.xlsx": RUN, "multi.hea": WHOLE_RUN, "lsl-noisy-clock.xdf": RUN,
    "lsl-damaged-middle.xdf": RUN, "lsl-numbered-markers.xdf": RUN, "lsl-empty-first-stream.xdf": RUN,
    "lsl-restarted-stream.xdf": RUN, "grouped-thousands-late.csv": (-0.014, -0.013),
    "two-named-columns.csv": (497, 498),
    "times-cut-to-minutes.csv": (-0.0721, -0.0678), "labelled-ecg.txt": (497, 498),
    "wrist-before-chest.edf": (32443 * 26.47 / 32767, 32387 * 26.47 / 32767),
}
REFUSED = {"cut-vectorized.vhdr": "DataPoints", "bad-crc.tar.gz": "damaged", "blood-pressure.csv": "mmHg"}
WITHINGS = "withings-over-a-year.csv"


class FailingFiles(ProgramTest):
    def info(self, *arguments):
        done = cli("info", "--json", *arguments, cwd=FILES)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def samples(self, *arguments):
        done = cli("export", *arguments, "-o", self.folder / "out.csv", "--force", cwd=FILES)
        self.assertEqual(done.returncode, 0, done.stderr)
        return [float(line.split(",")[1]) for line in (self.folder / "out.csv").read_text().splitlines()[1:]]

    def assert_near(self, found, wanted, delta):
        for each, other in zip(found, wanted, strict=True):
            self.assertAlmostEqual(each, other, delta=delta)

    def assert_gaps(self, info, wanted):
        self.assert_near([time for gap in info["gaps"] for time in (gap["start_s"], gap["end_s"])], wanted, 0.02)

    def test_every_file_gives_its_values_or_a_refusal_with_the_cause(self):
        with open(FILES / "expected.csv") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual({row["file"] for row in rows}, {*FIRST, *REFUSED, "continued-in-another-unit.ecgait"})
        for row in (row for row in rows if row["file"] in FIRST):
            with self.subTest(name := row["file"]):
                arguments = (name, *shlex.split(row["options"]),
                             *(("--part", "2024-03-15") if name == WITHINGS else ()))
                info = self.info(*arguments)
                self.assertAlmostEqual(info["ecg"]["rate_hz"] / float(row["ecg_rate_hz"]), 1, delta=0.002)
                self.assertEqual(info["ecg"]["unit"], row["unit"])
                if row["ecg_samples"]:
                    self.assertEqual(info["ecg"]["samples"], int(row["ecg_samples"]) // (2 if name == WITHINGS else 1))
                if row["duration_s"]:
                    self.assertAlmostEqual(info["duration_s"], float(row["duration_s"]), delta=0.06)
                self.assert_near(self.samples(*arguments)[:2], FIRST[name], 1e-3 * abs(FIRST[name][0]))
        for name, cause in REFUSED.items():
            with self.subTest(name):
                self.assert_refused(cli("analyse", name, cwd=FILES), 1, cause)

    def test_a_packets_stamp_is_its_last_samples(self):
        for arguments in (("lsl-packets-stamped-on-arrival.xdf",),
                          ("packet-stamp-ecg.csv", "--acc-file", "packet-stamp-acc.csv")):
            info = self.info(*arguments)
            self.assertAlmostEqual(info["ecg"]["start_s"], info["accelerometer"]["start_s"], delta=0.03)
        markers = self.info("lsl-packets-stamped-on-arrival.xdf")["markers"]
        self.assert_near([marker["time_s"] for marker in markers], [5, 10], 0.1)

    def test_gaps_are_where_the_files_have_them(self):
        for arguments, gaps in ((("openbci-stray-rows.txt", "--ecg-column", 2), []), (("lsl-noisy-clock.xdf",), []),
                                (("mk-gap.vhdr",), [100, 300]), (("multi.hea",), [60, 65]),
                                (("lsl-restarted-stream.xdf",), [60, 65])):
            with self.subTest(arguments[0]):
                self.assert_gaps(self.info(*arguments), gaps)
        self.assertEqual(self.info("2024_03_15-10_15_00_ECG.csv")["accelerometer"]["samples"], 950)
        damaged = self.info("lsl-damaged-middle.xdf")
        self.assertEqual(len(damaged["gaps"]), 1)
        self.assertGreater(damaged["ecg"]["samples"], 27000)

    def test_stated_facts_are_used(self):
        for name, start in (("lsl-accelerometer-without-unit.xdf", "2024-03-15T10:15:00"),
                            ("biopac-recording-on.txt", "2024-03-15T10:15:00.634"),
                            ("date1904.xlsx", "2024-03-05T10:15"),
                            ("unisens.xml", "2024-03-15T10:15:00")):
            self.assertEqual(self.info(name)["start"][:len(start)], start)
        self.assertEqual(self.info("times-cut-to-minutes.csv", "--rate", 256)["start"][:16], "2024-03-15T10:15")
        self.assertEqual([marker["text"] for marker in self.info("mk-gap.vhdr")["markers"]], ["start", "end"])
        self.assertEqual([marker["text"] for marker in self.info("lsl-numbered-markers.xdf")["markers"]], ["1", "2"])
        self.assertAlmostEqual(self.samples("grouped-thousands-late.csv")[4112], 1.141)
        self.assert_refused(cli("analyse", WITHINGS, cwd=FILES), 1, "--part", "2022-11-15")

    def test_the_chests_accelerometer_is_read(self):
        for arguments, rate in ((("openbci-accel-channels.txt", "--ecg-column", 2), 200),
                                (("lsl-accelerometer-without-unit.xdf",), 50),
                                (("labelled-ecg.txt", "--acc-file", "labelled-acc.txt"), 50)):
            self.assertAlmostEqual(self.info(*arguments)["accelerometer"]["rate_hz"], rate, delta=0.1)
        both = self.info("wrist-before-chest.edf")
        self.assertIn("Chest", both["accelerometer"]["origin"])
        self.assertNotIn("Wrist Acc Y", " ".join(both["warnings"]).replace("not used", ""))

    def test_a_session_in_two_units_is_not_called_millivolts(self):
        info = self.info("continued-in-another-unit.ecgait")
        self.assertEqual((info["ecg"]["rate_hz"], info["ecg"]["unit"]), (256, "counts"))
        self.assertIn("unit", " ".join(info["warnings"]))


skip_without_shared()
unittest.main()
