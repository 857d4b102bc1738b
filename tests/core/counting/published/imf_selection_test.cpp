#include "core/counting/published/imf_selection.h"
#include "tests/support/testing.h"

namespace ecgait::test {
namespace {

Spectrum withPeaks(std::initializer_list<std::pair<double, float>> peaks) {
    Spectrum spectrum{Hertz(1.0 / 60.0), std::vector<float>(6001)};
    spectrum.magnitudes[0] = 1e9F; // an offset, which must be left out
    for (const auto& [hz, magnitude] : peaks) {
        spectrum.magnitudes[static_cast<std::size_t>(std::lround(hz * 60.0))] = magnitude;
    }
    return spectrum;
}

ImfSelection select(float ratio, double peakHz, float sharpness, const SelectionThresholds& thresholds = {}) {
    return selectImf(withPeaks({{0.9, 1000.0F * ratio}, {1.8, 1000.0F}}),
                     withPeaks({{peakHz, 9000.0F}, {peakHz + 1.0 / 60.0, 9000.0F - sharpness}}), thresholds);
}

} // namespace

TEST_CASE("the selection takes each published branch, with the thresholds on the right side") {
    using enum SelectionBranch;
    const auto [ratio, peakHz, sharpness, branch, imf, words] =
        GENERATE(table<float, double, float, SelectionBranch, int, std::string>({
            {1.4F, 0.8, 5000.0F, RatioLow, 7, "Ratio 1.40 is under 2: IMF 7"},
            {5.1F, 0.3, 10.0F, RatioHigh, 6, "Ratio 5.10 is over 5: IMF 6"},
            {3.0F, 0.45, 5000.0F, PeakTooSlow, 7, "0.45 Hz is under 0.5 Hz: IMF 7"},
            {3.0F, 1.05, 5000.0F, PeakTooFast, 7, "1.05 Hz is over 1 Hz: IMF 7"},
            {3.0F, 0.8, 2149.0F, PeakBlunt, 7, "broad"},
            {3.0F, 0.8, 2150.0F, PeakSharp, 6, "is sharp"},
            {2.0F, 0.5, 5000.0F, PeakSharp, 6, "between 2 and 5"},
            {5.0F, 1.0, 5000.0F, PeakSharp, 6, "between 2 and 5"},
        }));
    const ImfSelection selection = select(ratio, peakHz, sharpness);
    CHECK(selection.branch == branch);
    CHECK(selection.imf() == imf);
    CHECK_THAT(selection.inWords(), Contains(words));
}

TEST_CASE("the selection returns its reasons and obeys its settings") {
    const ImfSelection selection = select(3.0F, 0.8, 100.0F, {.highRatio = 2.5});
    CHECK(selection.below.frequency.count() == Approx(0.9));
    CHECK(selection.below.magnitude == 3000.0);
    CHECK(selection.above.frequency.count() == Approx(1.8));
    CHECK(selection.ratio == 3.0);
    CHECK(selection.imf7Sharpness == 100.0);
    CHECK(selection.branch == SelectionBranch::RatioHigh);
}

TEST_CASE("empty spectra give a finite ratio") {
    CHECK(selectImf(withPeaks({}), withPeaks({}), {}).ratio == 0.0);
    CHECK(std::isfinite(selectImf(withPeaks({{1.0, 5.0F}}), withPeaks({}), {}).ratio));
}

} // namespace ecgait::test
