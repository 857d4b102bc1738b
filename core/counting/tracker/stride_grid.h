#pragma once

#include "core/signal/units.h"

#include <algorithm>
#include <array>
#include <span>

namespace ecgait {

/// The stride frequencies that the tracker tells apart: 1.1 % from each other, from 57 to 227 steps a minute.
constexpr std::size_t strideCount = 128;
constexpr Hertz slowestStride{0.475};
constexpr double strideSpacing = 0.0109;

using PerStride = std::array<float, strideCount>;

[[nodiscard]] inline Hertz strideAt(double index) {
    return Hertz(slowestStride.count() * std::exp(strideSpacing * index));
}

/// The values within 7 % of the stride frequency at a place on the grid.
[[nodiscard]] inline std::span<const float> placesAround(double place, const PerStride& values) {
    const auto at = [&](long offset) {
        return values.begin() + std::clamp(std::lround(place) + offset, 0L, long{strideCount});
    };
    return {at(-6), at(7)};
}

/// A stride is two steps.
[[nodiscard]] constexpr double stepsPerMinute(Hertz stride) { return 120.0 * stride.count(); }

} // namespace ecgait
