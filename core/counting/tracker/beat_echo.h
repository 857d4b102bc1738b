#pragma once

#include "core/counting/tracker/gait_signals.h"

namespace ecgait {

/// Finds a pulse that follows each heartbeat by some seconds. A Polar H10 has one, after 3 to 6 s, presumably from
/// sending each beat to gym equipment. While the heart slows down, it runs a little faster than the beats, as a gait
/// might.
class BeatEcho {
public:
    /// In samples at `beatRate`.
    static constexpr std::int64_t shortestDelay = 400;
    static constexpr std::int64_t longestDelay = 1400;

    /// Each call brings the next second of the residual.
    void learn(const GaitSignals& signals, std::int64_t first, std::int64_t last);

    /// None unless it stands out.
    [[nodiscard]] std::optional<std::int64_t> delay() const;
    /// How far it does, in standard deviations.
    [[nodiscard]] float clarity() const { return m_clarity; }

private:
    std::array<float, longestDelay - shortestDelay> m_sums{};
    std::array<float, longestDelay - shortestDelay> m_variances{};
    std::int64_t m_delay = 0;
    float m_clarity = 0.0F;
};

} // namespace ecgait
