#include "core/counting/span_counting.h"
#include "core/files/export.h"
#include "core/files/open_recording.h"
#include "core/files/session/session_file.h"
#include "core/study/analysis.h"
#include "core/study/outputs/outputs.h"
#include "tests/support/analyses.h"
#include "tests/support/scratch.h"
#include "tests/support/testing.h"

#include <cstdlib>

namespace ecgait::test {
namespace {

constexpr AnalysisSettings quick{.eemd = {.ensemble = 2}};

void saveAs(const Recording& recording, const std::filesystem::path& path) {
    if (path.extension() != ".ecgait") {
        exportRecording(recording, path);
        return;
    }
    SessionUpdate update;
    for (const Signal* signal : {&recording.ecg, &recording.acceleration}) {
        for (const SampleBlock& segment : *signal) {
            for (std::size_t first = 0; first < segment.size(); first += 700) {
                update.blocks.push_back(segment.slice(first, std::min(first + 700, segment.size())));
            }
        }
    }
    SessionWriter(path).write(update);
}

Recording openStored(const std::filesystem::path& path, std::size_t mostHeld) {
    ReadOptions options;
    options.mostHeldValues = mostHeld;
    return openInPieces(path, options);
}

/// The bytes of every output, and of an export of a range in each format.
std::map<std::string, std::string> everythingFrom(const Recording& recording, std::size_t threads) {
    const OutputSource source{analysisOf(recording, quick, threads)};
    const Results results = source.analysis.count(source.span());
    const Scratch folder;
    std::map<std::string, std::string> found;
    for (const Output& output : allOutputs()) {
        try {
            output.write(source, folder / (std::string(output.key) + "." + std::string(output.extension)));
        } catch (const Error& error) {
            found[std::string(output.key)] = error.what(); // those that need legs
        }
    }
    for (const char* name : {"range.edf", "range.hea", "range.csv"}) {
        exportRecording(recording, folder / name, {.span = TimeSpan{33.3s, 99s}, .threads = threads});
    }
    for (const auto& file : std::filesystem::directory_iterator(folder / "")) {
        found[file.path().filename().string()] = contentsOf(file.path());
    }
    return found;
}

} // namespace

TEST_CASE("samples that stay on the disk are those that are read at once") {
    Recording original = simulate(4.5, 200s).recording;
    if (GENERATE(false, true)) {
        original.ecg = withGap(original.ecg, {81.92s, 90s}); // where a slice ends
        original.acceleration = withGap(original.acceleration, {20s, 21s});
    }
    const Scratch folder;
    const std::filesystem::path path = folder / GENERATE("a.edf", "a.bdf", "a.hea", "a.ecgait");
    saveAs(original, path);
    const Recording held = openRecording(path);
    const Recording stored = openStored(path, GENERATE(0U, 20'000U));
    CAPTURE(path.filename());
    REQUIRE(stored.ecg.back().values.empty());
    REQUIRE(stored.acceleration.back().values.empty());
    CHECK(stored.notes == held.notes);
    for (const TimeSpan span : {TimeSpan{0s, 200s}, TimeSpan{17.77s, 18.01s}, TimeSpan{199.9s, 200s}}) {
        CHECK((partOf(stored.ecg, span) == partOf(held.ecg, span)));
        CHECK((partOf(stored.acceleration, span) == partOf(held.acceleration, span)));
    }
}

TEST_CASE("every output is the same from the disk as from memory, and on any number of threads") {
    Recording original = simulate(4.5, 100s).recording;
    const std::string name = GENERATE("whole.edf", "broken.ecgait");
    if (name == "broken.ecgait") {
        original.ecg = withGap(original.ecg, {40s, 45s});
        original.acceleration[0].rate = Hertz(1.013 * original.acceleration[0].rate.count()); // it is interpolated
    }
    const Scratch folder;
    saveAs(original, folder / name);
    const auto expected = everythingFrom(openRecording(folder / name), 1);
    const auto found = everythingFrom(openStored(folder / name, 0), 3);
    REQUIRE(expected.contains("clean-ecg.csv"));
    REQUIRE(found.size() == expected.size());
    for (const auto& [file, bytes] : expected) {
        CAPTURE(name, file);
        CHECK((found.at(file) == bytes));
    }
}

TEST_CASE("a file that shrinks while it is in use is an error") {
    const Scratch folder;
    saveAs(simulate(4.5, 100s).recording, folder / "a.edf");
    const Recording stored = openStored(folder / "a.edf", 0);
    resize_file(folder / "a.edf", file_size(folder / "a.edf") / 2);
    CHECK_THROWS_WITH(countRecording(stored), Contains("changed"));
}

TEST_CASE("without room for a temporary file, a session is not taken for damaged") {
    const Scratch folder;
    const std::filesystem::path path = folder / GENERATE("a.hea", "a.ecgait");
    saveAs(simulate(4.5, 20s).recording, path);
    const char* chosen = std::getenv("TMPDIR");
    const std::string before = chosen != nullptr ? chosen : "";
    setenv("TMPDIR", (folder / "missing").c_str(), 1);
    CHECK_THROWS_WITH(openStored(path, 0), Contains("TMPDIR"));
    REQUIRE((before.empty() ? unsetenv("TMPDIR") : setenv("TMPDIR", before.c_str(), 1)) == 0);
}

TEST_CASE("tracking in pieces loses and doubles nothing, and is the same on any number of threads") {
    Recording recording = simulate({{4.5, 420s}, {0.0, 60s}, {7.2, 220s}}).recording;
    // After a flat stretch, the tracker's seconds no longer start on the cuts.
    std::vector<float>& values = recording.ecg[0].values;
    std::fill_n(values.begin() + 2000, 680, 0.0F);
    recording.ecg = withGap(recording.ecg, {559.6s, 562s});
    const RecordingCounts whole = countRecording(recording);

    std::vector<double> shares;
    std::vector<Seconds> ends;
    const WholeCounting how{140s, [&](const RecordingCounts& soFar, double share) {
                                shares.push_back(share);
                                ends.push_back(soFar.tracking.end());
                            }};
    WorkerPool one(1);
    WorkerPool several(3);
    const RecordingCounts pieces = trackRecording(recording, one, how);
    CHECK(shares == std::vector{0.2, 0.4, 0.6, 0.8, 1.0});
    CHECK(ends.front().count() == near(140.0, 1.0));
    const RecordingCounts threaded = trackRecording(recording, several, {140s});
    CHECK(threaded.tracker.times == pieces.tracker.times);
    CHECK(threaded.tracking.beats == pieces.tracking.beats);

    CHECK(pieces.tracking.beats.size() == whole.tracking.beats.size());
    CHECK(pieces.tracker.times.size() == near(static_cast<double>(whole.tracker.times.size()), 3.0));
    CHECK(pieces.tracker.counted.size() == whole.tracker.counted.size());
    CHECK(pieces.tracker.countedTime().count() == near(whole.tracker.countedTime().count(), 0.1));
    CHECK(std::ranges::adjacent_find(pieces.tracking.seconds, [](const auto& second, const auto& next) {
              return next.span.start < second.span.end - 1ms;
          }) == pieces.tracking.seconds.end());
    const std::vector<Seconds> walking = pieces.tracker.within({30s, 400s}).times;
    const Seconds usual = 370s / static_cast<double>(walking.size());
    CHECK(std::ranges::adjacent_find(walking, [&](Seconds step, Seconds next) {
              return abs(next - step - usual) > 0.2 * usual;
          }) == walking.end());
}

TEST_CASE("what was recorded while settling is counted as a gap is") {
    Recording settling = simulate(4.5, 70s).recording;
    Recording broken = settling;
    settling.settling = {{30s, 34s}, {0s, 2s}};
    for (Signal* signal : {&broken.ecg, &broken.acceleration}) {
        *signal = partOf(withGap(*signal, {30s, 34s}), {2s, 70s});
    }
    settling.trials = broken.trials = {{.span = {20s, 60s}}};
    const AnalysisRequest request{.method = GENERATE(Method::Tracker, Method::Imf7), .live = GENERATE(false, true)};
    const Analysis found = analyse(analysisOf(settling, quick), request);
    const Analysis expected = analyse(analysisOf(broken, quick), request);
    const auto agree = [](const StepCount& count, const StepCount& other) {
        const auto isClose = [](Seconds time, Seconds otherTime) { return abs(time - otherTime) < 1ms; };
        return count.counted.size() == 2 && std::ranges::equal(count.times, other.times, isClose);
    };
    CHECK(agree(found.tally().history, expected.tally().history));
    CHECK(agree(found.results.reference.history, expected.results.reference.history));
    CHECK(found.results.tracking->beats.size() == expected.results.tracking->beats.size());
    CHECK(found.trials.at(0).counts->ecg[Method::Imf7] == expected.trials.at(0).counts->ecg[Method::Imf7]);
    if (!request.live) {
        CHECK(
            agree(analysisOf(settling, quick).count(found.span).ecg[request.method].history, expected.tally().history));
    }
}

} // namespace ecgait::test
