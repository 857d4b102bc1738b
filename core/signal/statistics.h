#pragma once
#include <span>
#include <vector>

namespace ecgait {

/// All of these give 0 for no values.
[[nodiscard]] double mean(std::span<const float> values);
[[nodiscard]] double standardDeviation(std::span<const float> values);
/// The value that `share` (0 to 1) of the others lie below.
[[nodiscard]] float quantile(std::vector<float> values, double share);
[[nodiscard]] float median(std::vector<float> values);
/// The same for at least one value, and rounding the rank down.
[[nodiscard]] double valueAtShare(std::vector<double> values, double share);

/// Where the parabola through three evenly spaced values turns, from -0.5 to 0.5 around the middle one.
[[nodiscard]] double vertexOffset(double before, double middle, double after);
[[nodiscard]] bool isFlat(std::span<const float> values);

} // namespace ecgait
