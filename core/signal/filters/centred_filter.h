#pragma once

#include "core/signal/history.h"

namespace ecgait {

/// Appends to `output` what a filter with an odd number of symmetric taps gives up to sample `until`, without delay.
/// Beyond the ends of `input`, its first and newest samples stand in.
void filterCentred(const History<float>& input, std::span<const double> taps, std::int64_t until,
                   History<float>& output);

/// How many samples the filter looks ahead.
[[nodiscard]] inline std::int64_t reachOf(std::span<const double> taps) {
    return static_cast<std::int64_t>(taps.size() / 2);
}

} // namespace ecgait
