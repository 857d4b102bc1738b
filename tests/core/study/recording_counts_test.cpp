#include "core/counting/span_counting.h"
#include "core/signal/error.h"
#include "core/study/analysis.h"
#include "core/study/shared_results.h"
#include "tests/support/testing.h"

#include <future>

namespace ecgait::test {
namespace {

Recording walkRestAndRun() { return simulate({{3.6, 70s}, {0.0, 20s}, {8.1, 50s}}).recording; }

} // namespace

TEST_CASE("a range has the whole recording's steps, to the instant, in a file and as if live") {
    const bool live = GENERATE(false, true);
    const Recording recording = walkRestAndRun();
    WorkerPool pool(1);
    const Analysis whole = analyse(recording, {.live = live}, pool);
    // Some are too short to be counted on their own.
    for (const TimeSpan span : {TimeSpan{47.3s, 101.9s}, TimeSpan{66s, 70s}, TimeSpan{125s, 140s}}) {
        const Analysis part = analyse(recording, {.range = {span.start, span.end}, .live = live}, pool);
        CHECK_FALSE(part.ecg().value().times.empty());
        CHECK(part.ecg()->times == whole.ecg()->within(span).times);
        CHECK(part.reference().value().times == whole.reference()->within(span).times);
        CHECK(part.results.tracking->beats == whole.results.tracking->within(span).beats);
    }
}

TEST_CASE("a trial's row and a selection have the steps of the whole recording") {
    Recording recording = walkRestAndRun();
    recording.trials = {{{47.3s, 68s}}, {{68s, 71s}}, {{88s, 93s}}};
    WorkerPool pool(1);
    const Analysis analysis = analyse(recording, {.settings = {.eemd = {.ensemble = 2}}}, pool);
    const RecordingCounts whole = countRecording(recording);
    REQUIRE(analysis.trials.size() == 3);
    for (const auto& [trial, row] : analysis.trials) {
        const Results selection = readSpan(whole, trial.span);
        CHECK(selection.ecg[Method::Tracker].history.times == analysis.ecg()->within(trial.span).times);
        CHECK(selection.reference.history.times == analysis.reference()->within(trial.span).times);
        CHECK(row->ecg[Method::Tracker] == selection.ecg[Method::Tracker].steps);
        CHECK(row->accelerometer == selection.reference.steps);
    }
}

TEST_CASE("shared counts are worked out once, and outlast a job that is stopped") {
    const auto recording = std::make_shared<Recording>(simulate(4.5, 30s).recording);
    SharedResults shared(recording);
    const std::stop_source stopped;
    stopped.request_stop();
    CHECK_THROWS_AS(shared.counts(stopped.get_token()), Cancelled);

    const auto steps = [&] { return shared.counts({}).tracker.times.size(); };
    auto other = std::async(std::launch::async, steps);
    const std::size_t counted = steps();
    CHECK(counted == near(54.0, 2.0));
    CHECK(other.get() == counted);
    recording->ecg.clear(); // a second count would find nothing
    CHECK(steps() == counted);
}

TEST_CASE("a span and the motion are worked out once for the same settings") {
    SharedResults shared(std::make_shared<Recording>(simulate(4.5, 30s).recording));
    WorkerPool pool(1);
    const auto isCounted = [&](TimeSpan span, int ensemble) {
        bool hasWorked = false;
        const Results results =
            shared.ofSpan(span, {.eemd = {.ensemble = ensemble}}, pool, [&](double) { hasWorked = true; }, {});
        CHECK(results.ecg[Method::Imf6].steps > 0);
        return hasWorked;
    };
    const TimeSpan whole{0s, shared.recording().duration()};
    CHECK(isCounted(whole, 2));
    CHECK(isCounted({0s, 15s}, 2));
    CHECK_FALSE(isCounted(whole, 2));
    CHECK_FALSE(isCounted({0s, 15s}, 2));
    CHECK(isCounted({10s, 25s}, 2));
    CHECK(isCounted({0s, 15s}, 2));
    CHECK(isCounted(whole, 4));

    const auto motion = shared.motion({}, {});
    CHECK(shared.motion({}, {}) == motion);
    CHECK(shared.motion({ImpactThresholds::Published}, {}) != motion);
}

TEST_CASE("shared counts tell every job why they fail") {
    SharedResults shared(std::make_shared<Recording>(Recording{.ecg = {sampled(Hertz(10.0), {0s, 30s}, noiseAt)}}));
    CHECK_THROWS_WITH(shared.counts({}), Contains("too coarse"));
    CHECK_THROWS_WITH(shared.counts({}), Contains("too coarse"));
}

} // namespace ecgait::test
