#pragma once

#include "core/counting/tracker/confidence.h"
#include "core/counting/tracker/stride_network.h"

namespace ecgait {

/// All that the tracker has learnt; `./dev train` makes it.
struct StrideModel {
    StrideEnsemble networks;
    ConfidenceModel confidence;

    static constexpr std::size_t weightCount = (sizeof(StrideEnsemble) + sizeof(ConfidenceModel)) / sizeof(float);
    /// The same as one list, in the order of the members.
    using Weights = std::array<float, weightCount>;

    [[nodiscard]] static const StrideModel& trained();
};

} // namespace ecgait
