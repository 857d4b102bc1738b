#include "core/counting/published/imf_counter.h"
#include "core/counting/span_counting.h"
#include "core/study/analysis.h"
#include "tests/support/analyses.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

constexpr AnalysisSettings quick{.eemd = {.ensemble = 4}};

Analysis analysed(const Recording& recording, Range range = {}, bool live = false) {
    return analyse(analysisOf(recording, quick), {Method::ImfSelect, range, live});
}

} // namespace

TEST_CASE("a range is counted alone, in the recording's time") {
    const Analysis analysis = analysed(simulate(4.5, 60s).recording, {20s, 50s}, GENERATE(false, true));
    for (const StepCount& count : {analysis.ecg().value(), analysis.reference().value()}) {
        CHECK(count.times.size() == near(54.0, 4.0));
        CHECK(count.within({20s, 50s}).times == count.times);
    }
    CHECK(analysis.warnings == std::vector{warningOfChanges(changesInWords(quick))});
}

TEST_CASE("a range outside the recording is refused, and one past its end is cut") {
    const Recording recording = simulate(4.5, 20s).recording;
    CHECK_THROWS_WITH(analysed(recording, {20s, 30s}), Contains("outside the recording"));
    CHECK_THROWS_WITH(analysed(recording, {10s, 10s}), Contains("empty"));
    const Analysis cut = analysed(recording, {5s, 99s});
    CHECK(cut.span == TimeSpan{5s, 20s});
    CHECK_THAT(cut.warnings.at(0), Contains("cut"));
}

TEST_CASE("a flat or short ECG gives no count, not even zero") {
    const bool live = GENERATE(false, true);
    Recording recording = simulate(4.5, 30s).recording;
    std::ranges::fill(recording.ecg[0].values, 1.0F);
    const Analysis flat = analysed(recording, {}, live);
    CHECK_FALSE(flat.ecg());
    CHECK(flat.reference());
    CHECK_FALSE(flat.tally().withReference.accuracyPercent());
    recording.acceleration.clear();
    CHECK_THROWS_WITH(analysed(recording, {}, live), Contains("flat"));
    CHECK_THROWS_WITH(analysed(simulate(4.5, 2s).recording, {}, live), Contains("too short"));
}

TEST_CASE("a gap is left out of both sides of the accuracy, and reported") {
    Recording recording = simulate(4.5, 80s).recording;
    recording.ecg = withGap(recording.ecg, {30s, 50s});
    const Analysis analysis = analysed(recording);
    CHECK(analysis.tally().withReference.referenceSteps == near(108.0, 2.0));
    CHECK_THAT(analysis.warnings.at(0), Contains("20 s have no count"));
}

TEST_CASE("a span has the counts of an analysis, and windows that can be made again") {
    const Recording recording = simulate(4.5, 100s).recording;
    WorkerPool pool;
    const Results found = analysisOf(recording, quick).count(TimeSpan{0s, 100s});
    CHECK(found.ecg[Method::ImfSelect].history.times == analysed(recording).ecg().value().times);
    const TimeSpan window = windowNear(imfWindowsOf(recording.ecg, {0s, 100s}), 500s).value();
    CHECK(window.start.count() == Approx(60.0));
    CHECK(analyseImfWindow(recording.ecg, window, quick, pool).selection.ratio ==
          analysed(recording).results.windows.at(1).selection.ratio);
}

} // namespace ecgait::test
