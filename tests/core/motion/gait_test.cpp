#include "core/counting/tracker/stride_tracker.h"
#include "core/motion/gait.h"
#include "core/motion/overview.h"
#include "core/study/outputs/outputs.h"
#include "tests/support/analyses.h"
#include "tests/support/scratch.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

Recording treadmillSession() {
    Recording recording = simulate({{0.0, 40s}, {3.6, 60s}, {9.0, 60s}}).recording;
    recording.subject.massKg = 70.0;
    recording.trials = {{.span = {0s, 35s}, .name = "=rest, \"still\"", .speedKmh = 0.0},
                        {.span = {36s, 45s}, .name = "false start", .isDiscarded = true},
                        {.span = {50s, 95s}, .name = "walk", .speedKmh = 3.6, .inclinePercent = 5.0},
                        {.span = {120s, 150s}, .name = "run", .speedKmh = 9.0}};
    return recording;
}

Motion motionOf(const Recording& recording) { return *analysisOf(recording).motion(); }

Gait gaitOver(const Recording& recording, TimeSpan span) {
    const RecordingAnalysis analysis = analysisOf(recording);
    return analysis.gaitOf(analysis.trialOver(span));
}

} // namespace

TEST_CASE("each trial gets its gait figures, and blanks where inputs are missing") {
    Recording recording = treadmillSession();
    const std::vector<Gait> rows = analysisOf(recording).gaitTable({0s, 160s});
    REQUIRE(rows.size() == 3);
    const Gait& rest = rows[0];
    CHECK_FALSE((rest.cadence || rest.stepLengthM || rest.paceMinPerKm || rest.meanImpactG));
    CHECK(rest.meanHeartBpm.value() == near(66.0, 2.0));
    const Gait& walk = rows[1];
    CHECK(walk.cadence.value() == near(97.0, 1.0));
    CHECK(walk.stepLengthM.value() == near(60.0 / 97.0, 0.01));
    CHECK(walk.stepTimeCvPercent.value() == near(2.0, 1.0));
    CHECK(walk.oxygenMlPerKgMin.value() == Approx(3.5 + 6.0 + 5.4));
    const Gait& run = rows[2];
    CHECK(run.paceMinPerKm.value() == Approx(60.0 / 9.0));
    CHECK(run.meanImpactG.value() == near(3.3, 0.15));
    CHECK(run.energyKcalPerMin.value() == Approx(33.5 * 70.0 / 200.0));
    CHECK(run.energyKcal.value() == Approx(*run.energyKcalPerMin / 2.0));

    CHECK(gaitOver(recording, {60s, 80s}).speedKmh == 3.6);
    const Gait across = gaitOver(recording, {60s, 130s});
    CHECK_FALSE((across.stepLengthM || across.energyKcal));
    recording.treadmill = {{45s, 3.0, {}}, {65s, 4.0, {}}, {90s, 0.0, {}}};
    CHECK(gaitOver(recording, {60s, 80s}).speedKmh.value() == Approx(3.75));
    CHECK(gaitOver(recording, {60s, 95s}).speedKmh == 3.6);
    recording.subject.massKg.reset();
    CHECK_FALSE(gaitOver(recording, {60s, 80s}).energyKcal);

    const Scratch scratch;
    outputNamed("gait").write({analysisOf(recording), TimeSpan{0s, 160s}}, scratch / "gait.csv");
    CHECK_THAT(contentsOf(scratch / "gait.csv"), Contains("\n\"'=rest, \"\"still\"\"\",0.000,35.000,0.0,,,,,,,6"));
}

TEST_CASE("without an accelerometer the tracker tells walking from running, and rest has no label") {
    Recording recording = treadmillSession();
    recording.acceleration.clear();
    const Motion motion = motionOf(recording);
    CHECK(motion.activity ==
          std::vector<ActivitySpan>{{{40s, 100s}, Activity::Walking}, {{100s, 160s}, Activity::Running}});
    const Gait run = analysisOf(recording).gaitTable({0s, 160s}).back();
    CHECK(run.cadence.value() == near(163.0, 2.0));
    CHECK_FALSE((run.meanImpactG || run.stepTimeCvPercent));

    const Overview overview = overviewOf(motion, recording.duration());
    CHECK(overview.unlabelled.count() == near(40.0, 0.01));
    CHECK(overview.stepRate.at(0).front().value == 0.0F);
    CHECK(overview.stepRate.at(0).back().value == near(163.0, 6.0));
}

TEST_CASE("the overview's lines break where nothing was recorded") {
    Recording recording = simulate(4.5, 120s).recording;
    recording.ecg = withGap(recording.ecg, {40s, 70s});
    recording.acceleration = withGap(recording.acceleration, {40s, 70s});
    const Overview overview = overviewOf(motionOf(recording), recording.duration());
    CHECK(overview.heartBpm.size() == 2);
    CHECK(overview.stepRate.size() == 2);
    CHECK(overview.totals[Activity::Walking] == 90s);
}

} // namespace ecgait::test
