#pragma once

#include "core/counting/tracker/stride_grid.h"

#include <span>
#include <vector>

namespace ecgait {

/// A weight for each state of one second: each stride frequency, and rest.
struct StrideStates {
    PerStride strides{};
    float rest = 0.0F;

    /// From the model's scores.
    [[nodiscard]] static StrideStates likelihoods(const PerStride& scores);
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

struct StrideEstimate {
    Hertz stride;            ///< 0 at rest
    double confidence = 0.0; ///< the probability of rest, or of a stride within 3 % of this one
};

[[nodiscard]] StrideEstimate estimate(const StrideStates& probabilities);

} // namespace ecgait
