"""Archives, workbooks, MATLAB files, XDF, BrainVision and WFDB records in segments, all made here."""
import bz2
import csv
import gzip
import io
import lzma
import struct
import tarfile
import time
import unittest
import wave
import zipfile
from pathlib import Path

import h5py
import numpy
import scipy.io

from programs import WALK, ProgramTest, cli, edf, walking_ecg

MICROVOLTS = [round(1000 * walking_ecg(i / 250)) for i in range(3000)]
TABLE = ("time_s,ecg_uv\n" + "".join(f"{i / 250},{value}\n" for i, value in enumerate(MICROVOLTS))).encode()


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def workbook(sheets, strings, styles="<styleSheet/>"):
    names = "".join(f'<sheet name="{name}" r:id="r{i}"/>' for i, name in enumerate(sheets))
    links = "".join(f'<Relationship Id="r{i}" Target="worksheets/{i}.xml"/>' for i in range(len(sheets)))
    return zipped({"xl/workbook.xml": f"<workbook><sheets>{names}</sheets></workbook>",
                   "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
                   "xl/sharedStrings.xml": f"<sst>{strings}</sst>", "xl/styles.xml": styles,
                   **{f"xl/worksheets/{i}.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
                      for i, rows in enumerate(sheets.values())}})


def sheet(*rows):
    """A pair is a number and its style."""
    def cell(value):
        return (f'<c t="inlineStr"><is><t>{value}</t></is></c>' if isinstance(value, str)
                else '<c s="{1}"><v>{0}</v></c>'.format(*value if isinstance(value, tuple) else (value, 0)))
    return "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)


def xdf_chunk(tag, stream, content):
    return struct.pack("<BIHI", 4, len(content) + 6, tag, stream) + content


def xdf_header(stream, name, kind, rate, form, channels):
    described = "".join(f"<channel><label>{label}</label><unit>{unit}</unit></channel>" for label, unit in channels)
    return xdf_chunk(2, stream, (
        f"<info><name>{name}</name><type>{kind}</type><channel_count>{len(channels)}</channel_count>"
        f"<nominal_srate>{rate}</nominal_srate><channel_format>{form}</channel_format>"
        f"<desc><channels>{described}</channels></desc></info>").encode())


def xdf_samples(stream, start, samples):
    return xdf_chunk(3, stream, struct.pack("<BIBd", 4, len(samples), 8, start) + b"\0".join(samples))


class Containers(ProgramTest):
    def assert_ecg(self, path, *options, times=None):
        self.output("export", path, *options, "-o", self.folder / "out.csv", "--force")
        self.assertEqual((self.folder / "out.csv").read_text()[:14], "time_s,ecg_mv\n")
        found = numpy.loadtxt(self.folder / "out.csv", delimiter=",", skiprows=1)
        numpy.testing.assert_allclose(found[:, 1] * 1000, MICROVOLTS, atol=0.01)
        numpy.testing.assert_allclose(found[:, 0], numpy.arange(3000) / 250 if times is None else times, atol=1e-3)

    def test_a_compressed_file_reads_as_it_would_unpacked(self):
        packed = io.BytesIO()
        with tarfile.open(fileobj=packed, mode="w:gz") as archive:
            archive.add(self.write("a.csv", TABLE), "day 1/a.csv")
        for content in (gzip.compress(TABLE), gzip.compress(TABLE[:999]) + gzip.compress(TABLE[999:]),
                        bz2.compress(TABLE), lzma.compress(TABLE), packed.getvalue(), gzip.compress(edf(WALK, 12)),
                        zipped({"Gürtel.csv": TABLE, "__MACOSX/._Gürtel.csv": TABLE, "README.txt": "Hello"})):
            self.assert_ecg(self.write("packed", content))

    def test_the_files_of_one_recording_find_each_other_in_an_archive(self):
        for name in ("w.hea", "w.csv"):
            files = self.output("export", self.write("w.edf", edf(WALK, 12)), "-o", self.folder / name).splitlines()
            packed = self.write("w.zip", zipped({f"study/{Path(file).name}": Path(file).read_bytes()
                                                 for file in files}))
            self.assert_ecg(packed)
            self.assertEqual(self.json("info", packed)["accelerometer"]["samples"], 600)

    def test_one_of_several_recordings_must_be_named(self):
        packed = self.write("a.zip", zipped({"s1/Müller.csv": TABLE, "s2/other.csv": TABLE[:9000]}))
        self.assert_refused(cli("info", packed), 1, "--part", "s1/Müller.csv", "s2/other.csv")
        self.assert_refused(cli("info", packed, "--part", "third.csv"), 1, "third.csv", "s2/other.csv")
        self.assert_ecg(packed, "--part", "Müller.csv")

    def test_a_name_in_an_archive_is_no_path(self):
        (self.folder / "inner").mkdir()
        self.write("r.dat", struct.pack("<3000h", *MICROVOLTS))
        self.assert_refused(cli("info", self.write("r.zip", zipped({"r.hea": "r 1 250\nr.dat 16 1000 16 0 0 0 0 II"}))),
                            1, "not in the archive")
        self.output("info", self.write("inner/a.zip", zipped({"../escaped.csv": TABLE})))
        self.assertEqual(sorted(path.name for path in self.folder.rglob("*")), ["a.zip", "inner", "r.dat", "r.zip"])

    def test_a_damaged_or_oversized_archive_is_refused_quickly(self):
        stored = bytearray(gzip.compress(TABLE, compresslevel=0))
        stored[stored.index(b"0.004")] = ord("9")
        self.assert_refused(cli("info", self.write("changed.gz", stored)), 1, "checksum")
        self.assert_refused(cli("info", self.write("cut.gz", gzip.compress(TABLE)[:4000])), 1, "cut off")
        self.assert_refused(cli("info", self.write("twice.zip", zipped({"a.gz": gzip.compress(TABLE)}))), 1, "unpack")
        huge = self.write("huge.gz", gzip.compress(b"0\n" * 2 ** 22) * 300)
        before = time.monotonic()
        self.assert_refused(cli("info", huge), 1, "limit")
        self.assertLess(time.monotonic() - before, 30)

    def test_a_workbook_of_trials_or_stages_is_read_as_it_is_shown(self):
        styles = ('<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-407]dd\\.mm\\.yyyy"/><numFmt '
                  'numFmtId="165" formatCode="[Red]0.0 &quot;km/h&quot;"/></numFmts><cellXfs>'
                  + "".join(f'<xf numFmtId="{each}"/>' for each in (0, 164, 165, 45, 9)) + "</cellXfs></styleSheet>")
        self.write("w.edf", edf(WALK, 40))
        names = ["recording", "from_s", "to_s", "speed_kmh", "day", "remark"]
        table = self.write("t.xlsx", workbook({"About": sheet(["Visit 1"]), "Trials": sheet(
            names, ["w", 5, 35.125, ("4.5999999999999996", 2), (45366, 1), 'a "b", c'])}, "", styles))
        self.output("report", table, "-o", self.folder / "r.csv")
        row = next(csv.DictReader((self.folder / "r.csv").read_text().splitlines()))
        self.assertEqual([row[name] for name in names[3:]], ["4.6", "2024-03-15", 'a "b", c'])
        self.assertAlmostEqual(float(row["end_s"]), 35.125, delta=0.03)

        def record(*rows):
            stages = self.write("p.xlsx", workbook({"A": sheet(["seconds", "incline_percent"], *rows)}, "", styles))
            return cli("record", "--source", "demo", "--speed", 200, "--protocol", stages, "-o",
                       self.folder / "a.ecgait")

        self.assert_refused(record([(30 / 86400, 3), 2]), 1, "00:00:30")
        self.assert_refused(record(["3 ms", 2]), 1, "3 ms")
        self.assertEqual(record(["[s]", "%"], ["3 s", (0.02, 4)]).returncode, 0)
        trial, = self.json("info", self.folder / "a.ecgait")["trials"]
        self.assertEqual((trial["end_s"] - trial["start_s"], trial["incline_percent"]), (3, 2))

    def test_labels_may_be_in_a_workbook(self):
        def windows(name, content):
            labels = self.write(name, content)
            found = self.json("train-activity", *files, "--labels", self.folder)["confusion"]
            labels.unlink()
            return found

        files = [self.write(f"{name}.edf", edf(WALK, 200)) for name in "ab"]
        table = b"from_s,to_s,label\n0,100,running\n100,200,sitting\n"
        self.write("b.csv", table)
        book = workbook({"A": sheet(["from_s", "to_s", "label"], [0, 100, "running"], [100, 200, "sitting"])}, "")
        self.assertEqual(windows("a.xlsx", book), windows("a.csv", table))

    def test_a_workbook_gives_its_sheet_of_samples(self):
        rows = ('<row r="1"><c r="A1" t="inlineStr"><is><t>Time</t></is></c><c r="C1" t="s"><v>1</v></c></row>'
                + "".join(f'<row><c><v>{45356.5 + i / 250 / 86400}</v></c><c r="C{i + 2}"><f>x</f><v>{value}</v></c>'
                          "</row>" for i, value in enumerate(MICROVOLTS)))
        strings = "<si><t>Notes</t></si><si><r><t>ECG</t></r><r><t> [µV]</t></r></si>"
        path = self.write("a.xlsx", workbook({"About": '<row><c t="s"><v>0</v></c></row>', "Walk": rows}, strings))
        self.assert_ecg(path)
        self.assertEqual(self.json("info", path)["start"], "2024-03-05T12:00:00.000")
        path = self.write("b.xlsx", workbook({"Run": rows, "Walk": rows}, strings))
        self.assert_refused(cli("info", path), 1, "--part", '"Run", "Walk"')
        self.assert_ecg(path, "--part", "walk")

    def test_matlab_variables_are_columns(self):
        values, times, path = numpy.array(MICROVOLTS), numpy.arange(3000) / 250, self.folder / "a.mat"
        for variables in ({"ecg_uv": values.astype("int16"), "Fs": 250, "peaks": numpy.arange(40)},
                          {"walk": {"signal": values[:, None] / 1000, "sampling_rate": 250.0, "unit": "mV"}},
                          {"ecg_uv": values, "t": times}, {"ecg": values, "fs": 250, "ecg_unit": "uV"},
                          {"ecg": values, "fs": 250, "units": "mV", "gain": 1000},
                          {"ecg": 4 * values, "fs": 250, "units": "V", "gain": 2.5e-7},
                          {"ecg_uv": values, "t": 739680.5 + times / 86400},
                          {"data": numpy.c_[times % 1, values], "labels": ["RSP", "ECG"], "units": ["V ", "uV"],
                           "isi": 4, "isi_units": "ms"}):
            scipy.io.savemat(path, variables, do_compression=True)
            self.assert_ecg(path)
        scipy.io.savemat(path, {"fs": 250, "ecg": values}, do_compression=True)
        self.assert_refused(cli("info", self.write("sum.mat", path.read_bytes()[:-4] + b"????")), 1, "damaged")
        scipy.io.savemat(path, {"ecg": numpy.zeros(10 ** 7)}, do_compression=True)
        self.assert_refused(cli("info", path), 1, "limit")
        scipy.io.savemat(path, {"ecg": numpy.array([times, values])})
        self.assert_ecg(path, "--ecg-unit", "uV")
        self.assert_refused(cli("info", self.write("cut.mat", path.read_bytes()[:9000])), 1, "cut off")

    def test_a_matlab_structure_may_also_hold_a_string(self):
        def element(kind, content):
            return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)

        def array(kind, length, name, content):
            return element(14, element(6, struct.pack("<II", kind, 0)) + element(5, struct.pack("<2i", length, 1))
                           + element(1, name) + content)

        def numbers(*values):
            return array(6, len(values), b"", element(9, numpy.array(values, "<f8").tobytes()))

        string = element(14, element(6, struct.pack("<II", 17, 0)) + element(1, b"") + element(1, b"MCOS")
                         + element(1, b"string")
                         + array(13, 6, b"", element(6, struct.pack("<6I", 0xDD000000, 2, 1, 1, 1, 1))))
        names = b"".join(name.ljust(8, b"\0") for name in (b"name", b"ecg_uv", b"fs"))
        record = array(2, 1, b"walk", struct.pack("<HHi", 5, 4, 8) + element(1, names) + string
                       + numbers(*MICROVOLTS) + numbers(250))
        header = b"MATLAB 5.0 MAT-file".ljust(116) + struct.pack("<Q", 128 + len(record)) + b"\0\1IM"
        self.assert_ecg(self.write("a.mat", header + record + array(9, 9000, b"", element(2, bytes(9000)))))

    def test_opensignals_hdf5_may_hold_two_devices_and_is_refused_if_damaged(self):
        with h5py.File(self.folder / "a.h5", "w") as file:
            for address, sensor, counts in (("00:07:80:00:00:01", "EDA", 99), ("00:07:80:00:00:02", "ECG", 49152)):
                device = file.create_group(address)
                device.attrs.update({"device": "biosignalsplux", "date": "2025-3-4", "time": "9:5:7.42",
                                     "sampling rate": 500, "resolution": [16]})
                device["raw/nSeq"] = numpy.arange(3000, dtype="u2")[:, None]
                device["raw/channel_1"] = numpy.full((3000, 1), counts, "u2")
                device["raw/channel_1"].attrs.update({"sensor": sensor, "label": "CH1"})
        self.output("export", self.folder / "a.h5", "-o", self.folder / "out.csv")
        found = numpy.loadtxt(self.folder / "out.csv", delimiter=",", skiprows=1)
        numpy.testing.assert_allclose(found, [(i / 500, 0.75 / 1.019) for i in range(3000)], atol=1e-5)
        # A text that is said to be gigabytes long makes the library read beyond its memory.
        damaged = (self.folder / "a.h5").read_bytes().replace(b"\x08" + bytes(7) + b"9:5:7.42",
                                                              b"\x08\0\0\x47" + bytes(4) + b"9:5:7.42")
        self.assert_refused(cli("info", self.write("b.h5", damaged)), 1, "damaged")

    def test_a_wav_file_that_was_never_closed_is_read_to_its_end(self):
        with wave.open(str(self.folder / "a.wav"), "wb") as file:
            file.setparams((1, 2, 250, 0, "NONE", ""))
            file.writeframes(struct.pack("<3000h", *MICROVOLTS))
        whole = (self.folder / "a.wav").read_bytes()
        path = self.write("ecg.wav", whole[:4] + struct.pack("<I", 36) + whole[8:40] + bytes(4) + whole[44:])
        self.assert_ecg(path, "--ecg-unit", "uV")
        self.assertIn("read to its end", self.json("info", path)["warnings"][0])

    def test_xdf_streams_meet_on_the_recorders_clock(self):
        content = (b"XDF:" + xdf_header(1, "Belt", "ECG", 250, "float32", [("", "microvolts")])
                   + xdf_header(2, "ECG belt", "Accelerometer", 50, "int16", [("", "mg")] * 3)
                   + xdf_header(3, "Cues", "Markers", 0, "string", [("", "")])
                   + xdf_chunk(4, 1, struct.pack("<dd", 1000, -900))
                   + xdf_samples(1, 1000, [struct.pack("<f", value) for value in MICROVOLTS[:1000]])
                   + xdf_samples(2, 101, [struct.pack("<3h", 0, 1000, 0)] * 500)
                   + xdf_samples(3, 102.5, [b"\1\2Go"])
                   + xdf_samples(1, 1006, [struct.pack("<f", value) for value in MICROVOLTS[1000:]]))
        path = self.write("a.xdf", content)
        self.assert_ecg(path, times=[i / 250 + 2 * (i >= 1000) for i in range(3000)])
        info = self.json("info", path)
        self.assertEqual((info["accelerometer"]["start_s"], info["accelerometer"]["rate_hz"]), (1, 50))
        self.assertEqual(info["markers"], [{"time_s": 2.5, "duration_s": 0, "text": "Go"}])
        info = self.json("info", self.write("cut.xdf", content[:-100]))
        self.assertEqual(info["ecg"]["samples"], 1000)
        self.assertIn("cut off", info["warnings"][0])

    def test_xdf_takes_the_accelerometer_of_the_ecgs_own_belt(self):
        ecg = xdf_samples(1, 100, [struct.pack("<f", value) for value in MICROVOLTS])
        for names in (["Verity arm", "Chest"], ["Empatica E4", "Polar A acc"], ["Polar B", "Polar A"]):
            content = b"XDF:" + xdf_header(1, "Polar A", "ECG", 250, "float32", [("", "uV")]) + ecg
            for number, name in enumerate(names, 2):
                content += (xdf_header(number, name, "Accelerometer", 50, "int16", [("", "milliG")] * 3)
                            + xdf_samples(number, 100, [struct.pack("<3h", 0, 1000, 0)] * 100 * number))
            self.assertEqual(self.json("info", self.write("a.xdf", content))["accelerometer"]["samples"], 300, names)

    def test_xdf_goes_on_after_damage_and_restarts(self):
        samples = [struct.pack("<f", value) for value in MICROVOLTS]
        header = xdf_header(1, "ECG", "signal", 250, "float32", [("", "uV")])
        unstamped = xdf_chunk(3, 1, struct.pack("<BIB", 4, 500, 0) + b"\0".join(samples[1000:1500]))
        self.assert_ecg(self.write("a.xdf", b"XDF:" + header + xdf_samples(1, 100, samples[:1000])
                                   + xdf_samples(1, 1e300, samples[:9]) + unstamped
                                   + xdf_samples(1, 108, samples[1500:])),
                        times=[i / 250 + 2 * (i >= 1000) for i in range(3000)])
        self.assert_ecg(self.write("b.xdf", b"XDF:" + header + xdf_samples(1, 100 + 995 / 250, samples[995:])
                                   + xdf_header(2, "ECG", "signal", 250, "float32", [("", "uV")])
                                   + xdf_samples(2, 100, samples[:1000])))

    def test_xdf_numbers_are_markers_by_their_streams_name_or_type(self):
        ecg = (b"XDF:" + xdf_header(1, "Belt", "ECG", 250, "float32", [("", "uV")])
               + xdf_samples(1, 100, [struct.pack("<f", value) for value in MICROVOLTS]))
        for name, kind, rate, codes in (("ECG triggers", "", 0, [11]), ("Box", "Markers", 10, [11, 11, 0, 0])):
            path = self.write("a.xdf", ecg + xdf_header(2, name, kind, rate, "int16", [("", "")])
                              + xdf_samples(2, 105, [struct.pack("<h", code) for code in codes]))
            self.assertEqual(self.json("info", path)["markers"], [{"time_s": 5, "duration_s": 0, "text": "11"}])

    def test_numpy_records_and_unisens_as_text_give_their_values(self):
        numpy.save(self.folder / "a.npy", numpy.rec.fromarrays([numpy.arange(3000) / 250, MICROVOLTS],
                                                               dtype=[("time_s", "<f8"), ("ecg_uv", ">i2")]))
        self.assert_ecg(self.folder / "a.npy")
        self.write("ecg.csv", "".join(f"{2 * value + 9}\n" for value in MICROVOLTS).encode())
        self.write("marker.csv", b"320;M;start\n")
        path = self.write("unisens.xml", b'<unisens duration="20"><signalEntry id="ecg.csv" baseline="9" unit="uV" '
                          b'lsbValue="0.5" contentClass="ecg" sampleRate="250"><csvFileFormat separator=";"/>'
                          b'<channel name="I"/></signalEntry><eventEntry id="marker.csv" sampleRate="64">'
                          b'<csvFileFormat separator=";"/></eventEntry></unisens>')
        self.assert_ecg(path)
        info = self.json("info", path)
        self.assertEqual(info["markers"], [{"time_s": 5, "duration_s": 0, "text": "start"}])
        self.assertIn("12 of 20 s", info["warnings"][0])

    def test_brainvision_keeps_its_pauses_and_markers(self):
        self.write("a.vmrk", b"Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n"
                             b"Mk1=New Segment,,1,1,0,20240305101500000000\n"
                             b"Mk2=New Segment,,1001,1,0,20240305101510000000\nMk3=Comment,Go\\1 now,1251,1,0\n")
        both = numpy.array([numpy.zeros(3000), numpy.array(MICROVOLTS) * 2])
        for order, form, samples in (("MULTIPLEXED", "INT_16", both.T.astype("<i2")),
                                     ("VECTORIZED", "IEEE_FLOAT_32", both.astype("<f4"))):
            self.write("a.eeg", samples.tobytes())
            path = self.write("a.vhdr", (
                "Brain Vision Data Exchange Header File Version 1.0\r\nDataFile=a.eeg\r\nMarkerFile=$b.vmrk\r\n"
                f"DataFormat=BINARY\r\nDataOrientation={order}\r\nNumberOfChannels=2\r\nSamplingInterval=4000\r\n"
                f"BinaryFormat={form}\r\nCh1=Cz,,0.1\r\nCh2=ECG,,0.5,µV\r\n[Coordinates]\r\nCh2=0,0,0\r\n"
            ).encode("cp1252"))
            self.assert_ecg(path, times=[i / 250 + 6 * (i >= 1000) for i in range(3000)])
        info = self.json("info", path)
        self.assertEqual((info["start"], info["markers"]),
                         ("2024-03-05T10:15:00.000", [{"time_s": 11, "duration_s": 0, "text": "Go, now"}]))
        self.write("a.eeg", samples.tobytes()[:8800])
        self.assert_refused(cli("info", path), 1, "cut off")
        self.assert_refused(cli("info", self.folder / "a.eeg"), 1, ".vhdr")
        self.assert_refused(cli("analyse", path, "--write-rr", self.folder / "a.eeg", "--force"), 1, "is an input")

    def test_sensors_on_the_legs_are_found_in_containers(self):
        self.write("a.eeg", numpy.tile(numpy.array([0, 1000, 0, 77], "<i2"), 500).tobytes())
        vision = self.write("a.vhdr", (
            "Brain Vision Data Exchange Header File Version 1.0\nDataFile=a.eeg\nDataFormat=BINARY\n"
            "NumberOfChannels=4\nSamplingInterval=20000\nBinaryFormat=INT_16\nCh1=LFoot_X,,1,mg\nCh2=LFoot_Y,,1,mg\n"
            "Ch3=LFoot_Z,,1,mg\nCh4=R heel,,1,µV\n").encode())
        xdf = self.write("a.xdf", b"XDF:" + xdf_header(1, "Left foot", "Accelerometer", 50, "int16", [("", "mg")] * 3)
                         + xdf_header(2, "Right insole", "Pressure", 50, "int16", [("heel", "kPa")])
                         + xdf_samples(1, 100, [struct.pack("<3h", 0, 1000, 0)] * 500)
                         + xdf_samples(2, 100, [struct.pack("<h", 77)] * 500))
        scipy.io.savemat(self.folder / "a.mat", {"fs": 50, "leftFoot": numpy.tile([0, 9.80665, 0], (500, 1)),
                                                 "right_heel": numpy.full(500, 77)})
        plain = self.write("a.txt", b"0 1 0 77\n" * 500)
        for arguments in ([vision], [xdf], [self.folder / "a.mat"],
                          [plain, "--rate=50", "--leg-columns", "left-foot=1,2,3", "--pressure-columns=right-foot=4"]):
            info = self.json("info", *arguments)
            self.assertEqual((info["ecg"], info["accelerometer"], list(info["legs"])),
                             (None, None, ["left-foot", "right-foot"]))
            self.assertEqual(info["legs"]["right-foot"]["pressure"][0]["rate_hz"], 50)
            self.assertRegex(self.output("info", *arguments), "Left foot +500 samples at 50 Hz in g")
            self.output("export", *arguments, "-o", self.folder / "out.csv", "--force")
            self.assertEqual((self.folder / "out.csv").read_text().splitlines()[2], "0.020000,0,1,0")
            self.assertEqual((self.folder / "out.right-pressure.csv").read_text().splitlines()[2], "0.020000,77")
        for wrong in ("chest=1,2,3", "left-foot=1,2", "left-foot=1,2,x"):
            self.assert_refused(cli("info", plain, "--leg-columns", wrong), 2, "left-foot=5,6,7", wrong)

    def test_wfdb_segments_may_differ_in_their_signals_and_gains(self):
        self.write("layout.hea", b"layout 2 250 0\n~ 0 1/mmHg 16 0 0 0 0 ABP\n~ 0 1/mV 16 0 0 0 0 II\n")
        self.write("one.hea", b"one 1 250 1000\none.dat 16 1000/mV 16 0 0 0 0 II\n")
        self.write("one.dat", struct.pack("<1000h", *MICROVOLTS[:1000]))
        self.write("two.hea", b"two 2 250 2000\ntwo.dat 16 1/mmHg 16 0 0 0 0 ABP\ntwo.dat 16 2000/mV 16 0 0 0 0 II\n")
        self.write("two.dat", b"".join(struct.pack("<2h", 90, 2 * value) for value in MICROVOLTS[1000:]))
        path = self.write("all.hea", b"all/4 2 250 3500\nlayout 0\none 1000\n~ 500\ntwo 2000\n")
        self.assert_ecg(path, times=[i / 250 + 2 * (i >= 1000) for i in range(3000)])
        self.assert_refused(cli("analyse", path, "--write-rr", self.folder / "two.dat", "--force"), 1, "is an input")
        (self.folder / "one.hea").unlink()
        self.assert_refused(cli("info", path), 1, "segment one")
        self.assert_refused(cli("analyse", path, "--write-rr", self.folder / "two.dat", "--force"), 1, "is an input")


unittest.main()
