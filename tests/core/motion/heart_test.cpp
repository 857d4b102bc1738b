#include "core/motion/heart/variability.h"
#include "core/motion/trunk_rhythm.h"
#include "tests/support/analyses.h"
#include "tests/support/signals.h"
#include "tests/support/testing.h"

#include <numeric>

namespace ecgait::test {
namespace {

double spikeAt(std::span<const Seconds> beats, double time, double width) {
    const auto beat = std::ranges::lower_bound(beats, Seconds(time - 0.12));
    return beat == beats.end() ? 0.0 : std::exp(-std::pow((time - beat->count()) / width, 2));
}

double beatAt(std::span<const Seconds> beats, double time) {
    return spikeAt(beats, time, 0.012) + 0.2 * spikeAt(beats, time - 0.22, 0.04) + 0.003 * noiseAt(time);
}

std::vector<Seconds> evenly(Seconds interval, Seconds length) {
    std::vector<Seconds> times{0.5s};
    while (times.back() + interval < length) {
        times.push_back(times.back() + interval);
    }
    return times;
}

Heart heartIn(const Recording& recording, TimeSpan span) { return analysisOf(recording).heartOf({.span = span}); }

} // namespace

TEST_CASE("early beats are ectopic whatever their shape, and stay out of the variability") {
    std::vector<Seconds> beats = evenly(0.8s, 100s);
    const std::vector<Seconds> broad{beats[40] - 0.25s};
    beats[80] -= 0.25s;
    beats.erase(beats.begin() + 40);
    const Recording recording{.ecg = {sampled(Hertz(250.0), {0s, 100s}, [&](double time) {
                                  return beatAt(beats, time) - 1.5 * spikeAt(broad, time, 0.03);
                              })}};
    const RecordingAnalysis analysis = analysisOf(recording);
    CHECK(analysis.motion()->heart.labelAt(broad[0] - 0.1s) == BeatLabel::Ectopic);
    CHECK(analysis.motion()->heart.labelAt(beats[79] - 0.1s) == BeatLabel::Ectopic);
    const Heart heart = analysis.heartOf({.span = {0s, 100s}});
    CHECK(heart.ectopicBeats.value == 2.0);
    CHECK(heart.rmssd.value.value_or(99.0) < 0.5);
    CHECK(heart.peakBpm.value.value_or(0.0) == near(75.0, 0.1));
    CHECK(heart.dfaAlpha1.whyBlank == "the range is shorter than two minutes");
}

TEST_CASE("a slow heart that swings with the breath is neither noise nor ectopic") {
    const double swing = GENERATE(0.1, 0.2);
    std::vector<Seconds> beats{0.5s};
    std::vector<TimeSpan> intervals;
    while (beats.back() < 117s) {
        const Seconds last = beats.back();
        intervals.push_back({last, beats.emplace_back(last + Seconds(1.2 + swing * sine(0.22, last.count())))});
    }
    const Heart heart = heartIn(
        {.ecg = {sampled(Hertz(250.0), {0s, 120s}, [&](double time) { return beatAt(beats, time); })}}, {0s, 120s});
    CHECK(heart.rmssd.value.value_or(0.0) == near(timeDomainOf(intervals).rmssd, 3.0));
    CHECK(heart.ectopicBeats.value == 0.0);
}

TEST_CASE("a pause does not enter the beats for each step, and a range of mostly rest has none") {
    const Recording walk = simulate({{5.0, 80s}, {0.0, 80s}}).recording;
    CHECK(heartIn(walk, {40s, 95s}).beatsPerStep.value.value_or(0.0) ==
          near(heartIn(walk, {40s, 80s}).beatsPerStep.value.value_or(-1.0), 0.02));
    CHECK(heartIn(walk, {60s, 160s}).beatsPerStep.whyBlank == "under half of the range is gait with a clear heart");
}

TEST_CASE("no difference of intervals spans a hole") {
    const std::vector<TimeSpan> intervals{{0s, 1s}, {1s, 2.01s}, {9s, 9.5s}, {9.5s, 10.01s}};
    CHECK(timeDomainOf(intervals).rmssd == near(10.0, 1e-6));
}

TEST_CASE("variability is blank, with its reason, where much of the ECG is missing") {
    Recording recording = simulate(0.0, 120s).recording;
    recording.ecg = withGap(recording.ecg, {30s, 80s});
    const Heart heart = heartIn(recording, {0s, 120s});
    CHECK(heart.meanBpm.value.has_value());
    CHECK_FALSE(heart.rmssd.value.has_value());
    CHECK(heart.rmssd.whyBlank == "normal beats follow each other for under 70 % of the time");
}

TEST_CASE("steps at a known place in the beat are found there, and only with an accelerometer") {
    const double phase = GENERATE(0.225, 0.675);
    const std::vector<Seconds> beats = evenly(0.5s, 60s);
    Recording recording{.ecg = {sampled(Hertz(250.0), {0s, 60s}, [&](double time) { return beatAt(beats, time); })},
                        .acceleration = {accelerometer(Hertz(100.0), {0s, 60s}, [phase](double time) {
                            return 1.0 + 0.4 * sine(2.0, time + 0.125 - 0.5 * phase);
                        })}};
    const Heart heart = heartIn(recording, {5s, 55s});
    CHECK(heart.stepPhases.at(static_cast<std::size_t>(20.0 * phase)) >= 98);
    CHECK(heart.beatsPerStep.value.value_or(0.0) == near(1.0, 0.01));
    recording = simulate(5.0, 60s).recording;
    recording.acceleration.clear();
    CHECK(std::ranges::max(heartIn(recording, {5s, 55s}).stepPhases) == 0);
}

TEST_CASE("recovery is the fall of the rate after the gait's end") {
    const Simulation run = simulate({{11.0, 120s}, {0.0, 140s}});
    const auto rateAt = [&](Seconds time) {
        const auto beat = std::ranges::lower_bound(run.beats, time);
        return 600.0 / (beat[5] - beat[-5]).count();
    };
    const Heart heart = heartIn(run.recording, {20s, 120s});
    const Seconds end(heart.gaitEnd.value.value_or(0.0));
    REQUIRE(end.count() == near(run.steps.back().count(), 2.0)); // the treadmill takes some seconds to stop
    REQUIRE(rateAt(end - 2.5s) - rateAt(end + 60s) > 20.0);
    CHECK(heart.recovery60.value.value_or(0.0) == near(rateAt(end - 2.5s) - rateAt(end + 60s), 4.0));
    CHECK(heart.recovery120.value.value_or(0.0) == near(rateAt(end - 2.5s) - rateAt(end + 120s), 4.0));
    CHECK_FALSE(heartIn(run.recording, {20s, 80s}).recovery60.value.has_value());
}

TEST_CASE("a stroll after a run gives no recovery for the two together") {
    const Recording both = simulate({{11.0, 120s}, {0.0, 20s}, {3.0, 200s}, {0.0, 140s}}).recording;
    CHECK_FALSE(heartIn(both, {0s, 480s}).recovery60.value.has_value());
    CHECK(heartIn(both, {200s, 340s}).recovery60.value.has_value());
}

TEST_CASE("a limp lowers the step's regularity and the harmonic ratio, and not the stride's") {
    const Signal trunk{accelerometer(Hertz(50.0), {0s, 30s},
                                     [](double time) { return 1.0 + 0.3 * sine(2.0, time) + 0.1 * sine(1.0, time); })};
    const TrunkRhythm rhythm = trunkRhythmOf(trunk, evenly(0.5s, 29s)).value_or(TrunkRhythm());
    CHECK(rhythm.stepRegularity == near((9.0 - 1.0) / (9.0 + 1.0), 0.03));
    CHECK(rhythm.strideRegularity == near(1.0, 0.01));
    CHECK(rhythm.harmonicRatio == near(3.0, 0.2));
}

} // namespace ecgait::test
