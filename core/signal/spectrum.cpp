#include "core/signal/spectrum.h"

#include <kiss_fftr.h>

#include <algorithm>

namespace ecgait {

static_assert(sizeof(kiss_fft_cpx) == sizeof(std::complex<float>));

RealFft::RealFft(std::size_t leastSize)
    : m_input(static_cast<std::size_t>(2 * kiss_fft_next_fast_size(std::max(2, static_cast<int>(leastSize + 1) / 2)))),
      m_output(size() / 2 + 1), m_plan(kiss_fftr_alloc(static_cast<int>(size()), 0, nullptr, nullptr), std::free) {
    if (!m_plan) {
        throw std::bad_alloc();
    }
}

std::span<const std::complex<float>> RealFft::operator()(std::span<const float> samples) {
    std::fill(std::ranges::copy(samples, m_input.begin()).out, m_input.end(), 0.0F);
    kiss_fftr(m_plan.get(), m_input.data(), reinterpret_cast<kiss_fft_cpx*>(m_output.data()));
    return m_output;
}

SpectralPeak Spectrum::highestBetween(Hertz low, Hertz high) const {
    const auto binAt = [this](Hertz frequency) {
        const double bin = std::max(1.0, std::ceil(frequency / binWidth - 1e-6));
        return static_cast<std::size_t>(std::min(bin, static_cast<double>(magnitudes.size())));
    };
    SpectralPeak peak;
    for (std::size_t bin = binAt(low), last = binAt(high); bin < last; ++bin) {
        if (magnitudes[bin] > peak.magnitude) {
            peak = {bin, Hertz(static_cast<double>(bin) * binWidth.count()), magnitudes[bin]};
        }
    }
    return peak;
}

Spectrum magnitudeSpectrum(std::span<const float> samples, Hertz rate, double scale) {
    RealFft fft(samples.size());
    Spectrum spectrum{Hertz(rate.count() / static_cast<double>(fft.size())), {}};
    for (const std::complex<float> bin : fft(samples)) {
        spectrum.magnitudes.push_back(static_cast<float>(std::abs(bin) * scale));
    }
    return spectrum;
}

} // namespace ecgait
