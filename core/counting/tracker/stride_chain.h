#pragma once

#include "core/counting/tracker/stride_grid.h"

#include <optional>
#include <span>
#include <vector>

namespace ecgait {

/// A weight for each state of one second: each stride frequency, and rest.
struct StrideStates {
    PerStride strides{};
    float rest = 0.0F;

    /// From the network's scores, each multiplied by `weight`.
    [[nodiscard]] static StrideStates likelihoods(const PerStride& scores, float weight = 1.0F);
    /// What is believed before the first second.
    [[nodiscard]] static StrideStates unknown();
    [[nodiscard]] float gait() const;
    /// The product, scaled to add up to 1.
    [[nodiscard]] StrideStates operator*(const StrideStates& other) const;
};

/// A hidden Markov chain: a cadence drifts, and seldom jumps, starts or stops. Takes what is believed of one second to
/// the next.
[[nodiscard]] StrideStates predict(const StrideStates& belief);

/// The probability of each state in each second, in the light of all of them.
[[nodiscard]] std::vector<StrideStates> smooth(StrideStates prior, std::span<const StrideStates> likelihoods);

/// The likeliest stride's place on the grid, between two of its frequencies; none at rest.
[[nodiscard]] std::optional<double> likeliestPlace(const StrideStates& probabilities);
/// Of rest, or of a stride within 5 % of the one at that place.
[[nodiscard]] double probabilityOf(std::optional<double> place, const StrideStates& probabilities);

} // namespace ecgait
