#include "core/counting/reference_counter.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

StepCount count(const std::function<double(double)>& magnitude, Hertz rate = Hertz(50.0)) {
    return countReference({accelerometer(rate, {0s, 60s}, magnitude)}, {0s, 60s});
}

} // namespace

TEST_CASE("the reference counts from 60 to 200 steps a minute, at any rate") {
    const double cadence = GENERATE(60.0, 85.0, 120.0, 175.0, 200.0);
    const Hertz rate(GENERATE(25.0, 50.0, 208.0));
    const StepCount found =
        count([&](double time) { return 1.0 + 0.2 * sine(cadence / 60.0, time) + 0.02 * noiseAt(time); }, rate);
    CHECK(found.times.size() == near(cadence, 1.0));
    CHECK(found.movingCadence() == near(cadence, 0.5));
    double lateness = 0.0;
    for (const Seconds step : found.times) {
        lateness += std::remainder(step.count() - 15.0 / cadence, 60.0 / cadence) / cadence;
    }
    CHECK(lateness == near(0.0, 0.015));
}

TEST_CASE("the reference counts nothing at rest, nor a few jolts") {
    const StepCount still = count([](double time) { return 1.0 + 0.01 * noiseAt(time) + 0.01 * sine(0.3, time); });
    CHECK(still.times.empty());
    CHECK(still.countedTime().count() == near(60.0, 0.01));
    CHECK(count([](double time) {
              return 1.0 + (std::fmod(time, 10.0) < 1.0 ? 0.4 * sine(2, time) : 0.0);
          }).times.empty());
}

TEST_CASE("the reference follows the simulator through a start and a stop") {
    const Simulation session = simulate({{0.0, 10s}, {GENERATE(1.8, 4.5, 9.0), 60s}, {0.0, 20s}});
    CHECK(countReference(session.recording.acceleration, {0s, 90s}).times.size() ==
          near(static_cast<double>(session.steps.size()), 2.0));
}

TEST_CASE("accuracy is the papers' measure, over the time that both counters saw") {
    CHECK(Comparison{98, 104}.accuracyPercent() == Approx(94.2308));
    CHECK(Comparison{110, 100}.accuracyPercent() == Approx(90.0));
    CHECK_FALSE(Comparison{5, 0}.accuracyPercent());
    Comparison comparison;
    comparison.add({{1s, 2s, 3s}, {{0s, 4s}}}, {{2s, 3s, 5s, 6s}, {{1.5s, 7s}}});
    CHECK(comparison.steps == 2);
    CHECK(comparison.referenceSteps == 2);
}

} // namespace ecgait::test
