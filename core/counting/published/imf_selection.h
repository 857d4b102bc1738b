#pragma once
#include "core/signal/spectrum.h"

#include <cstdint>
#include <string>

namespace ecgait {

/// THS1 to THS5 of Prawiro and Lin 2018, and the frequency that splits the spectrum of IMF 6.
struct SelectionThresholds {
    double splitHz = 1.5;
    double lowRatio = 2.0;
    double highRatio = 5.0;
    double lowHz = 0.5;
    double highHz = 1.0;
    double sharpness = 2150.0;

    bool operator==(const SelectionThresholds&) const = default;
};

enum class SelectionBranch : std::uint8_t {
    RatioLow,    ///< IMF 7
    RatioHigh,   ///< IMF 6
    PeakTooSlow, ///< IMF 7
    PeakTooFast, ///< IMF 7
    PeakBlunt,   ///< IMF 7
    PeakSharp,   ///< IMF 6
};

[[nodiscard]] std::string_view nameOf(SelectionBranch branch);

/// Which IMF holds the gait, and every figure behind the choice.
struct ImfSelection {
    SelectionThresholds thresholds;
    SpectralPeak below; ///< of IMF 6, below the split
    SpectralPeak above;
    double ratio = 0.0;
    SpectralPeak imf7Peak;
    double imf7Sharpness = 0.0; ///< how far that peak stands above the next bin
    SelectionBranch branch = SelectionBranch::RatioLow;

    [[nodiscard]] int imf() const;
    /// Such as "Ratio 1.40 is under 2: IMF 7".
    [[nodiscard]] std::string inWords() const;
};

[[nodiscard]] ImfSelection selectImf(const Spectrum& imf6, const Spectrum& imf7, const SelectionThresholds& thresholds);
/// Decides again on the same peaks.
[[nodiscard]] ImfSelection withThresholds(ImfSelection selection, const SelectionThresholds& thresholds);

} // namespace ecgait
