#include "core/motion/activity/transforms.h"
#include "core/signal/statistics.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

Signal shaken(const std::function<double(double)>& wave) {
    return {accelerometer(Hertz(50.0), {0s, 300s}, [&](double time) { return 1.0 + 0.1 * wave(time); })};
}

} // namespace

TEST_CASE("the slow low-pass is 3 dB down at 0.066 Hz, and keeps gravity") {
    const auto gainAt = [](double hz) {
        const Averaged slow = lowPassed(shaken([hz](double time) { return sine(hz, time); }), {0s, 300s}).at(0);
        CHECK(slow.vectors.at(300).direction().y == near(-0.8, 1e-4));
        return standardDeviation(std::span(slow.magnitudes).subspan(100, 400)) * std::sqrt(2.0) / 0.1;
    };
    CHECK(gainAt(0.01) == near(1.0, 0.01));
    CHECK(gainAt(0.066) == near(0.707, 0.02));
    CHECK(gainAt(0.5) < 0.01);
}

TEST_CASE("the cepstrum peaks at the step time") {
    const Signal track = simulate(3.6, 60s).recording.acceleration;
    const std::vector<float> values = cepstrum(track, {0s, 60s});
    REQUIRE(values.size() == 126);
    const auto top = std::max_element(values.begin() + 6, values.end());
    CHECK(static_cast<double>(top - values.begin()) / cepstrumRate.count() == near(60.0 / 97.0, 0.04));
    CHECK(cepstrum(track, {0s, 9s}).empty());
}

TEST_CASE("the time-frequency matrix parts cosines from sines") {
    const Signal track = shaken([](double time) { return sine(0.3, time - 5.0) + 0.5 * sine(1.0, time - 4.75); });
    const TimeFrequency matrix = timeFrequency(withGap(track, {50s, 60s}), {0s, 145s});
    CHECK(matrix.middles.front() == 5s);
    CHECK(matrix.middles.back() == 140s);
    const TimeFrequency::Column first = matrix.columns.front().value();
    CHECK(first[TimeFrequency::bands + 2] == near(0.1, 0.003));
    CHECK(first[2] == near(0.0, 0.005));
    CHECK(first[9] == near(0.05, 0.003));
    CHECK(first[TimeFrequency::bands + 9] == near(0.0, 0.005));
    CHECK_FALSE(matrix.columns[10]);
    CHECK(timeFrequency(track, {0s, 9s}).empty());
}

} // namespace ecgait::test
