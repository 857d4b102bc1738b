#pragma once

#include "core/signal/spectrum.h"

#include <array>

namespace ecgait {

/// The rate at which the spectra are taken.
constexpr Hertz gaitRate{50.0};
constexpr Hertz binWidth{50.0 / 1024};

/// One value for each frequency up to 18.7 Hz, above which the gait signals hold nothing.
using Bins = std::array<float, 384>;

struct LineSpectrum {
    Bins amplitudes{}; ///< in the signal's unit
    Bins floors{};     ///< their running median over 1.5 Hz
    Bins lines{};      ///< how far each stands out of the floor: about 0 for noise, and 5 for a very clear line
};

/// How far an amplitude stands out of a floor, on the scale of `LineSpectrum::lines`.
[[nodiscard]] inline float prominence(float amplitude, float floor) {
    return 5.0F * std::sqrt(std::sqrt(std::min(amplitude / floor, 20.0F) + 0.5F)) - 5.5F;
}

/// The median of the magnitudes, to half a per cent and from a sample of them.
[[nodiscard]] float typicalSize(std::span<const float> signal);
[[nodiscard]] float meanSize(std::span<const float> signal);

class LineSpectra {
public:
    LineSpectra();

    /// Of up to 20 s at `gaitRate`. The signal is tapered, and jolts are softened first.
    [[nodiscard]] LineSpectrum of(std::span<const float> signal);
    /// The transform behind the spectrum taken last, for its phases.
    [[nodiscard]] std::span<const std::complex<float>> latest() const { return m_latest; }
    /// Of the signal as it is.
    /// Up to 5 s take half the transform, and every other bin is interpolated.
    [[nodiscard]] Bins magnitudesOf(std::span<const float> signal);

private:
    [[nodiscard]] const std::vector<float>& taperFor(std::size_t size);

    RealFft m_fft;
    RealFft m_halfFft;
    std::span<const std::complex<float>> m_latest;
    std::array<std::vector<float>, 2> m_tapers; // of the two lengths used last
};

} // namespace ecgait
