#pragma once
#include <span>
#include <vector>

namespace ecgait {

/// Mallat's discrete wavelet transform with Daubechies' db4. The signal is mirrored at its ends, and the coefficients
/// are those of PyWavelets' mode "symmetric".
struct WaveletTransform {
    /// `signal` is not empty.
    WaveletTransform(std::span<const double> signal, std::size_t levels);

    /// Moves the details of a level (0 is the finest) towards zero by `threshold`, and no further.
    void softThreshold(std::size_t level, double threshold);
    /// The standard deviation of white noise, from the finest details. Only the quietest quarter of them is asked,
    /// as at a low sample rate beats and impacts fill many of the others.
    [[nodiscard]] double noiseLevel() const;
    [[nodiscard]] std::vector<double> rebuilt() const;

    std::size_t size;
    std::vector<double> approximation;
    std::vector<std::vector<double>> details; ///< the finest first
};

/// Where `index` falls in a signal of `size` samples that is mirrored at both ends, again and again.
[[nodiscard]] std::size_t mirrored(std::ptrdiff_t index, std::size_t size);

} // namespace ecgait
