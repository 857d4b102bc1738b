#include "core/counting/reference_counter.h"
#include "core/motion/impacts.h"
#include "core/sources/simulated_belt.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

/// A blow every half second from 0.25 s on, with three echoes 80 ms apart.
std::vector<Impact> impactsOfEchoes(Hertz rate) {
    const Signal track{accelerometer(rate, {0s, 20s}, [](double time) {
        double sum = 1.0;
        for (int echo = 0; echo < 4; ++echo) {
            sum += std::exp(-std::pow((std::fmod(time + 0.35, 0.5) - 0.1 - 0.08 * echo) / 0.02, 2.0)) / (1 + echo);
        }
        return sum;
    })};
    std::vector<Seconds> steps;
    for (int step = 2; step < 38; ++step) {
        steps.emplace_back(0.27 + 0.5 * step);
    }
    return findImpacts(track, steps);
}

} // namespace

TEST_CASE("the simulator's main impact peaks are found within one sample") {
    const double kmh = GENERATE(1.8, 3.6, 4.5, 5.4, 9.0, 16.0);
    CAPTURE(kmh);
    const Simulation walk = simulate(kmh, 60s);
    const Signal& track = walk.recording.acceleration;
    const std::vector<Impact> impacts = findImpacts(track, countReference(track, {0s, 60s}).times);
    std::size_t checked = 0;
    for (const Seconds step : walk.steps) {
        const Seconds peak = step + SimulatedBelt::impactDelays[0];
        const Seconds sample = SimulatedBelt::accelerationRate.period() + 1ns;
        if (TimeSpan{1s, 59s}.contains(peak)) {
            CHECK(impactsWithin(impacts, {peak - sample, peak + sample}).size() == 1);
            ++checked;
        }
    }
    CHECK(impactsWithin(impacts, {1s, 59s}).size() == near(static_cast<double>(checked), 1.0));
    CHECK(checked > 60);
}

TEST_CASE("lesser peaks and troughs are read from the raw signal") {
    const std::vector<Impact> impacts = impactsOfEchoes(Hertz(200.0));
    REQUIRE(impacts.size() == 36);
    for (const Impact& impact : impacts) {
        CHECK(impact.main.value == near(2.0, 0.001));
        REQUIRE(impact.lesser.size() == 3);
        REQUIRE(impact.troughs.size() == 4);
        for (std::size_t i = 0; i < 3; ++i) {
            const auto echo = static_cast<double>(i + 1);
            CHECK((impact.lesser[i].time - impact.main.time).count() == near(0.08 * echo, 0.001));
            CHECK(impact.lesser[i].value == near(1.0 + 1.0 / (1.0 + echo), 0.001));
            CHECK((impact.lesser[i].time - impact.troughs[i].time).count() == near(0.04, 0.006));
        }
    }
}

TEST_CASE("lesser peaks that the rate cannot resolve are left out") {
    const std::vector<Impact> impacts = impactsOfEchoes(Hertz(12.0));
    REQUIRE(impacts.size() == 36);
    CHECK(std::ranges::all_of(impacts, [](const Impact& impact) { return impact.lesser.empty(); }));
}

TEST_CASE("the published thresholds find every step too, and a gap has none") {
    const Signal track = withGap(simulate(9.0, 60s).recording.acceleration, {20s, 30s});
    const std::vector<Seconds> steps = countReference(track, {0s, 60s}).times;
    const std::vector<Impact> impacts = findImpacts(track, steps, ImpactThresholds::Published);
    CHECK(impacts.size() == near(static_cast<double>(steps.size()), 2.0));
    CHECK(impactsWithin(impacts, {20s, 30s}).empty());
}

} // namespace ecgait::test
