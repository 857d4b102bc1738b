#pragma once
#include "core/signal/noise.h"
#include "core/signal/sample_block.h"

#include <optional>

namespace ecgait {

/// Where a simulated person is in their stride.
struct GaitMoment {
    double strides = 0.0; ///< the left heel strikes at each whole number, and the right one halfway between
    double stridesPerSecond = 0.0;
    double kmh = 0.0;
    double moving = 0.0;  ///< from 0 for standing to 1
    double running = 0.0; ///< from 0 for walking to 1
};

/// Sensors on both thighs and both feet, each strapped on at an angle of its own, with pressure under heel and toe.
/// The legs swing in one plane along drawn curves, so they prove plumbing, never accuracy.
class SimulatedLegs {
public:
    static constexpr Hertz rate{100.0};

    struct FootEvent {
        Place foot;
        Seconds time;
    };
    struct Tick {
        std::vector<SampleBlock> blocks; ///< four of acceleration, then each foot's heel (site 0) and toe (site 1)
        std::vector<FootEvent> contacts;
        std::vector<FootEvent> toeOffs;
    };

    explicit SimulatedLegs(std::uint32_t seed) : m_noise(seed, -2) {}

    /// Notes the feet's events, which are as exact as the calls are frequent.
    void follow(const GaitMoment& gait, Seconds now, Tick& tick);
    /// Adds one sample to each block.
    void sample(const GaitMoment& gait, Seconds now, Tick& tick);

private:
    struct Foot {
        std::optional<double> phase;
        bool isDown = false;
        Seconds contact{-10.0};
        Seconds toeOff{-10.0};
    };

    NoiseStream m_noise;
    std::int64_t m_draws = 0;
    std::array<Foot, 2> m_feet;
};

} // namespace ecgait
