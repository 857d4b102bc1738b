#pragma once

#include "core/signal/units.h"

#include <array>

namespace ecgait {

/// The stride frequencies that the tracker tells apart: 0.6 % from each other, from 57 to 197 steps a minute.
constexpr std::size_t strideCount = 208;
constexpr Hertz slowestStride{0.475};
constexpr double strideSpacing = 0.006;

using PerStride = std::array<float, strideCount>;

[[nodiscard]] inline Hertz strideAt(double index) {
    return Hertz(slowestStride.count() * std::exp(strideSpacing * index));
}

/// A stride is two steps.
[[nodiscard]] constexpr double stepsPerMinute(Hertz stride) { return 120.0 * stride.count(); }

} // namespace ecgait
