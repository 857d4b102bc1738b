"""From a folder of recordings to tidy tables."""

import os
import unittest
from pathlib import Path
from unittest import mock

import mne
import pandas
from programs import WALK, ProgramTest, cli, edf

QUICK = ("--ensemble", "2")


class Study(ProgramTest):
    def setUp(self):
        super().setUp()
        self.enterContext(mock.patch.dict(os.environ, XDG_DATA_HOME=str(self.folder / "own")))
        self.data = self.folder / "data"
        for name, seconds in (("anna/walk.edf", 40), ("ben/walk.edf", 50), ("carl.edf", 60)):
            (self.data / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(self.data / name, edf(WALK, seconds))

    def tables(self, *arguments):
        done = cli("report", *arguments, "--tables", self.data / "tables", *QUICK)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.warnings = done.stderr
        return {path.stem: pandas.read_csv(path) for path in (self.data / "tables").iterdir()}

    def test_a_trial_that_is_made_keeps_the_columns_that_its_parts_agree_on(self):
        table = self.write("t.csv", b"recording,from_s,to_s,group,lap\n"
                                    b"data/carl.edf,0,30,y,1\ndata/carl.edf,30,60,y,2\n")
        for rule in ("whole", "bouts"):
            trials = self.tables(table, "--trials", rule)["trials"]
            self.assertEqual(list(trials.group), ["y"])
            self.assertNotIn("lap", trials)

    def test_a_row_with_times_keeps_the_stored_reference_and_two_seconds_are_none(self):
        for fixture in (Path(__file__).parents[2] / "fixtures").glob("annotations-1.*"):
            self.write(fixture.name, fixture.read_bytes())
        row = self.tables(self.write("t.csv", b"recording,from_s,to_s\nannotations-1.edf,1,5\n"))["trials"].iloc[0]
        self.assertEqual((row.reference_source, row.reference_steps), ("eye", 7))
        row = self.tables(self.folder / "annotations-1.edf", "--trials", "whole")["trials"].iloc[0]
        self.assertTrue(pandas.isna(row.reference_steps))

    def test_a_folder_counts_each_recording_once_and_lists_what_fails(self):
        self.output("export", self.data / "carl.edf", "--to", "30", "-o", self.data / "dora.hea")
        self.output("analyse", self.data / "carl.edf", "--write-gait", self.data / "gait.csv")
        self.write(self.data / "broken.edf", b"0       ")
        self.write(self.data / "README.md", b"Notes")
        for _ in range(2):  # the second run finds the first one's results in the folder
            tables = self.tables(self.data, self.data / "carl.edf", "-o", self.data / "report.csv")
            self.assertEqual(list(tables["trials"].file), ["anna/walk.edf", "ben/walk.edf", "carl.edf", "dora.hea"])
            self.assertEqual(list(tables["subjects"].subject), ["anna/walk", "ben/walk", "carl", "dora"])
            self.assertEqual([line.split(":")[2] for line in self.warnings.splitlines() if ".edf:" in line],
                             [" broken.edf"])
        described = {(row.table, row.column) for row in tables.pop("columns").itertuples() if row.meaning}
        self.assertEqual(described, {(name, column) for name, table in tables.items() for column in table})
        self.assertTrue(all(table.quality.notna().all() for table in tables.values()))
        figures = self.json("analyse", self.data / "carl.edf", "--trials", "whole", *QUICK)["trials"][0]["figures"]
        row = tables["trials"].iloc[2]
        self.assertEqual(figures, {key: None if pandas.isna(row[key]) else row[key] for key in figures})

    def test_own_columns_travel_and_personal_details_need_a_flag(self):
        self.write(self.data / "list.csv", "recording;from_s;to_s;trial;subject;speed_kmh;Visit;RPE;steps_per_min\n"
                   "anna/walk;0;20;walk;A;4,5;1;=9;1\nanna/walk;20;;walk;A;4,5;2;-1,5;2\n"
                   "ben/walk.edf;;;;B;;1;;\n".encode())
        self.write(self.data / "people.csv",
                   b"subject,group,mass_kg,Full name\nA,patient,60,Ann Lee\nB,control,80,Bo\nZ,,,\n")
        tables = self.tables(self.data, "-o", self.folder / "r.html", "--by", "GROUP")
        trials = tables["trials"].set_index(["subject", "trial"])
        self.assertEqual(list(trials.index), [("A", "walk"), ("A", "walk (2)"), ("B", "whole"), ("carl", "whole")])
        self.assertEqual(list(trials.loc["A"].end_s), [20, 40])
        self.assertEqual(list(trials.loc["A"].RPE), ["'=9", "-1.5"])
        self.assertEqual(list(trials.loc["A"].own_steps_per_min), [1, 2])
        self.assertAlmostEqual(trials.loc["A"].energy_kcal_per_min.iloc[0], 11 * 60 / 200, places=2)
        for name in ("steps", "beats"):
            self.assertEqual(set(tables[name].query("subject == 'A' and time_s > 20").Visit), {2})
        self.assertEqual(list(tables["subjects"]), ["subject", "files", "trials", "quality", "group"])
        self.assertIn('"Z"', self.warnings)
        self.assertIn("<h2>group: patient</h2>", (self.folder / "r.html").read_text())
        for path in [*(self.data / "tables").iterdir(), self.folder / "r.html"]:
            self.assertNotIn("Ann Lee", path.read_text())
        anna = self.tables(self.data, "--personal")["subjects"].iloc[0]
        self.assertEqual((anna.mass_kg, anna["Full name"]), (60, "Ann Lee"))

    def test_personal_columns_are_known_however_they_are_spelt(self):
        names = ["FullName", "DateOfBirth", "patientname", "Participant", "Vorname", "mobile", "bodyweight",
                 "age_at_trial", "profile_name"]
        self.write(self.data / "people.csv",
                   f"subject,shoe,trial_name,{','.join(names)}\ncarl,a,b{',x' * 9}\n".encode())
        self.assertEqual(list(self.tables(self.data)["subjects"])[4:], ["shoe", "trial_name"])

    def test_times_under_other_names_do_not_mean_the_whole_recording(self):
        for heading, cells in (("Start (s),End (s)", "0,20"), ("onset,offset", "0,20"), ("t_start,t_end", "0,20"),
                               ("from_s,end_time", "0,20"), ("from_s,length_s", "0,20"), ("from_s,to_s", "0,n/a")):
            table = self.write(self.data / "list.csv", f"recording,{heading},steps\ncarl,{cells},36\n".encode())
            self.assert_refused(cli("report", table, "-o", self.folder / "r.csv"), 1, "to_s")

    def test_made_trials_keep_their_subject_and_take_no_count_of_other_times(self):
        table = self.write(self.data / "list.csv", b"recording,from_s,to_s,subject,steps\n"
                           b"carl,0,30,A,\ncarl,30,60,B,\nben/walk.edf,,,,90\n")
        trials = self.tables(table, "--trials", "last:20")["trials"]
        self.assertEqual(list(trials.subject), ["A", "B", "ben/walk"])
        self.assertEqual(list(trials.reference_steps), [36, 36, 36])

    def test_two_recordings_cannot_share_a_file_of_steps(self):
        done = cli("report", self.data, "-o", self.folder / "r.csv", "--reference", f"file:{self.folder}/{{}}.txt")
        self.assert_refused(done, 1, "same file of steps")

    def test_the_report_honours_each_reference(self):
        for name in ("walk", "carl"):
            self.write(f"{name}.txt", "".join(f"{step / 2}\n" for step in range(1, 120)).encode())
        table = self.write(self.data / "list.csv", b"recording,from_s,to_s,steps\ncarl,10,40,50\n")
        for reference, source, steps in (("eye", "eye", 50), ("accelerometer", "accelerometer", 54),
                                         (f"file:{self.folder}/{{}}.txt", "file", 60), ("none", "none", 0)):
            row = self.tables(table, "--reference", reference)["trials"].fillna(0).iloc[0]
            self.assertEqual((row.reference_source, row.reference_steps), (source, steps))
        self.assert_refused(cli("report", self.data, "--tables", self.folder / "t", "--reference",
                                self.folder / "carl.txt"), 1, "{}")
        legs = self.folder / "legs.ecgait"
        self.output("record", "--source", "demo:legs", "--speed", "200", "--seconds", "30", "-o", legs)
        self.assertEqual(self.tables(legs, "--reference", "feet")["trials"].reference_steps[0],
                         self.json("analyse", legs, "--reference", "feet")["reference"]["steps"])

    def test_tables_replace_nothing_of_the_users(self):
        table = self.write(self.data / "trials.csv", b"recording,from_s,to_s\ncarl,0,30\n")
        self.assert_refused(cli("report", table, "--tables", self.data, "--force"), 1, "is an input")
        self.assert_refused(cli("report", self.data / "carl.edf", "--tables", self.data), 1, "exists already")
        self.assert_refused(cli("report", self.data), 2, "--tables")
        misnamed = self.write(self.data / "times.csv", b"recording,start,end\ncarl,0,30\n")
        self.assert_refused(cli("report", misnamed, "--tables", self.folder / "t"), 1, "from_s")

    def test_mne_cuts_epochs_by_a_trials_whole_name(self):
        name = "Walking uphill at a comfortable speed with the hands on the rail, second visit"
        protocol = self.write("long.csv", f'name,seconds,change_s,speed_kmh\n"{name}",12,2,4.5\n'.encode())
        session = self.folder / "s.ecgait"
        self.output("record", "--source", "demo", "--speed", "200", "--protocol", protocol, "-o", session)
        for ending, read in (("edf", mne.io.read_raw_edf), ("bdf", mne.io.read_raw_bdf)):
            self.output("export", session, "-o", self.folder / f"s.{ending}")
            raw = read(self.folder / f"s.{ending}", verbose="error")
            (annotation,) = [each for each in raw.annotations if each["description"] == name]
            self.assertAlmostEqual(annotation["duration"], 12)
            events, names = mne.events_from_annotations(raw, verbose="error")
            epochs = mne.Epochs(raw, events, names, 0, 11, None, event_repeated="merge", verbose="error")
            self.assertEqual(len(epochs[name].get_data()), 1)
            self.assertEqual([trial["name"] for trial in self.json("info", self.folder / f"s.{ending}")["trials"]],
                             [name])


if __name__ == "__main__":
    unittest.main()
