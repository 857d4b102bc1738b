#include "core/counting/live_analysis.h"
#include "core/counting/span_counting.h"
#include "core/sources/replay.h"
#include "core/study/trial_result.h"
#include "tests/support/analyses.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

/// A letter a second: sure Gait and Rest, unsure gait and rest, '?' for unknown and a blank for a gap.
Tracking trackingOf(std::string_view letters) {
    Tracking tracking;
    Seconds start{};
    for (const char letter : letters) {
        TrackedSecond second{.span = {start, start + 1s}};
        start += 1s;
        if (letter != '?') {
            second.state = letter == 'G' || letter == 'g' ? GaitState::Gait : GaitState::Rest;
            second.confidence = letter == 'G' || letter == 'R' ? 0.7 : 0.69;
        }
        second.stride = Hertz(second.state == GaitState::Gait ? 1.0 : 0.0);
        second.fewest = letter == 'G' ? 2.0F : 0.0F;
        second.most = letter == 'R' ? 0.0F : 2.0F;
        if (letter != ' ') {
            tracking.seconds.push_back(second);
        }
    }
    return tracking;
}

Doubt doubtOf(std::string_view letters, TimeSpan span = {0s, 10s}) {
    Doubt doubt;
    doubt.add(trackingOf(letters), span);
    return doubt;
}

} // namespace

TEST_CASE("a count is doubtful if unsure, unknown or missing time widens its interval enough") {
    CHECK_FALSE(Doubt().isDoubtful());
    CHECK_FALSE(doubtOf("GGGGgrRRRR").isDoubtful());
    for (const char* letters : {"GGGGrrRRRR", "GGGG??RRRR", "GGGG  RRRR", "GGGGRRRR"}) {
        CHECK(doubtOf(letters).isDoubtful());
        CHECK(doubtOf(letters).inWords() == "tracker in doubt: 7 to 13 steps");
    }
    CHECK(doubtOf("ggGGGGGGGG").inWords() == "tracker in doubt: 15 to 21 steps");
    CHECK_FALSE(doubtOf("ggg" + std::string(57, 'G'), {0s, 60s}).isDoubtful());
    CHECK(doubtOf("ggGGGGgggg", {1.5s, 5.5s}).percent() == Approx(12.5));
}

TEST_CASE("only steps in seconds of sure rest are steps at rest") {
    StepsAtRest atRest;
    atRest.add({{0.5s, 1.2s, 1.7s, 2.5s, 3.5s, 4.5s, 9.5s}, {}}, trackingOf("GRr? R"));
    CHECK(atRest.inWords() == "the published method counts 2 of its 7 steps while the tracker finds rest");
    CHECK(StepsAtRest{100, 5}.isNotable());
    CHECK_FALSE(StepsAtRest{100, 4}.isNotable());
    CHECK_FALSE(StepsAtRest().isNotable());
}

TEST_CASE("doubt and steps at rest reach a row, a selection and the live counts") {
    Recording recording = simulate({{0.0, 60s}, {4.5, 140s}}).recording;
    recording.ecg = withGap(recording.ecg, {110s, 160s});
    WorkerPool pool(1);
    const AnalysisSettings quick{.eemd = {.ensemble = 4}};
    const RecordingAnalysis whole = analysisOf(recording, quick);
    const auto rowOf = [&](TimeSpan span) { return TrialResult{{}, whole.totalsOf({.span = span})}; };
    CHECK_THAT(rowOf({10s, 50s}).flagsInWords(), Contains("while the tracker finds rest") && !Contains("doubt"));
    CHECK(rowOf({10s, 50s}).flagsInWords(Method::Tracker).empty());
    CHECK(rowOf({70s, 100s}).flagsInWords().empty());
    CHECK_THAT(rowOf({90s, 130s}).flagsInWords(), Contains("tracker in doubt: "));

    LiveAnalysis live(quick, pool, 30s);
    for (Replay replay(recording, {0s, 200s}); const std::optional<SampleBlock> block = replay();) {
        live.push(*block);
        live.refresh(4s);
    }
    live.finish();
    for (const Results& results : {live.results(), whole.count(whole.whole())}) {
        CHECK(results.doubt.judged.count() == near(200.0, 0.01));
        CHECK(results.doubt.percent() == near(30.0, 5.1));
        const Tally& published = results.ecg[Method::ImfSelect];
        CHECK(published.atRest.judged == published.steps);
        CHECK(published.atRest.isNotable());
        CHECK(published.atRest.steps < published.steps - 100);
    }
}

} // namespace ecgait::test
