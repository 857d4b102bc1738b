#include "core/counting/published/imf_selection.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>

namespace ecgait {
namespace {

SelectionBranch decide(const ImfSelection& figures) {
    const SelectionThresholds& limit = figures.thresholds;
    if (figures.ratio < limit.lowRatio) {
        return SelectionBranch::RatioLow;
    }
    if (figures.ratio > limit.highRatio) {
        return SelectionBranch::RatioHigh;
    }
    if (figures.imf7Peak.frequency < Hertz(limit.lowHz)) {
        return SelectionBranch::PeakTooSlow;
    }
    if (figures.imf7Peak.frequency > Hertz(limit.highHz)) {
        return SelectionBranch::PeakTooFast;
    }
    return figures.imf7Sharpness < limit.sharpness ? SelectionBranch::PeakBlunt : SelectionBranch::PeakSharp;
}

} // namespace

std::string_view nameOf(SelectionBranch branch) {
    constexpr std::array<std::string_view, 6> names{"ratio-low",     "ratio-high", "peak-too-slow",
                                                    "peak-too-fast", "peak-blunt", "peak-sharp"};
    return names.at(static_cast<std::size_t>(branch));
}

int ImfSelection::imf() const {
    return branch == SelectionBranch::RatioHigh || branch == SelectionBranch::PeakSharp ? 6 : 7;
}

std::string ImfSelection::inWords() const {
    const auto between = [this](const std::string& finding) {
        return fmt::format("Ratio {:.2f} is between {:g} and {:g}, and IMF 7's peak at {:.2f} Hz is {}: IMF {}", ratio,
                           thresholds.lowRatio, thresholds.highRatio, imf7Peak.frequency.count(), finding, imf());
    };
    switch (branch) {
    case SelectionBranch::RatioLow:
        return fmt::format("Ratio {:.2f} is under {:g}: IMF 7", ratio, thresholds.lowRatio);
    case SelectionBranch::RatioHigh:
        return fmt::format("Ratio {:.2f} is over {:g}: IMF 6", ratio, thresholds.highRatio);
    case SelectionBranch::PeakTooSlow:
        return between(fmt::format("under {:g} Hz", thresholds.lowHz));
    case SelectionBranch::PeakTooFast:
        return between(fmt::format("over {:g} Hz", thresholds.highHz));
    case SelectionBranch::PeakBlunt:
        return between("broad");
    case SelectionBranch::PeakSharp:
        return between("sharp");
    }
    return {};
}

ImfSelection selectImf(const Spectrum& imf6, const Spectrum& imf7, const SelectionThresholds& thresholds) {
    constexpr Hertz unbounded{std::numeric_limits<double>::infinity()};
    constexpr double largestRatio = 1e6; // an empty upper band must not give infinity

    ImfSelection selection;
    selection.below = imf6.highestBetween(Hertz(0.0), Hertz(thresholds.splitHz));
    selection.above = imf6.highestBetween(Hertz(thresholds.splitHz), unbounded);
    if (selection.below.magnitude > 0.0) {
        selection.ratio =
            selection.below.magnitude / std::max(selection.above.magnitude, selection.below.magnitude / largestRatio);
    }
    selection.imf7Peak = imf7.highestBetween(Hertz(0.0), unbounded);
    if (selection.imf7Peak.bin + 1 < imf7.magnitudes.size()) {
        selection.imf7Sharpness = selection.imf7Peak.magnitude - imf7.magnitudes[selection.imf7Peak.bin + 1];
    }
    return withThresholds(selection, thresholds);
}

ImfSelection withThresholds(ImfSelection selection, const SelectionThresholds& thresholds) {
    selection.thresholds = thresholds;
    selection.branch = decide(selection);
    return selection;
}

} // namespace ecgait
