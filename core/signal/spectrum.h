#pragma once
#include "core/signal/units.h"

#include <complex>
#include <memory>
#include <span>
#include <vector>

struct kiss_fftr_state;

namespace ecgait {

/// An unnormalised transform of real samples, planned once.
class RealFft {
public:
    /// The size is rounded up to one that is fast; 12 000 stays as it is.
    explicit RealFft(std::size_t leastSize);

    [[nodiscard]] std::size_t size() const { return m_input.size(); }
    /// Pads with zeros. The `size() / 2 + 1` bins last until the next call.
    [[nodiscard]] std::span<const std::complex<float>> operator()(std::span<const float> samples);

private:
    std::vector<float> m_input;
    std::vector<std::complex<float>> m_output;
    std::unique_ptr<kiss_fftr_state, void (*)(void*)> m_plan;
};

struct SpectralPeak {
    std::size_t bin = 0;
    Hertz frequency;
    double magnitude = 0.0;
};

struct Spectrum {
    Hertz binWidth;
    std::vector<float> magnitudes;

    /// The highest bin from `low` up to, but without, `high`. The 0 Hz bin is an offset and never counts.
    [[nodiscard]] SpectralPeak highestBetween(Hertz low, Hertz high) const;
};

[[nodiscard]] Spectrum magnitudeSpectrum(std::span<const float> samples, Hertz rate, double scale = 1.0);

} // namespace ecgait
