#include "core/counting/live_analysis.h"
#include "core/sources/replay.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

constexpr AnalysisSettings quick{.eemd = {.ensemble = 4}};

} // namespace

TEST_CASE("a replay gives every sample once, in order of time") {
    Recording recording = simulate(4.5, 8s).recording;
    recording.ecg = withGap(recording.ecg, {3s, 4s});
    Replay replay(recording, {0s, 8s});
    std::size_t ecgSamples = 0;
    std::vector<float> acceleration;
    Seconds latest{};
    while (const std::optional<SampleBlock> block = replay()) {
        REQUIRE(std::exchange(latest, block->end()) <= block->end());
        if (block->stream == Stream::Ecg) {
            REQUIRE(block->values == recording.ecg[block->start < 3.5s ? 0 : 1].slice(block->span()).values);
            ecgSamples += block->size();
        } else {
            std::ranges::copy(block->values, std::back_inserter(acceleration));
        }
    }
    CHECK(ecgSamples == 1400);
    CHECK(acceleration == recording.acceleration[0].values);
}

TEST_CASE("live counts never go backwards, end near the truth, and keep a bounded past") {
    const Simulation run = simulate(7.2, 200s);
    WorkerPool pool;
    LiveAnalysis live(quick, pool, 30s);
    Replay replay(run.recording, {0s, 200s});
    Results before;
    bool monotonic = true;
    std::size_t mostKept = 0;
    while (const std::optional<SampleBlock> block = replay()) {
        live.push(*block);
        live.refresh(4s);
        const Results& now = live.results();
        monotonic = monotonic && now.reference.steps >= before.reference.steps;
        for (const Method method : allMethods) {
            monotonic = monotonic && now.ecg[method].steps >= before.ecg[method].steps;
        }
        mostKept =
            std::max({mostKept, now.reference.history.times.size(), now.ecg[Method::ImfSelect].history.times.size()});
        before = now;
    }
    live.finish();
    const auto truth = static_cast<double>(run.steps.size());
    CHECK(monotonic);
    CHECK(mostKept < 40 * 154 / 60);
    CHECK(live.results().window->span.length().count() == near(60.0, 0.01));
    CHECK(live.results().reference.steps == near(truth, 1.0));
    CHECK(live.results().ecg[Method::ImfSelect].steps == near(truth, 0.05 * truth));
    CHECK(live.results().ecg[Method::ImfSelect].withReference.accuracyPercent() > 95.0);
}

TEST_CASE("an analysis that is never refreshed still counts all the ECG, and not its gaps") {
    const Recording recording = simulate(4.5, 180s).recording;
    WorkerPool pool;
    LiveAnalysis live(quick, pool, 1000s);
    for (const SampleBlock& run : withGap(recording.ecg, {130s, 150s})) {
        live.push(run);
    }
    live.finish();
    const StepCount& count = live.results().ecg[Method::Imf7].history;
    REQUIRE(count.counted.size() == 2);
    CHECK(count.countedTime().count() == near(160.0, 0.1));
    CHECK(count.within({130s, 150s}).times.empty());
}

} // namespace ecgait::test
