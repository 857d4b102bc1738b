#pragma once

#include "core/counting/tracker/gait_signals.h"
#include "core/counting/tracker/stride_grid.h"
#include "core/signal/spectrum.h"

namespace ecgait {

constexpr std::size_t strideFeatureCount = 28;
constexpr std::size_t contextFeatureCount = 10;

/// A whitened spectrum from 0 to `pictureTop`, for the eye: 0 is noise and 255 a clear line.
using SpectrumPicture = std::array<std::uint8_t, 164>;
constexpr Hertz pictureTop{164 * 50.0 / 1024};

/// What the tracker sees of one second. No figure depends on the ECG's gain or polarity.
struct StrideFrame {
    std::array<PerStride, strideFeatureCount> perStride{}; ///< mostly how far each harmonic stands out
    std::array<float, contextFeatureCount> context{};      ///< the heart, and the size of what is not the heart
    double heartBpm = 0.0;
    bool heartIsClear = false;
    SpectrumPicture picture{};
};

class StrideFeatures {
public:
    /// A frame looks this far to either side, in samples at `gaitRate`, where there is signal.
    static constexpr std::int64_t reach = 250;

    StrideFeatures();
    [[nodiscard]] StrideFrame frameAt(const GaitSignals& signals, std::int64_t centre);

private:
    [[nodiscard]] std::vector<float> whitenedSpectrum(std::span<const float> signal);
    [[nodiscard]] std::vector<float> magnitudesOf(std::span<const float> signal);
    /// From 0 to 1: how much the beats around `centre` keep time with each frequency.
    [[nodiscard]] std::vector<float> heartLines(const GaitSignals& signals, std::int64_t centre, bool ectopicOnly);
    /// The mean of a spectrum at the given multiples of each stride frequency.
    [[nodiscard]] PerStride comb(const std::vector<float>& spectrum, std::initializer_list<float> multiples) const;

    RealFft m_fft;
    PerStride m_strideBins{};
    std::array<std::vector<float>, 2> m_tapers; // of the two lengths used last
};

} // namespace ecgait
