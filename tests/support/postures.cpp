#include "tests/support/postures.h"

#include "tests/support/signals.h"

namespace ecgait::test {

Recording actOut(const std::vector<Activity>& activities, double turn, Hertz rate) {
    constexpr Seconds length{60.0};
    constexpr PerActivity<double> lean{{1.6, 0.33, 0.04, 0.0, -0.1}};
    constexpr PerActivity<double> bounce{{0.0, 0.0, 0.0, 0.28, 0.95}};
    constexpr PerActivity<double> sway{{0.003, 0.007, 0.015, 0.015, 0.015}}; // about that of real people
    Recording recording;
    SampleBlock& block = recording.acceleration.emplace_back(SampleBlock{Stream::Acceleration, Unit::G, {}, rate, {}});
    for (const Activity activity : activities) {
        const std::string name(nameOf(activity));
        recording.trials.push_back({.span = {block.end(), block.end() + length}, .name = name, .activity = name});
        const double hz = activity == Activity::Running ? 2.7 : 1.8;
        for (std::size_t i = 0; i < samplesIn(length, rate); ++i) {
            const double time = block.end().count();
            const double up = 1.0 + bounce[activity] * sine(hz, time) + 0.003 * noiseAt(time);
            const double angle =
                lean[activity] + sway[activity] * sine(0.3, time) + 0.2 * bounce[activity] * sine(hz, time + 0.14);
            const double across = up * std::sin(angle + turn);
            for (const double axis : {across * std::cos(turn), across * std::sin(turn), up * std::cos(angle + turn)}) {
                block.values.push_back(static_cast<float>(axis));
            }
        }
    }
    return recording;
}

} // namespace ecgait::test
