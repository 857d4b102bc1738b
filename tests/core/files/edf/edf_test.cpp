#include "core/signal/error.h"
#include "tests/support/edf_file.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

#include <rapidcheck/catch.h>

namespace ecgait::test {
namespace {

using namespace std::string_literals;

EdfFile smallEcg() { return {.signals = {{"ECG", "mV", 2, {1000, -2000, 3000, 4000, 5000, 6000}}}, .records = 3}; }

bool holdsSmallEcg(const Recording& recording) {
    return largestDifference(recording.ecg.at(0).values, std::vector<float>{1, -2, 3, 4, 5, 6}) < 1e-6;
}

std::string stamp(const std::string& onset) { return onset + "\x14\x14\0"s; }

} // namespace

TEST_CASE("EDF and BDF: an ECG, an accelerometer, or both") {
    Recording original = simulate(4.5, 4s).recording;
    const int missing = GENERATE(0, 1, 2);
    if (missing > 0) {
        (missing == 1 ? original.ecg : original.acceleration).clear();
    }
    EdfFile file = EdfFile::of(original);
    file.bdf = GENERATE(false, true);
    const Recording recording = read(file.bytes());
    CHECK(recording.format == (file.bdf ? "bdf" : "edf"));
    CHECK(recording.notes.empty());
    for (const auto track : {&Recording::ecg, &Recording::acceleration}) {
        REQUIRE((recording.*track).size() == (original.*track).size());
        for (const SampleBlock& run : recording.*track) {
            CHECK(run.rate == (original.*track)[0].rate);
            CHECK(largestDifference(run.values, (original.*track)[0].values) < 0.00051);
        }
    }
}

TEST_CASE("EDF: units become mV, and none means counts") {
    const auto [unit, first, kind] = GENERATE(table<std::string, float, Unit>({{"uV", 0.001F, Unit::Millivolts},
                                                                               {"\xB5V", 0.001F, Unit::Millivolts},
                                                                               {"V", 1000.0F, Unit::Millivolts},
                                                                               {"", 1.0F, Unit::Counts}}));
    EdfFile file = smallEcg();
    file.signals[0].unit = unit;
    const SampleBlock ecg = read(file.bytes()).ecg.at(0);
    CHECK(ecg.values[0] == Approx(first));
    CHECK(ecg.unit == kind);
}

TEST_CASE("EDF: lopsided and inverted ranges") {
    const EdfFile file{.signals = {{"ECG", "mV", 3, {0, 500, 1000}, "180", "170", "0", "1000"}}};
    CHECK(read(file.bytes()).ecg.at(0).values == std::vector<float>{180, 175, 170});
}

TEST_CASE("EDF+D: a pause between records is a gap (mne-python 13429)") {
    EdfFile file = smallEcg();
    file.reserved = "EDF+D";
    file.annotations = {stamp("+0.25"), stamp("+1.25"), stamp("+7.25")};
    const Recording recording = read(file.bytes());
    CHECK(recording.gaps() == std::vector<TimeSpan>{{2s, 7s}});
    CHECK(recording.duration() == 8s);
}

TEST_CASE("EDF: a file that is still being written (pyedflib 47)") {
    EdfFile file = smallEcg();
    file.promisedRecords = GENERATE("-1", "0");
    const Recording recording = read(file.bytes() + "x");
    CHECK(holdsSmallEcg(recording));
    CHECK_THAT(notesOf(recording), Contains("still being written"));
}

TEST_CASE("EDF: a file longer than its header implies (pyedflib 17)") {
    const Recording recording = read(smallEcg().bytes() + "12345");
    CHECK(holdsSmallEcg(recording));
    CHECK_THAT(notesOf(recording), Contains("5 bytes"));
}

TEST_CASE("EDF: a header that promises more than the file holds") {
    EdfFile file = smallEcg();
    file.promisedRecords = "99999999";
    const Recording recording = read(file.bytes());
    CHECK(holdsSmallEcg(recording));
    CHECK_THAT(notesOf(recording), Contains("cut off"));
}

TEST_CASE("EDF: an unused channel without a range (pyedflib 14)") {
    EdfFile file = smallEcg();
    file.signals.insert(file.signals.begin(), {"Spare", "", 4, {}, "0", "0", "0", "0"});
    CHECK(holdsSmallEcg(read(file.bytes())));
    CHECK_THROWS_WITH(read(file.bytes(), {.ecgColumn = 1}), Contains("no valid range"));
}

TEST_CASE("EDF+: an annotation signal without samples (pyedflib 193)") {
    EdfFile file = smallEcg();
    file.reserved = "EDF+C";
    file.signals.push_back({"EDF Annotations", "", 0, {}});
    CHECK(holdsSmallEcg(read(file.bytes())));
}

TEST_CASE("EDF: records that do not last a second (pyedflib 179)") {
    EdfFile file = smallEcg();
    file.recordDuration = GENERATE("0.008", "0,008", "   8e-3");
    CHECK(read(file.bytes()).ecg.at(0).rate.count() == Approx(250.0));
}

TEST_CASE("EDF+: annotations with accents become markers (mne-python 3420)") {
    EdfFile file = smallEcg();
    file.reserved = "EDF+C";
    file.annotations = {stamp("+0") + "+0.5\x15"
                                      "2\x14"
                                      "Départ\x14\0"s,
                        stamp("+1") + "+1.5\x14"
                                      "Arr\xEAt\x14\0"s,
                        stamp("+2")};
    CHECK(read(file.bytes()).markers == std::vector<Marker>{{0.5s, 2s, "Départ"}, {1.5s, 0s, "Arrêt"}});
}

TEST_CASE("EDF: without an ECG label the channels are listed, and an option picks one") {
    EdfFile file = smallEcg();
    file.signals[0].label = "pulse";
    CHECK_THROWS_WITH(read(file.bytes()), Contains("--ecg-channel") && Contains("1 \"pulse\""));
    CHECK(holdsSmallEcg(read(file.bytes(), {.ecgChannel = "Pulse"})));
    CHECK_THROWS_WITH(read(file.bytes(), {.ecgColumn = 2}), Contains("no channel 2"));
}

TEST_CASE("EDF: damage gives an error or finite samples") {
    EdfFile file = EdfFile::of(simulate(4.5, 2s).recording);
    file.reserved = "EDF+D";
    file.annotations = {stamp("+0"), stamp("+1")};
    const std::string whole = file.bytes();
    rc::prop("for any cut and any changed bytes", [&] {
        const auto anyPlace = rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, whole.size()));
        std::string bytes = whole;
        for (const char changed : *rc::gen::container<std::string>(rc::gen::elementOf("0123456789-.e \xFF"s))) {
            bytes[*anyPlace] = changed;
        }
        bytes.resize(*rc::gen::oneOf(anyPlace, rc::gen::just(whole.size())));
        try {
            for (const SampleBlock& run : read(bytes).ecg) {
                RC_ASSERT(std::ranges::all_of(run.values, [](float value) { return std::isfinite(value); }));
            }
        } catch (const Error& error) {
            RC_ASSERT(std::string_view(error.what()).find("recording: ") != std::string_view::npos);
        }
    });
}

} // namespace ecgait::test
