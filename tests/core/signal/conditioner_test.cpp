#include "core/signal/conditioner.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

constexpr Hertz target{200.0};
double offsetSine(double time) { return 500.0 + sine(3.0, time); }
Signal whole(const Signal& track) { return conditioned(track, {0s, 1000s}, target); }

} // namespace

TEST_CASE("any rate comes out at 200 Hz, on time and without ringing from an offset") {
    const Hertz rate(GENERATE(100.0, 130.62, 200.0, 256.0, 497.4, 2000.0));
    const Signal runs = whole({sampled(rate, {2s, 22s}, offsetSine)});
    REQUIRE(runs.size() == 1);
    CHECK(runs[0].start.count() == near(2.0, 1e-9));
    CHECK(runs[0].end().count() == near(22.0, 0.006));
    const TimeSpan inner{2.1s, 21.9s};
    CHECK(largestDifference(runs[0].slice(inner).values, sampled(target, inner, offsetSine).values) < 0.02);
}

TEST_CASE("what lies above 100 Hz does not fold down") {
    const Signal runs = whole({sampled(Hertz(1000.0), {0s, 10s}, [](double time) { return sine(199.0, time); })});
    CHECK(largestDifference(runs.at(0).slice({1s, 9s}).values, std::vector<float>(1600)) < 0.01);
}

TEST_CASE("a short gap is bridged and a long one ends the run") {
    const Signal track{sampled(Hertz(250.0), {0s, 20s}, offsetSine)};
    CHECK(whole(withGap(track, {10s, 10.2s})).at(0).size() == 4000);
    const Signal runs = whole(withGap(track, {10s, 11s}));
    REQUIRE(runs.size() == 2);
    CHECK(runs[0].end().count() == near(10.0, 1e-6));
    CHECK(runs[1].start.count() == near(11.0, 1e-6));
}

TEST_CASE("an ECG that stands still for seconds is no signal") {
    const Signal runs =
        whole({sampled(target, {0s, 30s}, [](double time) { return time > 10 && time < 20 ? 7.0 : sine(1, time); })});
    REQUIRE(runs.size() == 2);
    CHECK(runs[0].end().count() == near(12.0, 0.02));
    CHECK(runs[1].start.count() == near(20.0, 0.02));
}

} // namespace ecgait::test
