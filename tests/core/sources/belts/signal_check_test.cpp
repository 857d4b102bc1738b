#include "core/sources/belts/signal_check.h"
#include "core/sources/simulated_belt.h"
#include "tests/support/testing.h"

#include <numbers>
#include <random>

namespace ecgait::test {
namespace {

/// A run on the treadmill, with each ECG value and each x changed.
SignalCheck checked(double seconds, const std::function<float(float, double)>& ecg,
                    const std::function<float(float)>& x = std::identity()) {
    SimulatedBelt belt(9.0);
    SignalCheck check;
    for (SimulatedBelt::Tick tick = belt.next(); tick.ecg.start < Seconds(seconds); tick = belt.next()) {
        for (std::size_t i = 0; i < tick.ecg.size(); ++i) {
            tick.ecg.values[i] = ecg(tick.ecg.values[i], tick.ecg.timeOf(static_cast<double>(i)).count());
        }
        for (std::size_t i = 0; i < tick.acceleration.values.size(); i += 3) {
            tick.acceleration.values[i] = x(tick.acceleration.values[i]);
        }
        check.push(tick.ecg);
        check.push(tick.acceleration);
    }
    return check;
}

float unchanged(float value, double /*time*/) { return value; }
float hum(double time) { return static_cast<float>(std::sin(2.0 * std::numbers::pi * 50.0 * time + 1.0)); }

} // namespace

TEST_CASE("a worn belt gets no warning, even upside down or with hum") {
    CHECK(checked(20.0, unchanged).warnings().empty());
    CHECK(checked(20.0, [](float value, double time) { return hum(time) - value; }).warnings().empty());
}

TEST_CASE("a flat, clipped or unworn ECG gets its warning") {
    CHECK_THAT(checked(5.0, [](float, double) { return 1.5F; }).warnings().at(0), Contains("flat"));
    CHECK_THAT(checked(5.0, [](float value, double) { return std::min(value, 0.2F); }).warnings().at(0),
               Contains("clipped"));
    std::mt19937 random(1);
    const auto offTheBody = [&](float, double time) { return hum(time) + 1e-3F * static_cast<float>(random() % 100); };
    CHECK_THAT(checked(9.0, offTheBody).warnings().at(0), Contains("no heartbeat"));
    CHECK_FALSE(checked(170.0, offTheBody).seemsAbandoned());
    CHECK(checked(190.0, offTheBody).seemsAbandoned());
    CHECK(checked(200.0, [](float value, double time) { return time < 190.0 ? 0.0F : value; }).warnings().empty());
}

TEST_CASE("a stuck or clipped axis gets its warning") {
    CHECK_THAT(checked(5.0, unchanged, [](float) { return -2.0F; }).warnings().at(0), Contains("x axis is stuck"));
    CHECK_THAT(checked(5.0, unchanged, [](float x) { return std::clamp(100.0F * x, -2.0F, 2.0F); }).warnings().at(0),
               Contains("x axis is clipped"));
}

} // namespace ecgait::test
