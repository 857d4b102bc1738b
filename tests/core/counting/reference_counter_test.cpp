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

TEST_CASE("the reference keeps counting a gentle walk through a slow step") {
    // After a steady start, every seventh step takes a third longer, as at a turn.
    const auto stepsAt = [](double time) {
        const double lap = std::floor(time / 4.4);
        const double since = (time - 4.4 * lap) / 0.6;
        return 7.0 * lap + std::min(since, 6.0 + 0.75 * (since - 6.0));
    };
    const auto walk = [&](double time) {
        const double steps = time < 12.0 ? time / 0.6 : stepsAt(time - 12.0);
        return 1.0 + 0.07 * sine(1.0, steps + 0.25) + 0.005 * noiseAt(time);
    };
    CHECK(count(walk, Hertz(25.0)).times.size() == near(20.0 + stepsAt(48.0), 1.5));
}

TEST_CASE("the reference counts a limp, in which long and short steps take turns") {
    const double height = GENERATE(0.08, 0.4);
    const auto limp = [&](double time) {
        return 1.0 + height * sine(1.0, time / 0.6 + 0.17 * sine(1.0 / 1.2, time + 0.15)) + 0.005 * noiseAt(time);
    };
    CHECK(count(limp).times.size() == near(100.0, 2.0));
}

TEST_CASE("the reference does not count the quick, shallow bobbing of a cyclist") {
    const double turnsPerSecond = GENERATE(80.0, 90.0, 100.0) / 60.0;
    CHECK(count([&](double time) {
              return 1.0 + 0.055 * sine(2.0 * turnsPerSecond, time) + 0.01 * sine(turnsPerSecond, time) +
                     0.01 * noiseAt(time);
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
