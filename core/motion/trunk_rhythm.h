#pragma once

#include "core/signal/sample_block.h"

#include <optional>

namespace ecgait {

/// How evenly the trunk moves up and down.
struct TrunkRhythm {
    double stepRegularity; ///< these two are autocorrelations (Moe-Nilssen and Helbostad 2004)
    double strideRegularity;
    double harmonicRatio; ///< the stride's even harmonics over its odd ones, of the first twenty (Menz and others 2003)
};

/// The median over stretches of five steady strides, if there are any.
[[nodiscard]] std::optional<TrunkRhythm> trunkRhythmOf(const Signal& acceleration, std::span<const Seconds> steps);

} // namespace ecgait
