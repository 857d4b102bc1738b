#pragma once

#include "core/motion/motion.h"

namespace ecgait {

constexpr Seconds shortestBout{20.0};

/// Steps a minute in each whole second, and 0 without gait: from the timed steps where those were counted, and
/// elsewhere from the tracker.
[[nodiscard]] std::vector<float> cadenceBySecond(const Motion& motion, const StepCount& steps, Seconds length);

/// The stretches of unbroken gait, cut where the cadence changes by 4 % from one quarter of a minute to the next.
[[nodiscard]] std::vector<TimeSpan> steadyBouts(std::span<const float> cadences);

} // namespace ecgait
