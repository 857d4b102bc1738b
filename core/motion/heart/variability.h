#pragma once

#include "core/signal/units.h"

#include <optional>
#include <span>
#include <vector>

// The published measures of heart rate variability, in milliseconds. Each takes normal-to-normal intervals in order of
// time; two of them are successive only if one ends where the other starts.
namespace ecgait {

struct TimeDomain {
    double sdnn = 0.0;
    double rmssd = 0.0;
    double pnn50Percent = 0.0;
    double sd1 = 0.0;
    double sd2 = 0.0;
    Seconds successive{}; ///< the length of the intervals that follow another
};

[[nodiscard]] TimeDomain timeDomainOf(std::span<const TimeSpan> intervals);

struct BandPowers {
    double low = 0.0;  ///< 0.04 to 0.15 Hz, in ms²
    double high = 0.0; ///< 0.15 to 0.4 Hz
    Seconds length{};  ///< that they rest on
};

/// By Welch's method, for each stretch of at least `shortest` that has no hole, and then averaged by length. A beat or
/// two that are left out are bridged.
[[nodiscard]] BandPowers bandPowersOf(std::span<const TimeSpan> intervals, Seconds shortest);

/// The short-term exponent of detrended fluctuation analysis, over boxes of 4 to 11 successive intervals.
[[nodiscard]] std::optional<double> dfaAlpha1Of(std::span<const TimeSpan> intervals);

} // namespace ecgait
