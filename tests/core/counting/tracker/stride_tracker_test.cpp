#include "core/counting/live_analysis.h"
#include "core/counting/tracker/stride_tracker.h"
#include "core/sources/replay.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

double stepsIn(const std::vector<Seconds>& times, TimeSpan span) {
    return static_cast<double>(StepCount{times, {}}.within(span).times.size());
}

} // namespace

TEST_CASE("the tracker counts the simulator's steps from the slowest walk to a fast run") {
    const Simulation walk = simulate(GENERATE(1.0, 1.8, 4.5, 7.2, 12.0), 60s);
    const TrackerCount count = countByTracker(walk.recording.ecg, {0s, 60s});
    CHECK(stepsIn(count.steps.times, {0s, 60s}) == near(stepsIn(walk.steps, {0s, 60s}), 2.0));
    CHECK(10 * std::ranges::count_if(count.tracking.seconds, &TrackedSecond::isDoubtful) <
          std::ssize(count.tracking.seconds));
    CHECK(count.tracking.seconds.size() == 60);
}

TEST_CASE("a slow jog is not taken for a stroll at half its cadence") {
    const Seconds lead(GENERATE(10.0, 11.3, 21.1, 33.3));
    const Simulation jog = simulate({{4.5, lead}, {GENERATE(5.4, 6.3), 70s}});
    const TimeSpan trial{lead + 10s, lead + 70s};
    CHECK(stepsIn(countByTracker(partOf(jog.recording.ecg, trial), trial).steps.times, trial) ==
          near(stepsIn(jog.steps, trial), 2.0));
}

TEST_CASE("the tracker finds starts and stops, and counts nothing at rest") {
    const Simulation session = simulate({{0.0, 30s}, {4.5, 40s}, {0.0, 40s}});
    const TrackerCount count = countByTracker(session.recording.ecg, {0s, 110s});
    CHECK(stepsIn(count.steps.times, {0s, 27s}) == 0.0);
    CHECK(stepsIn(count.steps.times, {77s, 110s}) == 0.0);
    CHECK(stepsIn(count.steps.times, {0s, 110s}) == near(stepsIn(session.steps, {0s, 110s}), 5.0));
    CHECK(count.tracking.secondAt(10s)->state == GaitState::Rest);
    CHECK(*count.tracking.secondAt(10s)->heartBpm == near(66.0, 3.0));
    CHECK(stepsPerMinute(count.tracking.secondAt(50s)->stride) == near(108.25, 1.5));
}

TEST_CASE("a heart that calms down after a run is not taken for a slow walk") {
    const Simulation session = simulate({{GENERATE(7.2, 9.0, 12.0), 90s}, {0.0, 150s}});
    CHECK(stepsIn(countByTracker(session.recording.ecg, {0s, 240s}).steps.times, {100s, 240s}) == 0.0);
}

TEST_CASE("gain, offset and polarity do not change the tracker's count") {
    const Signal ecg = simulate(3.6, 40s).recording.ecg;
    Signal changed = ecg;
    const float gain = GENERATE(-1.0F, 1e-3F, 655.0F);
    for (float& value : changed[0].values) {
        value = gain * (value + 3.0F);
    }
    CHECK(countByTracker(changed, {0s, 40s}).steps.times.size() == countByTracker(ecg, {0s, 40s}).steps.times.size());
}

TEST_CASE("a gap and lost contact are unknown time, and not rest") {
    Signal ecg = simulate(4.5, 120s).recording.ecg;
    for (std::size_t i = 16000; i < 22000; ++i) {
        ecg[0].values[i] = static_cast<float>(noiseAt(static_cast<double>(i)));
    }
    const TrackerCount count = countByTracker(withGap(ecg, {30s, 40s}), {0s, 120s});
    const std::vector<TimeSpan> unknown = count.steps.unknownIn({0s, 120s});
    REQUIRE(unknown.size() >= 2);
    CHECK(unknown[0].length().count() == near(10.0, 0.05));
    CHECK(count.tracking.secondAt(95s)->state == GaitState::Unknown);
}

TEST_CASE("live, steps are final within ten seconds, and the pending ones keep up with the walker") {
    const Simulation walk = simulate(4.5, 70s);
    WorkerPool pool(1);
    LiveAnalysis live({}, pool, 60s);
    live.restrictTo(Method::Tracker);
    for (Replay replay(walk.recording, {0s, 70s}); const std::optional<SampleBlock> block = replay();) {
        live.push(*block);
        live.refresh(2s);
        const Tally& tally = live.results().ecg[Method::Tracker];
        if (block->end() > 12s) {
            REQUIRE(block->end() - tally.history.countedUntil() <= 10s);
            REQUIRE(static_cast<double>(tally.steps + live.results().pendingSteps) ==
                    near(stepsIn(walk.steps, {0s, block->end()}), 3.0));
        }
    }
    live.finish();
    CHECK(static_cast<double>(live.results().ecg[Method::Tracker].steps) == near(stepsIn(walk.steps, {0s, 70s}), 2.0));
    CHECK(live.results().pendingSteps == 0);
}

} // namespace ecgait::test
