#include "core/files/export.h"
#include "core/signal/error.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

#include <rapidcheck/catch.h>

namespace ecgait::test {
namespace {

Recording withEverything() {
    Recording recording{
        .ecg = withGap({sampled(Hertz(130.05), {0s, 40s}, [](double time) { return 2.0 * sine(1.3, time); })},
                       {20s, 23.5s}),
        .acceleration = {
            accelerometer(Hertz(26.01), {0s, 39s}, [](double time) { return 1.0 + 0.3 * sine(2.0, time); })}};
    recording.markers = {{1s, {}, "=cmd|' /C calc'!A0"},
                         {2s, 3s, "trial: \"not\" one, <b>; é"},
                         {2s, {}, "Ein sehr langer Text über Gürtel, Schweiß und Laufbänder, der weitergeht"}};
    recording.trials = {{{5s, 15s}, "+Walk: slowly", 4.5, 2.0, 95.0, "walking", 18.0, false},
                        {{25s, 30s}, "Run", {}, {}, {}, "", {}, true}};
    recording.subject = {"@S 01", 44.0, "female", 61.5, 170.0, 88.0, "secret"};
    recording.isSimulated = true;
    return recording;
}

void checkSameSignal(const Signal& found, const Signal& wanted, double tolerance) {
    REQUIRE(found.size() == wanted.size());
    for (std::size_t i = 0; i < found.size(); ++i) {
        REQUIRE(found[i].size() == wanted[i].size());
        CHECK(found[i].unit == wanted[i].unit);
        CHECK(found[i].start.count() == near(wanted[i].start.count(), 0.004));
        CHECK(found[i].end().count() == near(wanted[i].end().count(), 0.004));
        CHECK(largestDifference(found[i].values, wanted[i].values) <= tolerance);
    }
}

} // namespace

TEST_CASE("every export opens again with its samples, gaps, trials and markers") {
    const std::string name = GENERATE("out.edf", "out.BDF", "out.hea", "out.csv");
    CAPTURE(name);
    const Scratch folder;
    const Recording recording = withEverything();
    CHECK(exportRecording(recording, folder / name).empty());
    const Recording found = openRecording(folder / name);
    checkSameSignal(found.ecg, recording.ecg, 0.00051);
    checkSameSignal(found.acceleration, recording.acceleration, 0.0001);
    CHECK(found.markers == recording.markers);
    CHECK(found.trials == recording.trials);
    CHECK(found.isSimulated);
    CHECK(found.subject == Subject{.code = "@S 01"});
    CHECK(found.notes.empty());
    for (const auto& file : filesOfExport(folder / name)) {
        CHECK_THAT(contentsOf(file), !Contains("secret") && !Contains("female"));
    }

    CHECK_THROWS_WITH(exportRecording(recording, folder / name), Contains("exists already"));
    exportRecording(recording, folder / name,
                    {.span = TimeSpan{4s, 19s}, .withPersonalDetails = true, .mayReplace = true});
    const Recording part = openRecording(folder / name);
    CHECK(part.subject == recording.subject);
    CHECK(part.duration().count() == near(15.0, 0.05));
    REQUIRE(part.trials.size() == 1);
    CHECK(part.trials[0].span.start.count() == near(1.0, 0.01));
}

TEST_CASE("no cell of a CSV export starts a formula") {
    const Scratch folder;
    exportRecording(withEverything(), folder / "out.csv");
    CHECK_THAT(contentsOf(folder / "out.events.csv"),
               Contains(",\"'=cmd") && Contains(",\"'+Walk") && Contains("\"\"not\"\""));
}

TEST_CASE("an export that is stopped leaves nothing behind") {
    const Scratch folder;
    const std::stop_source stop;
    const ExportOptions options{.progress = [&](double) { stop.request_stop(); }, .stop = stop.get_token()};
    CHECK_THROWS_AS(
        exportRecording(simulate(4.5, 200s).recording, folder / GENERATE("a.edf", "a.hea", "a.csv"), options),
        Cancelled);
    CHECK(folder.fileCount() == 0);
}

TEST_CASE("more annotations than records are all kept") {
    Recording recording = simulate(4.5, 10s).recording;
    for (int i = 0; i < 200; ++i) {
        recording.markers.push_back({Seconds(i / 32.0), {}, std::to_string(i)});
    }
    const Scratch folder;
    exportRecording(recording, folder / "a.edf");
    CHECK(openRecording(folder / "a.edf").markers.size() == 200);
}

TEST_CASE("any rate, offset and gap survive every format") {
    rc::prop("round trip", [] {
        const Hertz rate(*rc::gen::inRange(10'000, 60'000) / 100.0);
        const bool inCounts = *rc::gen::arbitrary<bool>();
        const double offset = *rc::gen::inRange(-300, 300) * (inCounts ? 100.0 : 1.0);
        SampleBlock ecg = sampled(rate, {0s, 3s}, [&](double time) {
            return offset + std::round(900.0 * noiseAt(time)) / (inCounts ? 1.0 : 1000.0);
        });
        ecg.unit = inCounts ? Unit::Counts : Unit::Millivolts;
        const Recording recording{.ecg = withGap({ecg}, {1s, Seconds(*rc::gen::inRange(105, 200) / 100.0)})};
        const Scratch folder;
        const auto path = folder / *rc::gen::element("a.edf", "a.bdf", "a.hea", "a.csv");
        exportRecording(recording, path);
        const Signal found = openRecording(path).ecg;
        RC_ASSERT(found.size() == 2U);
        for (std::size_t i = 0; i < 2; ++i) {
            RC_ASSERT(found[i].size() == recording.ecg[i].size() && found[i].unit == ecg.unit);
            RC_ASSERT(abs(found[i].end() - recording.ecg[i].end()) < Seconds(1e-3));
            RC_ASSERT(largestDifference(found[i].values, recording.ecg[i].values) < 1e-4);
        }
    });
}

TEST_CASE("events that a spreadsheet has saved are read, and a row that is not says so") {
    const Scratch folder;
    exportRecording(withEverything(), folder / "out.csv");
    folder.write("out.events.csv",
                 "Text;Kind;start_s;end_s;speed_kmh\r\nWalk;Trial;5;15,5;4,5\r\n;;;;\r\n"
                 "Odd;trail;1;2;\r\nFast;trial;20;30;quick\r\n'=1;marker;3;3;\r\nsimulatd;fact;0;0\r\n");
    const Recording found = openRecording(folder / "out.csv");
    CHECK(found.trials == std::vector<Trial>{{{5s, 15.5s}, "Walk", 4.5}});
    CHECK(found.markers == std::vector<Marker>{{3s, {}, "=1"}});
    CHECK_THAT(notesOf(found), Contains("line 4") && Contains("trail") && Contains("line 5") && Contains("quick") &&
                                   Contains("simulatd"));
}

TEST_CASE("a range keeps the treadmill's speed at its start, and a format that cannot hold it says so") {
    const Scratch folder;
    Recording recording = withEverything();
    recording.treadmill = {{0s, 2.0}, {3s, 4.5}, {10s, 7.2}};
    exportRecording(recording, folder / "out.csv", {.span = TimeSpan{5s, 19s}});
    const std::vector<TreadmillSetting> found = openRecording(folder / "out.csv").treadmill;
    REQUIRE(found.size() == 2);
    CHECK(found[0].kmh == 4.5);
    CHECK(found[0].time.count() == near(0.0, 0.01));
    CHECK_THAT(exportRecording(recording, folder / "out.edf").at(0), Contains("treadmill"));
}

TEST_CASE("a WFDB export keeps its start, and its trials whatever the header's line ends") {
    const Scratch folder;
    Recording recording = withEverything();
    recording.start = StartTime{1772373909.25, std::nullopt};
    exportRecording(recording, folder / "out.hea");
    std::string header = contentsOf(folder / "out.hea");
    std::ranges::replace(header, '\n', GENERATE('\n', '\r'));
    const Recording found = openRecording(folder.write("out.hea", header));
    CHECK(found.start.value().iso() == "2026-03-01T14:05:09.250");
    CHECK(found.trials == recording.trials);
    CHECK(found.isSimulated);
    CHECK_THAT(notesOf(openRecording(folder / "out.hea", {.rate = Hertz(200.0), .accelerationFile = "other.csv"})),
               Contains("read at 200 Hz") && Contains("--acc-file was ignored"));
}

TEST_CASE("every export keeps its start to the millisecond, and its markers in their places") {
    const std::string name = GENERATE("out.edf", "out.bdf", "out.hea", "out.csv");
    const Scratch folder;
    Recording recording = withEverything();
    recording.start = StartTime{1772370309.25, 3600};
    recording.trials[0].span.start = 1.5s;
    exportRecording(recording, folder / name, {.span = TimeSpan{1.5s, 19s}});
    const Recording found = openRecording(folder / name);
    CAPTURE(name);
    CHECK(found.start.value().onTheWall() == near(1772373910.75, 0.008));
    CHECK(found.start->zoneOffset == (name == "out.csv" ? std::optional(3600) : std::nullopt));
    CHECK(found.markers.at(0).time.count() == near(0.5, 0.008));
    CHECK(found.trials.at(0).span.start.count() == near(0.0, name == "out.csv" ? 0.008 : 1e-6));
}

TEST_CASE("a CSV export keeps single lost samples at a round rate") {
    SampleBlock ecg = sampled(Hertz(100.0), {0s, 10s}, noiseAt);
    for (std::size_t i = 25; i < ecg.size(); i += 50) {
        ecg.values[i] = NAN;
    }
    const Scratch folder;
    exportRecording({.ecg = splitAtMissing(ecg)}, folder / "out.csv");
    checkSameSignal(openRecording(folder / "out.csv").ecg, splitAtMissing(ecg), 1e-6);
}

TEST_CASE("no two exports share a file") {
    const Scratch folder;
    const Recording first = simulate(4.5, 5s).recording;
    exportRecording(first, folder / "Müller.hea");
    exportRecording(simulate(9.0, 5s).recording, folder / "Möller.hea");
    checkSameSignal(openRecording(folder / "Müller.hea").ecg, first.ecg, 0.00051);
    CHECK_THROWS_WITH(exportRecording(first, folder / "a.acc.csv"), Contains("another export"));
}

TEST_CASE("a clock that jumps does not fill the disk") {
    const std::string name = GENERATE("out.edf", "out.hea");
    const Scratch folder;
    Recording recording{.ecg = {sampled(Hertz(100.0), {0s, 30s}, noiseAt), sampled(Hertz(100.0), {0s, 30s}, noiseAt)}};
    recording.ecg[1].start = 30 * 24h;
    CHECK_THROWS_WITH(exportRecording(recording, folder / name), Contains("hours of gaps") && Contains("CSV"));
    CHECK(folder.fileCount() == 0);
    CHECK(exportRecording(recording, folder / "out.csv").empty());
    recording.ecg[1].start = 2h;
    CHECK_THAT(exportRecording(recording, folder / name).at(0), Contains("2.0 hours of gaps"));
}

} // namespace ecgait::test
