"""A table's description: each part can be seen and overruled, and no mix of dialects gives other samples."""
import gzip
import json
import random
import unittest

from programs import ProgramTest, cli, walking_ecg

RATE = 250
MICROVOLTS = [round(1000 * walking_ecg(i / RATE) + 40 * random.Random(i).random(), 1) for i in range(6 * RATE)]


def written(choose):
    """One table of MICROVOLTS, as some device or spreadsheet would save it. Returns it with its options."""
    separator, mark = choose([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), (" ", "."), ("|", "."),
                              (",", ",")])
    quote = '"' if separator == mark else choose(["", "", '"'])
    unit, scale, decimals = choose([("uV", 1, 1), ("µV", 1, 1), ("mV", 1e-3, 4), ("V", 1e-6, 7)])
    style = choose(["plain", "plain", "grouped", "exponent"])
    clock = choose(["s", "ms", "day", "date", None])

    def number(value, places, grouped=False):
        text = f"{value:{',' if grouped else ''}.{places}f}"
        return text.translate(str.maketrans(".,", mark + ("." if mark == "," else ",")))

    def sample(value):
        if style == "exponent":
            return f"{value * scale:.6E}".replace(".", mark)
        return number(value * scale, decimals, style == "grouped" and (separator != "," or quote != ""))

    def stamp(i):
        of_day = f"10:15:{i // RATE:02}{mark}{i % RATE * 4:03}"
        return {"s": number(i / RATE, 3), "ms": str(4 * i), "day": of_day, "date": f"2024-03-15T{of_day}"}[clock]

    has_counter = choose([False, True])
    names = ([f"time_{clock}" if clock in ("s", "ms") else "time"] * bool(clock) + [f"ecg_{unit}"]
             + ["seq"] * has_counter)
    rows = [[stamp(i)] if clock else [] for i in range(len(MICROVOLTS))]
    for i, (row, value) in enumerate(zip(rows, MICROVOLTS)):
        row += [sample(value)] + [f"{i % 100:02}"] * has_counter
    lines = choose([[], ["# Walk 3, belt B"], ["Subject 12", ""]])
    lines += [separator.join(quote + cell + quote for cell in row) for row in [names, *rows]]
    ending = choose(["\n", "\r\n", "\r"])
    content = (ending.join(lines) + ending).encode(choose(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return choose([bytes, bytes, gzip.compress])(content), [] if clock else ["--rate", RATE]


class TableGuess(ProgramTest):
    def samples(self, path, *options):
        self.output("export", path, *options, "-o", self.folder / "out.csv", "--force")
        return [float(line.split(",")[1]) for line in (self.folder / "out.csv").read_text().splitlines()[1:]]

    def test_dialects_give_the_same_samples_or_a_refusal(self):
        refused = 0
        for seed in range(150):
            content, options = written(random.Random(seed).choice)
            path = self.write("table.csv", content)
            with self.subTest(seed=seed, start=content[:150]):
                if (done := cli("info", path, *options, "--json")).returncode != 0:
                    self.assert_refused(done, 1, "table.csv")
                    refused += 1
                    continue
                for found, wanted in zip(self.samples(path, *options), MICROVOLTS, strict=True):
                    self.assertAlmostEqual(found, wanted / 1000, delta=1e-5)
        self.assertLess(refused, 8)

    def test_the_guess_is_shown_as_the_options_that_give_it(self):
        rows = "".join(f"{4 * i};{value}\n".replace(".", ",") for i, value in enumerate(MICROVOLTS))
        path = self.write("a.csv", f"Gehen\nZeit (ms);EKG (µV)\n{rows}".encode("cp1252"))
        table = self.json("info", path)["table"]
        self.assertEqual(table, {"encoding": "Windows-1252", "separator": "semicolon", "decimal": "comma",
                                 "first_row": "3", "layout": "plain", "column_formats": "1=ms;2=comma",
                                 "names": ["Zeit (ms)", "EKG (µV)"]})
        self.assertIn("--separator semicolon", self.output("info", path))
        options = [word for key, value in table.items() if key != "names"
                   for word in (f"--{key.replace('_', '-')}", value)]
        self.assertEqual(self.samples(path, *options), self.samples(path))

    def test_each_part_can_be_overruled(self):
        rate = ("--rate", RATE)
        self.assertEqual(self.samples(self.write("a.csv", b"ecg\n" + b"1.141\n2.500\n" * 9), *rate, "--decimal",
                                      "comma")[:2],
                         [1141, 2500])
        pairs = self.write("b.csv", b"498,25\n497,75\n" * 9)
        self.assertEqual(self.samples(pairs, *rate, "--separator", "none")[:2], [498.25, 497.75])
        self.assertEqual(self.samples(pairs, *rate, "--separator", "comma", "--ecg-column", 2)[:2], [25, 75])
        self.assertEqual(self.samples(pairs, *rate, "--first-row", 2, "--column-formats", "2=text")[:2], [497, 498])
        self.assertEqual(self.samples(pairs, *rate, "--layout", "packets")[:3], [498, 25, 497])
        ticks = self.write("c.csv", "".join(f"{i},{i % 7}\n" for i in range(50)).encode())
        self.assertEqual(self.json("info", ticks, "--column-formats", "1=ms")["ecg"]["rate_hz"], 1000)
        japanese = self.write("d.csv", ("時間,心電図\n"
                                        + "".join(f"{i / RATE},{i % 7}\n" for i in range(50))).encode("sjis"))
        self.assertEqual(self.json("info", japanese, "--encoding", "Shift_JIS")["table"]["names"], ["時間", "心電図"])

    def test_a_cell_that_contradicts_its_column_is_an_error_with_its_line(self):
        rows = [f"{4 * i};{value}" for i, value in enumerate(MICROVOLTS * 3)]
        rows[4000] = "16000;12,5"
        path = self.write("a.csv", "\n".join(["time_ms;ecg_uv", *rows, ""]).encode())
        self.assert_refused(cli("analyse", path), 1, "4002", "12,5")

    def test_json_is_not_joined_or_timed_by_guesswork(self):
        leads = json.dumps({"fs": RATE, "leads": [{"lead": name, "ecg": MICROVOLTS} for name in ("I", "II")]})
        self.assert_refused(cli("analyse", self.write("a.json", leads.encode())), 1, "leads or recordings")
        filtered = json.dumps({"ecg": MICROVOLTS, "rate": RATE, "notch_frequency": 50})
        self.assertEqual(self.json("info", self.write("b.json", filtered.encode()))["ecg"]["rate_hz"], RATE)

    def test_no_part_of_a_date_is_taken_for_the_ecg(self):
        for form in ("2024-03-15 10:15:{:06.3f} +0100 CET", "Fri Mar 15 10:15:{:06.3f} 2024",
                     "24-03-15 10:15:{:06.3f}"):
            rows = "".join(f"{form.format(i / RATE)},{value}\n" for i, value in enumerate(MICROVOLTS))
            path = self.write("a.csv", f"time,ecg_uv\n{rows}".encode())
            self.assertAlmostEqual(self.samples(path, "--rate", RATE)[9], MICROVOLTS[9] / 1000, delta=1e-5)
            self.assertIn((self.json("info", path, "--rate", RATE)["start"] or "")[:4], ("", "2024"))

    def test_rows_that_are_passed_over_leave_the_names_and_a_pattern_settles_the_date(self):
        rows = "".join(f"04/03/2025 10:00:{i / RATE:06.3f},{value}\n" for i, value in enumerate(MICROVOLTS))
        path = self.write("a.csv", f"time,ecg_uv\n{rows}".encode())
        self.assertAlmostEqual(self.samples(path, "--first-row", 12)[0], MICROVOLTS[10] / 1000, delta=1e-5)
        self.assertEqual(self.json("info", path, "--column-formats", "1=%d/%m/%Y %T.%f")["start"],
                         "2025-03-04T10:00:00.000")
        self.assert_refused(cli("analyse", path, "--column-formats", "1=%Y-%m-%d %T"), 1, "fits no cell")

    def test_stated_gains_starts_and_markers_are_used(self):
        rows = "".join(f"{round(value / 5)},{'go' * (250 <= i < 260)}\n" for i, value in enumerate(MICROVOLTS))
        for titles in ("Gain: 10 mm/mV\n# Gain: 200 adu/mV\n# Amplifier gain: 1000\n"
                       "# Date: 24.03.2025\n# Time: 14:07:40",
                       "Resolution: 5 uV/bit\n# startTime: 1742825260000"):
            path = self.write("a.csv", f"# {titles}\n# Sample rate: 250 Hz\necg,marker\n{rows}".encode())
            self.assertAlmostEqual(self.samples(path)[96], MICROVOLTS[96] / 1000, delta=0.003)
            info = self.json("info", path)
            self.assertEqual((info["start"][:19], info["markers"]),
                             ("2025-03-24T14:07:40", [{"time_s": 1, "duration_s": 0, "text": "go"}]))
        pressure = json.dumps({"fs": RATE, "unit": "mmHg", "values": MICROVOLTS})
        self.assert_refused(cli("analyse", self.write("a.json", pressure.encode())), 1, "no channel")

    def test_other_columns_give_no_false_rate_start_or_markers(self):
        rows = "".join(f"{i / RATE},{1_200_000_000 + 4000 * i},{value},,{2 + i * i % 5}\n"
                       + f"{(i + 0.5) / RATE},,,70,{'9' if i == 500 else ''}\n" * (i % 5 == 0)
                       for i, value in enumerate(MICROVOLTS))
        info = self.json("info", self.write("a.csv", f"time_s,timestamp_us,ecg_uv,hr,trigger\n{rows}".encode()))
        self.assertEqual((info["ecg"]["rate_hz"], info["start"], info["markers"]), (RATE, None, []))
        rows = "".join(f"{i / RATE},{value},,\n" + f"{(i + 0.5) / RATE},,70,{'go' * (i == 500)}\n" * (i % 5 == 0)
                       for i, value in enumerate(MICROVOLTS))
        info = self.json("info", self.write("b.csv", f"time_s,ecg_uv,hr,marker\n{rows}".encode()))
        self.assertEqual((info["ecg"]["rate_hz"], info["markers"]),
                         (RATE, [{"time_s": 2.004, "duration_s": 0, "text": "go"}]))

    def test_counters_show_lost_samples(self):
        title = "%OpenBCI Raw EXG Data\n%Sample Rate = 200 Hz\nSample Index, EXG Channel 0, EXG Channel 1\n"
        for head, number in (("# Sample rate: 200 Hz\nseq,ecg,other\n", lambda i: i % 256),
                             (title, lambda i: 100 + i // 2 % 100), (title, lambda i: (i % 201 + 1) // 2)):
            lost = range(403, 413) if number(0) == number(201) else range(402, 412)
            rows = "".join(f"{number(i)},{value},0\n" for i, value in enumerate(MICROVOLTS) if i not in lost)
            info = self.json("info", self.write("a.txt", (head + rows).encode()), "--ecg-column", 2)
            self.assertEqual((info["duration_s"], info["ecg"]["samples"]), (7.5, 1490), head)

    def test_an_accelerometers_packets_may_hold_triples(self):
        ecg = self.write("a.csv", ("time_ms,ecg_uv\n" + "".join(
            f"{7000 + 4 * i},{value}\n" for i, value in enumerate(MICROVOLTS))).encode())
        packets = [(7000 + 20 * (first + 35), [[(first + i) ** 2 % 70, 1000, 0] for i in range(36)])
                   for first in range(0, 288, 36)]
        for text in ("time_ms,acc\n" + "".join(f'{stamp},"{axes}"\n' for stamp, axes in packets),
                     "".join(json.dumps({"time_ms": stamp, "acc": axes}) + "\n" for stamp, axes in packets)):
            self.samples(ecg, "--acc-file", self.write("b.txt", text.encode()), "--acc-unit", "mg")
            self.assertEqual((self.folder / "out.acc.csv").read_text().splitlines()[51], "1.000000,0.05,1,0")

    def test_formats_that_are_not_read_are_refused_by_name(self):
        for name, content, word in (("a.acq", b"\0\0\x2d\0" * 99, "AcqKnowledge"),
                                    ("a.parquet", b"PAR1\0\0", "Parquet"), ("a.hl7", b"\x0bMSH|^~\\&|1", "HL7"),
                                    ("a.fit", b"\x0e\x10\0\0\0\0\0\0.FIT\0\0", "FIT"),
                                    ("a.xml", b'<AnnotatedECG xmlns="urn:hl7-org:v3">', "HL7")):
            self.assert_refused(cli("analyse", self.write(name, content)), 1, word)


unittest.main()
