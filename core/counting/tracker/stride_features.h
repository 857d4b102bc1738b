#pragma once

#include "core/counting/tracker/frame_spectra.h"

namespace ecgait {

/// A model asks for its features by these, so one whose meaning changes needs a new name.
[[nodiscard]] const std::vector<std::string>& strideFeatureNames();

/// What speaks for each stride frequency in one second: mostly how far its harmonics stand out. The figures are scaled
/// to lie about -1 to 1.
[[nodiscard]] std::vector<PerStride> strideFeaturesOf(const FrameSpectra& frame);

} // namespace ecgait
