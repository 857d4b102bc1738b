#include "core/study/figures.h"
#include "core/study/review_points.h"
#include "tests/support/analyses.h"
#include "tests/support/signals.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

constexpr AnalysisSettings twoMembers{.eemd = {.ensemble = 2}};

double figureOf(const TrialResult& result, std::string_view key) {
    return std::ranges::find(allFigures(), key, &Figure::key)->of(result).value_or(-1.0);
}

std::vector<Trial> madeBy(const RecordingAnalysis& analysis, std::string_view rules, std::size_t notes = 0) {
    std::vector<std::string> told;
    std::vector<Trial> trials = madeTrials(analysis, trialRulesOf(rules), told);
    CHECK(told.size() == notes);
    return trials;
}

} // namespace

TEST_CASE("corrected counts stand beside the automatic ones, and no accuracy changes") {
    const RecordingAnalysis automatic = analysisOf(simulate(4.5, 80s).recording, twoMembers);
    const Trial trial{{10s, 70s}};
    const TrialResult before = automatic.resultOf(trial);
    Annotations work;
    work.rule({20s, 30s}, Ruling::Kind::LeftOut);
    work.rule({40s, 45s}, Ruling::Kind::Rest);
    work.steps[StepReference::Accelerometer].remove(
        automatic.quickCount(TimeSpan{50s, 60s}).reference.history.times.at(0));
    const TrialResult after = automatic.with(work).resultOf(trial);

    for (const Figure& figure : allFigures()) {
        if (figure.key.starts_with("tracker_") || figure.key.starts_with("imf") || figure.key == "reference_steps") {
            CHECK(figure.of(after) == figure.of(before));
        }
    }
    CHECK(figureOf(before, "steps") == figureOf(before, "tracker_steps"));
    CHECK(figureOf(after, "steps") == near(figureOf(before, "steps") - 27.0, 1.0));
    CHECK(figureOf(after, "corrected_reference_steps") == near(figureOf(before, "reference_steps") - 28.0, 1.0));
    CHECK((figureOf(after, "left_out_s") == 10.0 && figureOf(after, "corrections") == 3.0));
    CHECK(figureOf(after, "heart_coverage_percent") == near(83.3, 2.0));
    CHECK(figureOf(after, "walking_s") == 45.0);
    CHECK(automatic.with(work).quickCount(TimeSpan{20s, 30s}).asCorrected().beats.empty());
    CHECK(automatic.with(work).quickCount(TimeSpan{60s, 80s}).corrected == nullptr);
}

TEST_CASE("a stretch that is called walking or running is counted within the cadences that fit") {
    const RecordingAnalysis automatic = analysisOf(simulate({{9.0, 60s}, {0.0, 60s}}).recording);
    const auto cadenceIf = [&](TimeSpan span, Ruling::Kind kind) {
        Annotations work;
        work.rule(span, kind);
        return automatic.with(work).quickCount(span).corrected->steps.meanCadence(span).value();
    };
    CHECK(cadenceIf({15s, 45s}, Ruling::Kind::Running) == near(163.0, 3.0));
    CHECK(cadenceIf({15s, 45s}, Ruling::Kind::Walking) <= 142.0);
    CHECK(automatic.quickCount(TimeSpan{75s, 105s}).ecg[Method::Tracker].steps == 0);
    CHECK(cadenceIf({75s, 105s}, Ruling::Kind::Running) >= 128.0);
}

TEST_CASE("a beat that is deleted leaves an odd interval, and one that is added mends it") {
    const RecordingAnalysis automatic = analysisOf(simulate(4.5, 60s).recording);
    const auto trackingWith = [&](const Annotations& work) {
        return automatic.with(work).quickCount(automatic.whole()).asCorrected();
    };
    const std::vector<Seconds> beats = trackingWith({}).beats;
    Annotations work{.beats = {{}, {beats.at(20), beats.at(50)}}};
    const Tracking broken = trackingWith(work);
    const TimeSpan first{beats[19], beats[21]};
    CHECK(nextOddInterval(broken, 0s, true) == first);
    CHECK(nextOddInterval(broken, first.start + first.length() / 2.0, true) == TimeSpan{beats[49], beats[51]});
    CHECK(nextOddInterval(broken, beats[45], false) == first);
    CHECK(std::ranges::count(automatic.with(work).motion()->heart.intervals, first) == 1);
    work.beats.add(beats[20] + 10ms);
    work.beats.add(beats[50]);
    CHECK_FALSE(nextOddInterval(trackingWith(work), 0s, true));
    CHECK(trackingWith(work).beats.at(20) == beats[20] + 10ms);
}

TEST_CASE("the jump to a doubtful stretch passes over one that has been ruled on") {
    Tracking tracking;
    for (Seconds start{}; start < 60s; start += 1s) {
        const bool isUnsure = start == 10s || start == 12s || start == 40s;
        tracking.seconds.push_back({{start, start + 1s}, GaitState::Gait, Hertz(0.9), isUnsure ? 0.5 : 1.0});
    }
    CHECK(nextDoubtfulStretch(tracking, {}, 0s, true) == TimeSpan{10s, 13s});
    CHECK(nextDoubtfulStretch(tracking, {}, 11.5s, true) == TimeSpan{40s, 41s});
    CHECK_FALSE(nextDoubtfulStretch(tracking, std::array{Ruling{{9s, 14s}}}, 40.5s, false));
}

TEST_CASE("a trial's reference is the run's, or its own, or the recording's, or the usual one") {
    const Simulation walk = simulate(4.5, 60s);
    const RecordingAnalysis usual = analysisOf(walk.recording, twoMembers);
    Trial trial{.span = {10s, 50s}, .countedSteps = 80.0};
    CHECK(usual.resultOf(trial).referenceSource() == StepReference::Accelerometer);

    const Annotations work{.reference = StepReference::File,
                           .fileSteps = StepCount{walk.steps}.within({0s, 30s}).times};
    const TrialResult partly = usual.with(work).resultOf(trial);
    CHECK(partly.reference().value() == near(36.0, 1.0));
    CHECK(partly.accuracyPercent(Method::Tracker) > 90.0);
    CHECK_THAT(partly.flagsInWords(), Contains("the file of steps covers 20 s of 40"));

    trial.reference = StepReference::ByEye;
    CHECK(usual.with(work).resultOf(trial).reference() == 80.0);
    const TrialResult none = usual.with(work).against(StepReference::None).resultOf(trial);
    CHECK_FALSE((none.reference() || none.accuracyPercent(Method::Tracker)));
    CHECK(figureOf(none, "steps_per_min") == near(108.0, 1.0));
}

TEST_CASE("steady bouts end where the gait stops or changes, with and without an accelerometer") {
    Recording recording =
        simulate({{0.0, 30s}, {3.6, 60s}, {4.5, 60s}, {9.0, 50s}, {0.0, 30s}, {4.5, 10s}, {0.0, 20s}}).recording;
    if (GENERATE(false, true)) {
        recording.acceleration.clear();
    }
    const std::vector<Trial> bouts = madeBy(analysisOf(recording), "bouts");
    REQUIRE(bouts.size() == 3);
    for (std::size_t i = 0; const auto& [from, to] : {std::pair(30.0, 90.0), {90.0, 150.0}, {150.0, 200.0}}) {
        CHECK(bouts[i].span.start.count() == near(from + 5.0, 5.0));
        CHECK(bouts[i].span.end.count() == near(to - 4.0, 4.5));
        CHECK(bouts[i].activity == (i == 2 ? "running" : "walking"));
        ++i;
    }
    CHECK(madeBy(analysisOf(recording), "bouts,last:20").at(1).span ==
          TimeSpan{bouts[1].span.end - 20s, bouts[1].span.end});
}

TEST_CASE("markers make trials by their words, or else in their order") {
    const RecordingAnalysis plain = analysisOf(simulate(0.0, 100s).recording);
    const auto with = [&](const std::vector<Marker>& markers) { return plain.with(Annotations{.markers = markers}); };
    const RecordingAnalysis named = with({{5s, {}, "Start walk"},
                                          {9s, {}, "cough"},
                                          {12s, {}, "hill_start"},
                                          {30s, {}, "walk: END"},
                                          {40s, {}, "stop"},
                                          {50s, 10s, "rest"},
                                          {70s, {}, "begin run"}});
    CHECK(madeBy(named, "markers", 1) ==
          std::vector<Trial>{{{5s, 30s}, "walk"}, {{12s, 40s}, "hill"}, {{50s, 60s}, "rest"}});
    const RecordingAnalysis numbered = with({{10s, {}, "A"}, {40s, {}, "B"}, {45s, {}, "C"}});
    CHECK(madeBy(numbered, "markers", 1) == std::vector<Trial>{{{10s, 40s}, "A"}});
    CHECK(madeBy(numbered, "last:20") ==
          std::vector<Trial>{{{20s, 40s}, "A"}, {{40s, 45s}, "B"}, {{80s, plain.whole().end}, "C"}});
    CHECK(madeBy(plain, "markers", 1).empty());
    CHECK_THROWS_WITH(trialRulesOf(GENERATE("", "last", "last:-3", "bouts,steps")), Contains("--trials must be"));
}

} // namespace ecgait::test
