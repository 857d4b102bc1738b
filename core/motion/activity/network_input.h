#pragma once
// What the convolutional network is shown of a window: Kaneko's three transforms at 28 moments, a second apart, around
// its middle. That reaches far enough to hold the movement by which the wearer sat down or stood up.
#include "core/motion/activity/features.h"

namespace ecgait {

constexpr std::size_t lowPassRows = 4;
/// Up to 1.08 s, which holds the step time of any walk.
constexpr std::size_t cepstrumRows = 28;

/// Sets the features of the windows of one whole recording.
void addNetworkInputs(const Signal& acceleration, const FeatureSet& set, std::span<FeatureWindow> windows,
                      const std::stop_token& stop);

/// The window's matrix, in which the nearest column whose middle lies in `span` stands in for those outside.
[[nodiscard]] std::vector<float> networkInputWithin(const FeatureWindow& window, TimeSpan span);

} // namespace ecgait
