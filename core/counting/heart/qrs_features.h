#pragma once

#include "core/counting/heart/qrs_candidates.h"
#include "core/counting/heart/recent_beats.h"

namespace ecgait {

/// None depends on the gain or the polarity. The first is the peak's height against the beats' level, as a logarithm.
using QrsFeatures = std::array<float, 125>;

/// Describes a peak by its size, its outline, what goes on around it, and its likeness to the recent beats. Any change
/// here needs new weights for the network.
[[nodiscard]] QrsFeatures featuresOf(const QrsPeak& peak, const QrsBands& bands, const RecentBeats& recent);

} // namespace ecgait
