#pragma once
#include "core/signal/units.h"

#include <algorithm>
#include <optional>

namespace ecgait {

/// How much of a range a figure rests on. One that rests on less than half does not stand for the range.
struct Coverage {
    Seconds range{};
    Seconds covered{};

    [[nodiscard]] double percent() const { return range > Seconds{} ? std::min(100.0, 100.0 * covered / range) : 0.0; }
    [[nodiscard]] bool isEnough() const { return covered > Seconds{} && 2.0 * covered >= range; }
};

/// A mean over time, of something that is known for only a part of a range.
class CoveredMean {
public:
    explicit CoveredMean(TimeSpan range) : m_range(range) {}

    /// What lies outside the range is left out.
    void add(TimeSpan span, std::optional<double> value) {
        if (const Seconds shared = span.sharedWith(m_range).length(); value && shared > Seconds{}) {
            m_covered += shared;
            m_sum += *value * shared;
        }
    }
    [[nodiscard]] Coverage coverage() const { return {m_range.length(), m_covered}; }
    [[nodiscard]] std::optional<double> value() const {
        return coverage().isEnough() ? std::optional(m_sum / m_covered) : std::nullopt;
    }

private:
    TimeSpan m_range;
    Seconds m_covered{};
    Seconds m_sum{};
};

} // namespace ecgait
