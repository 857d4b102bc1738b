#include "core/counting/span_counting.h"
#include "core/signal/error.h"
#include "core/study/analysis.h"
#include "core/study/outputs/outputs.h"
#include "tests/support/analyses.h"
#include "tests/support/scratch.h"
#include "tests/support/testing.h"

#include <future>

namespace ecgait::test {
namespace {

Recording walkRestAndRun() { return simulate({{3.6, 70s}, {0.0, 20s}, {8.1, 50s}}).recording; }

} // namespace

TEST_CASE("a range has the whole recording's steps, to the instant, in a file and as if live") {
    const bool live = GENERATE(false, true);
    const Recording recording = walkRestAndRun();
    const Analysis whole = analyse(analysisOf(recording), {.live = live});
    // Some are too short to be counted on their own.
    for (const TimeSpan span : {TimeSpan{47.3s, 101.9s}, TimeSpan{66s, 70s}, TimeSpan{125s, 140s}}) {
        const Analysis part = analyse(analysisOf(recording), {.range = {span.start, span.end}, .live = live});
        CHECK_FALSE(part.ecg().value().times.empty());
        CHECK(part.ecg()->times == whole.ecg()->within(span).times);
        CHECK(part.reference().value().times == whole.reference()->within(span).times);
        CHECK(part.results.tracking->beats == whole.results.tracking->within(span).beats);
    }
}

TEST_CASE("a trial's row and a selection have the steps of the whole recording") {
    Recording recording = walkRestAndRun();
    recording.trials = {{{47.3s, 68s}}, {{68s, 71s}}, {{88s, 93s}}};
    const Analysis analysis = analyse(analysisOf(recording, {.eemd = {.ensemble = 2}}), {});
    const RecordingCounts whole = countRecording(recording);
    REQUIRE(analysis.trials.size() == 3);
    for (const auto& [trial, row, motion] : analysis.trials) {
        const Results selection = readSpan(whole, whole.reference, trial.span);
        CHECK(selection.ecg[Method::Tracker].history.times == analysis.ecg()->within(trial.span).times);
        CHECK(selection.reference.history.times == analysis.reference()->within(trial.span).times);
        CHECK(row->ecg[Method::Tracker] == selection.ecg[Method::Tracker].steps);
        CHECK(row->referenceSteps == selection.reference.steps);
    }
}

TEST_CASE("shared counts are worked out once, and outlast a job that is stopped") {
    const auto recording = std::make_shared<Recording>(simulate(4.5, 30s).recording);
    const RecordingAnalysis shared(recording, {}, WorkerPool(1));
    const std::stop_source stopped;
    stopped.request_stop();
    CHECK_THROWS_AS(shared.track({}, stopped.get_token()), Cancelled);

    const auto steps = [&] { return shared.quickCount(TimeSpan{0s, 30s}).ecg[Method::Tracker].steps; };
    auto other = std::async(std::launch::async, steps);
    const std::size_t counted = steps();
    CHECK(counted == near(54.0, 2.0));
    CHECK(other.get() == counted);
    recording->ecg.clear(); // a second count would find nothing
    CHECK(steps() == counted);
}

TEST_CASE("a change works out only what it touches") {
    const AnalysisSettings smallEnsemble{.eemd = {.ensemble = 2}};
    const RecordingAnalysis first = analysisOf(simulate(4.5, 30s).recording, smallEnsemble);
    const auto decomposes = [](const RecordingAnalysis& analysis, TimeSpan span) {
        const std::size_t before = analysis.windows().decompositions();
        CHECK(analysis.count(span).ecg[Method::Imf6].steps > 0);
        return analysis.windows().decompositions() > before;
    };
    CHECK(first.quickCount(first.whole()).ecg[Method::Tracker].steps > 0);
    CHECK(first.windows().decompositions() == 0);
    CHECK(decomposes(first, first.whole()));
    CHECK(decomposes(first, {0s, 15s}));
    CHECK_FALSE(decomposes(first, first.whole()));

    Annotations work{.trials = {{{0s, 15s}}}};
    const RecordingAnalysis withTrial = first.with(work);
    work.rule({3s, 9s}, Ruling::Kind::LeftOut);
    const AnalysisSettings moved{.eemd = smallEnsemble.eemd, .thresholds = {.lowRatio = 0.1}};
    CHECK_FALSE(decomposes(first.with(work).with(moved).against(StepReference::None), {0s, 15s}));
    CHECK(decomposes(first.with(AnalysisSettings{.eemd = {.ensemble = 4}}), first.whole()));

    const Scratch scratch;
    const std::size_t before = first.windows().decompositions();
    outputNamed("ratio").write({first}, scratch / "ratio.csv");
    CHECK(first.windows().decompositions() == before);

    CHECK(withTrial.motion() == first.motion());
    CHECK(first.with(work).motion() != first.motion());
    CHECK(first.with(MotionSettings{ImpactThresholds::Published}).motion() != first.motion());
}

TEST_CASE("shared counts tell every job why they fail") {
    const RecordingAnalysis shared = analysisOf(Recording{.ecg = {sampled(Hertz(10.0), {0s, 30s}, noiseAt)}});
    CHECK_THROWS_WITH(shared.track({}, {}), Contains("too coarse"));
    CHECK_THROWS_WITH(shared.track({}, {}), Contains("too coarse"));
}

} // namespace ecgait::test
