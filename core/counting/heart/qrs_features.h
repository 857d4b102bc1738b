#pragma once

#include "core/counting/heart/qrs_candidates.h"
#include "core/counting/heart/recent_beats.h"

#include <string>

namespace ecgait {

/// None depends on the gain or the polarity.
using QrsFeatures = std::vector<float>;

/// A model asks for its features by these, so one whose meaning changes needs a new name.
[[nodiscard]] const std::vector<std::string>& qrsFeatureNames();

/// Describes a peak by its size, its outline, what goes on around it, and its likeness to the recent beats.
[[nodiscard]] QrsFeatures featuresOf(const QrsPeak& peak, const QrsBands& bands, const RecentBeats& recent);

} // namespace ecgait
