#include "core/signal/spectrum.h"

#include <fftw3.h>

#include <algorithm>
#include <mutex>

namespace ecgait {
namespace {

/// Even, and with no prime factor above 5.
std::size_t fastSizeFrom(std::size_t least) {
    for (std::size_t size = std::max<std::size_t>(4, least + least % 2);; size += 2) {
        std::size_t rest = size;
        for (const std::size_t factor : {2U, 3U, 5U}) {
            while (rest % factor == 0) {
                rest /= factor;
            }
        }
        if (rest == 1) {
            return size;
        }
    }
}

/// FFTW runs plans on any thread, but makes and destroys them on one at a time.
std::mutex fftPlanning;

fftwf_plan planFor(std::span<float> input, std::span<std::complex<float>> output) {
    const std::scoped_lock lock(fftPlanning);
    // An estimated plan does not depend on timing, so it rounds alike in every run.
    return fftwf_plan_dft_r2c_1d(static_cast<int>(input.size()), input.data(),
                                 reinterpret_cast<fftwf_complex*>(output.data()), FFTW_ESTIMATE);
}

void destroyPlan(fftwf_plan plan) {
    const std::scoped_lock lock(fftPlanning);
    fftwf_destroy_plan(plan);
}

} // namespace

RealFft::RealFft(std::size_t leastSize)
    : m_input(fastSizeFrom(leastSize)), m_output(size() / 2 + 1), m_plan(planFor(m_input, m_output), destroyPlan) {
    if (!m_plan) {
        throw std::bad_alloc();
    }
}

std::span<const std::complex<float>> RealFft::operator()(std::span<const float> samples) {
    std::fill(std::ranges::copy(samples, m_input.begin()).out, m_input.end(), 0.0F);
    fftwf_execute(m_plan.get());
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
