#pragma once

#include "core/counting/tracker/frame_spectra.h"
#include "core/counting/tracker/stride_network.h"

namespace ecgait {

/// All that the tracker has learnt.
struct StrideModel {
    using States = std::vector<StrideNetwork::State>;

    explicit StrideModel(const TensorFile& file);

    /// Networks that started from different weights make different mistakes, so their odds are averaged.
    [[nodiscard]] SecondsOdds judge(const FrameSpectra& frame, States& states) const;
    /// The probability that a decision is right, from the decoder's own, which is too sure on new devices.
    [[nodiscard]] double confidence(bool isGait, double probability) const;

    std::vector<std::size_t> strideFeatures;
    std::vector<std::size_t> contextFeatures;
    std::vector<StrideNetwork> members;
    std::vector<float> calibration; ///< slope and intercept on the odds, at rest and then in gait
    double cadenceMargin;           ///< as a share, of a count that has no doubtful second
};

} // namespace ecgait
