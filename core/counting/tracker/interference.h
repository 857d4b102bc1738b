#pragma once

#include "core/signal/units.h"

#include <array>
#include <complex>
#include <cstdint>
#include <span>

namespace ecgait {

/// Learns the pulses of a belt's own radio from a signal at `beatRate`, by how they keep time over half a minute. Legs
/// do not keep time so well, so most of a gait at the same rate is left.
class Interference {
public:
    static constexpr std::size_t sourceCount = 3;
    static constexpr std::size_t harmonicCount = 9;
    static constexpr std::size_t phaseCount = 256;

    struct Line {
        Hertz frequency;
        float amplitude = 0.0F;
    };

    /// Each call brings the next second. `first` is the number of its first sample.
    void learn(std::span<const float> second, std::int64_t first);
    void subtractFrom(std::span<float> signal, std::int64_t first) const;
    [[nodiscard]] Line line(std::size_t source, std::size_t harmonic) const;

private:
    struct Harmonic {
        std::complex<float> amplitude;
        double weight = 0.0;
    };

    void shapePulse(std::size_t source);

    std::array<std::array<Harmonic, harmonicCount>, sourceCount> m_harmonics{};
    std::array<std::array<float, phaseCount>, sourceCount> m_pulses{}; // one period of each
};

} // namespace ecgait
