#pragma once
#include <algorithm>
#include <chrono>
#include <cmath>
#include <compare>
#include <cstddef>

namespace ecgait {

/// A length of time, or a moment counted from the start of the recording.
using Seconds = std::chrono::duration<double>;

/// A sample rate or a frequency.
class Hertz {
public:
    constexpr Hertz() = default;
    constexpr explicit Hertz(double perSecond) : m_perSecond(perSecond) {}

    [[nodiscard]] constexpr double count() const { return m_perSecond; }
    [[nodiscard]] constexpr Seconds period() const { return Seconds(1.0 / m_perSecond); }
    constexpr auto operator<=>(const Hertz&) const = default;

private:
    double m_perSecond = 0.0;
};

constexpr double operator*(Seconds time, Hertz rate) { return time.count() * rate.count(); }
constexpr double operator/(Hertz frequency, Hertz rate) { return frequency.count() / rate.count(); }
constexpr Seconds operator/(double samples, Hertz rate) { return Seconds(samples / rate.count()); }

/// The nearest whole number of samples; none for a negative time.
inline std::size_t samplesIn(Seconds time, Hertz rate) {
    return time.count() > 0.0 ? static_cast<std::size_t>(std::llround(time * rate)) : 0;
}

/// From `start` up to, but without, `end`.
struct TimeSpan {
    Seconds start{};
    Seconds end{};

    [[nodiscard]] constexpr Seconds length() const { return end - start; }
    [[nodiscard]] constexpr bool contains(Seconds time) const { return start <= time && time < end; }
    [[nodiscard]] constexpr bool overlaps(TimeSpan other) const { return start < other.end && other.start < end; }
    /// Of no length if they do not overlap.
    [[nodiscard]] constexpr TimeSpan sharedWith(TimeSpan other) const {
        const Seconds first = std::max(start, other.start);
        return {first, std::max(first, std::min(end, other.end))};
    }
    auto operator<=>(const TimeSpan&) const = default;
};

} // namespace ecgait
