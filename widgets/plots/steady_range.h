#pragma once

#include "core/signal/trace.h"

namespace ecgait {

/// The limits of an axis that holds still: they are round, and grow at once but shrink only after a while.
class SteadyRange {
public:
    /// `now` is the signal's time. When it does not go on, the user is browsing and there is nothing to wait for.
    void follow(Extremes data, Seconds now);

    [[nodiscard]] double low() const { return m_low; }
    [[nodiscard]] double high() const { return m_high; }
    /// Between labels.
    [[nodiscard]] double step() const { return m_step; }

private:
    void fit(Extremes data);

    double m_low = -1.0;
    double m_high = 1.0;
    double m_step = 1.0;
    std::optional<Seconds> m_lastFilled;
};

} // namespace ecgait
