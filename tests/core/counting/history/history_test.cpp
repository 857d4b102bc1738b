#include "core/counting/history/imf_browser.h"
#include "core/counting/history/rechoosing.h"
#include "core/counting/span_counting.h"
#include "tests/support/analyses.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

constexpr AnalysisSettings fewMembers{.eemd = {.ensemble = 4}};

ImfsInView wholeSight(ImfWindows& browser, const ImfViewport& viewport, std::optional<TimeSpan> selection = {}) {
    WorkerPool pool(1);
    ImfsInView sight;
    do {
        sight = lookAtImfs(browser, viewport, selection, fewMembers, pool);
    } while (sight.windowsLeft > 0);
    return sight;
}

StepCount evenSteps(TimeSpan span, double perSecond) {
    StepCount count{{}, {span}};
    for (Seconds time = span.start + 0.5s / perSecond; time < span.end; time += 1.0s / perSecond) {
        count.times.push_back(time);
    }
    return count;
}

} // namespace

TEST_CASE("missed and extra steps do not cancel out, whether they are compared at once or in pieces") {
    const StepCount reference = evenSteps({0s, 90s}, 2.0);
    StepCount count = evenSteps({0s, 30s}, 1.5);
    count.append(evenSteps({30s, 60s}, 2.5));
    Comparison whole;
    whole.add(count, reference);
    CHECK(whole.accuracyPercent() == 100.0);
    CHECK(whole.missed == 15);
    CHECK(whole.extra == 15);
    CHECK(whole.time == 60s);

    Comparison pieces;
    for (Seconds time{}; time < 90s; time += 0.37s) {
        pieces.add(count.within({time, time + 0.37s}), reference.within({time, time + 0.37s}));
    }
    CHECK(pieces.missed == 15);
    CHECK(pieces.extra == 15);
    CHECK(pieces.time.count() == near(60.0, 1e-6));
}

TEST_CASE("a column finds each IMF's line where it is in time") {
    const auto tone = [](double before, double after) {
        return sampled(imfRate, {100s, 160s}, [=](double time) { return sine(time < 130.0 ? before : after, time); })
            .values;
    };
    ImfWindow window{.span = {100s, 160s}, .rate = imfRate};
    window.decomposition.imfs.resize(7);
    window.decomposition.imfs[5] = tone(1.0, 2.0);
    window.decomposition.imfs[6] = tone(0.5, 0.75);
    const std::vector<ImfColumn> columns = columnsOf(window, window.span);
    REQUIRE(columns.size() == 30);
    CHECK(columns.front().time == 101s);
    CHECK(columns[11].peak6.count() == near(1.0, 0.001));
    CHECK(columns[11].ratio > 100.0);
    CHECK(columns[11].imf6[20] > 250);
    CHECK(columns[11].imf6[40] < 3);
    CHECK(columns[18].peak6.count() == near(2.0, 0.001));
    CHECK(columns[18].peak7.count() == near(0.75, 0.001));
    CHECK(columns[18].ratio < 0.01);
}

TEST_CASE("other thresholds give without decomposing what a new count with them gives") {
    const Recording walk = simulate({{2.7, 60s}, {9.0, 60s}}).recording;
    const Results published = analysisOf(walk, fewMembers).count(TimeSpan{0s, 120s});
    for (const double ratio : {0.0, 1000.0}) {
        AnalysisSettings moved = fewMembers;
        moved.thresholds.lowRatio = moved.thresholds.highRatio = ratio;
        CHECK(apartFromThresholds(moved) == fewMembers);
        const Tally counted = analysisOf(walk, moved).count(TimeSpan{0s, 120s}).ecg[Method::ImfSelect];
        const Tally chosen = withThresholds(published, moved).ecg[Method::ImfSelect];
        CHECK(chosen.history.times == counted.history.times);
        CHECK(chosen.history.times == published.ecg[ratio > 0.0 ? Method::Imf7 : Method::Imf6].history.times);
        CHECK(chosen.withReference.extra == counted.withReference.extra);
    }
}

TEST_CASE("the browser decomposes only what is looked at, in the windows that are counted") {
    const Recording walk = simulate(4.5, 420s).recording;
    ImfWindows browser(std::make_shared<Signal>(walk.ecg), true);
    const ImfsInView first = wholeSight(browser, {{0s, 15s}});
    REQUIRE(first.stretches.size() == 1);
    CHECK(first.outlines->traces.at(5)->segments().at(0).values == first.window->decomposition.imf(6));

    const ImfsInView all = wholeSight(browser, {{0s, 420s}});
    const Results counted = analysisOf(walk, fewMembers).count(TimeSpan{0s, 420s});
    REQUIRE(all.stretches.size() == counted.windows.size());
    for (std::size_t i = 0; i < all.stretches.size(); ++i) {
        CHECK(all.stretches[i].selection.ratio == counted.windows[i].selection.ratio);
    }
    CHECK(2 * (all.outlines->strides6.size() + all.outlines->strides7.size()) == counted.ecg[Method::ImfSelect].steps);
    const Trace& outline = *all.outlines->traces.at(5);
    CHECK(sampleCount(outline.segments()) < 4000);
    CHECK(outline.extremes({0s, 59.9s}) == first.outlines->traces.at(5)->extremes({0s, 60s}));

    const GaitHistory history{{0s, 420s}, {}, wholeSight(browser, {{0s, 420s}}, TimeSpan{90s, 150s}).stretches};
    CHECK(history.stretchAt(70s)->span == TimeSpan{60s, 90s});
    CHECK(history.stretchAt(100s)->span.end.count() == near(150.0, 0.01));
    CHECK(history.columnAt(160.5s)->time == 161s);
    CHECK(history.columnAt(500s) == nullptr);
}

} // namespace ecgait::test
