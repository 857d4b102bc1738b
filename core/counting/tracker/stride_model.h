#pragma once

#include "core/counting/tracker/stride_features.h"

namespace ecgait {

/// Scores each stride frequency of a frame against rest, which scores 0: a network with one small hidden layer that
/// all frequencies share. `app/train_tracker` makes its weights.
struct StrideModel {
    static constexpr std::size_t unitCount = 16;

    /// The places of one unit's weights, after those for `StrideFrame::perStride`.
    static constexpr std::size_t firstContext = strideFeatureCount;
    static constexpr std::size_t bias = firstContext + contextFeatureCount;
    static constexpr std::size_t output = bias + 1;
    using Unit = std::array<float, output + 1>;

    std::array<Unit, unitCount> units{};

    [[nodiscard]] static const StrideModel& trained();

    using Activations = std::array<PerStride, unitCount>;
    [[nodiscard]] Activations activate(const StrideFrame& frame) const;
    [[nodiscard]] PerStride score(const Activations& activations) const;
};

} // namespace ecgait
