#pragma once

#include "core/counting/tracker/frame_spectra.h"
#include "core/counting/tracker/stride_grid.h"

namespace ecgait {

constexpr std::size_t strideFeatureCount = 64;

/// What the network sees of one second. The figures are scaled to lie about -1 to 1.
struct StrideFeatures {
    std::array<PerStride, strideFeatureCount> perStride{}; ///< mostly how far each harmonic stands out
    std::array<float, contextFeatureCount> context{};

    /// 1 where the beats are alike, and 0 where the artefact drowns them.
    [[nodiscard]] float clearness() const { return std::clamp(0.5F - context[ContextPlace::unlikeBeats], 0.0F, 1.0F); }
};

[[nodiscard]] StrideFeatures featuresOf(const FrameSpectra& frame);

} // namespace ecgait
