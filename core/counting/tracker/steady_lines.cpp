#include "core/counting/tracker/steady_lines.h"

#include <algorithm>

namespace ecgait {

void SteadyLines::add(std::span<const std::complex<float>> transform, const Bins& lines) {
    constexpr float share = 0.04F;
    Phasors& earlier = m_earlier[m_count++ % m_earlier.size()];
    for (std::size_t bin = 0; bin < lines.size(); ++bin) {
        // Beyond a clear line, the height says nothing more about the phase.
        const float length = std::clamp(lines[bin] + 1.0F, 0.2F, 2.2F);
        const float scale = length / std::sqrt(transform[bin].real() * transform[bin].real() +
                                               transform[bin].imag() * transform[bin].imag() + 1e-20F);
        const float real = scale * transform[bin].real();
        const float imaginary = scale * transform[bin].imag();
        float& advanceReal = m_advance.real[bin];
        float& advanceImaginary = m_advance.imaginary[bin];
        advanceReal += share * (real * earlier.real[bin] + imaginary * earlier.imaginary[bin] - advanceReal);
        advanceImaginary += share * (imaginary * earlier.real[bin] - real * earlier.imaginary[bin] - advanceImaginary);
        m_steadiness[bin] =
            std::max(std::sqrt(advanceReal * advanceReal + advanceImaginary * advanceImaginary) - 0.4F, 0.0F);
        earlier.real[bin] = real;
        earlier.imaginary[bin] = imaginary;
    }
}

} // namespace ecgait
