#include "core/counting/live_analysis.h"
#include "core/counting/span_counting.h"
#include "core/sources/replay.h"
#include "tests/support/analyses.h"
#include "tests/support/testing.h"

namespace ecgait::test {

TEST_CASE("every method of the table counts a span and counts live, also on its own") {
    const Method method = GENERATE(from_range(allMethods));
    CHECK(methodNamed(nameOf(method)) == method);
    const Recording recording = simulate(4.5, 30s).recording;
    const TimeSpan whole{0s, recording.duration()};
    const AnalysisSettings settings{.eemd = {.ensemble = 2}};
    WorkerPool pool(1);

    LiveAnalysis live(settings, pool, 60s);
    live.restrictTo(method);
    Replay replay(recording, whole);
    while (const std::optional<SampleBlock> block = replay()) {
        live.push(*block);
    }
    live.finish();
    const Results inSpan = analysisOf(recording, settings).count(whole, method);
    for (const Results& results : {live.results(), inSpan}) {
        CHECK(results.ecg[method].steps > 0);
        CHECK(results.ecg[method].withReference.referenceSteps > 40);
    }
}

} // namespace ecgait::test
