#include "core/counting/tracker/stride_tracker.h"
#include "core/motion/clean_ecg.h"
#include "core/motion/heart/heartbeats.h"
#include "core/signal/statistics.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

double gainAt(double hz, const CleanSettings& settings) {
    const Signal tone{sampled(Hertz(250.0), {0s, 100s}, [hz](double time) { return 5.0 + sine(hz, time); })};
    return std::sqrt(2.0) * standardDeviation(cleaned(tone, {30s, 70s}, settings).clean.at(0).values);
}

} // namespace

TEST_CASE("each filter is 3 dB down at its cutoff, and the notch takes only the mains") {
    const CleanSettings band{false, false, Hertz(0.5), Hertz(40.0), {}};
    CHECK(gainAt(0.5, band) == near(0.707, 0.01));
    CHECK(gainAt(40.0, band) == near(0.707, 0.01));
    CHECK(gainAt(8.0, band) == near(1.0, 0.01));
    CHECK(gainAt(0.05, band) < 0.01);
    for (const double mains : {50.0, 60.0}) {
        const CleanSettings notch{false, false, {}, {}, Hertz(mains)};
        CHECK(gainAt(mains + 0.1, notch) < 0.02);
        CHECK(gainAt(mains - 10.0, notch) > 0.98);
    }
    CHECK_THROWS_WITH(gainAt(1.0, {.lowPass = Hertz(150.0)}), Contains("150 Hz") && Contains("250 Hz"));
}

TEST_CASE("the baseline's cut lies near 0.5 Hz at every rate") {
    for (const double rate : {130.0, 200.0, 360.0, 498.0, 1000.0}) {
        CHECK(std::ldexp(rate, -1 - static_cast<int>(baselineLevels(Hertz(rate)))) == near(0.53, 0.18));
    }
    CHECK(gainAt(0.15, {}) < 0.05);
    CHECK(gainAt(2.0, {}) > 0.99);
}

TEST_CASE("denoising halves white noise and keeps the beats") {
    const auto beats = [](double time) { return std::exp(-std::pow((std::fmod(time, 0.8) - 0.4) / 0.015, 2.0)); };
    const Signal noisy{
        sampled(Hertz(360.0), {0s, 20s}, [&](double time) { return beats(time) + 0.02 * noiseAt(time); })};
    std::vector<float> error = cleaned(noisy, {0s, 20s}, {.removeBaseline = false}).clean.at(0).values;
    CHECK(std::ranges::max(error) == near(1.0, 0.06));
    std::ranges::transform(error, sampled(Hertz(360.0), {0s, 20s}, beats).values, error.begin(), std::minus());
    CHECK(standardDeviation(error) < 0.01);
}

TEST_CASE("a clean sample does not depend on the span, and gaps stay gaps") {
    const Signal ecg = withGap(simulate(3.6, 200s).recording.ecg, {10.2s, 12.3s});
    const CleanSettings settings{.highPass = Hertz(0.5), .mains = Hertz(50.0)};
    const Signal whole = cleaned(ecg, {0s, 200s}, settings).clean;
    REQUIRE(whole.size() == 2);
    CHECK(whole[1].span() == ecg[1].span());
    CHECK(cleaned(ecg, {75s, 170s}, settings).clean.at(0).values == whole[1].slice({75s, 170s}).values);
    CHECK(cleaned({ecg[0].slice(0, 1)}, {0s, 1s}, settings).clean.at(0).values.at(0) == near(0.0, 1e-6));
}

TEST_CASE("R-R intervals are the simulator's, and none spans a gap") {
    const Simulation rest = simulate(0.0, 60s);
    const TimeSpan gap{30s, 30.2s};
    const Signal ecg = withGap(rest.recording.ecg, gap);
    const std::vector<TimeSpan> intervals = rrIntervals(countByTracker(ecg, {0s, 60s}).tracking, ecg);
    CHECK(intervals.size() + 5 >= rest.beats.size());
    for (const TimeSpan interval : intervals) {
        CHECK((interval.end <= gap.start || interval.start >= gap.end));
        const auto beat = std::ranges::lower_bound(rest.beats, interval.start - 0.05s);
        CHECK(interval.length().count() == near((beat[1] - beat[0]).count(), 0.005));
    }
}

} // namespace ecgait::test
