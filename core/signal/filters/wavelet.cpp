#include "core/signal/filters/wavelet.h"

#include "core/signal/statistics.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ecgait {
namespace {

constexpr std::size_t taps = 8;
constexpr std::array<double, taps> scaling{0.2303778133088965,    0.7148465705529157,   0.6308807679298589,
                                           -0.027983769416859854, -0.18703481171909309, 0.030841381835560764,
                                           0.0328830116668852,    -0.010597401785069032};
constexpr std::array<double, taps> wavelet{scaling[7], -scaling[6], scaling[5], -scaling[4],
                                           scaling[3], -scaling[2], scaling[1], -scaling[0]};
/// How far the first coefficient reaches before the signal's start.
constexpr std::size_t overhang = taps - 2;

} // namespace

std::size_t mirrored(std::ptrdiff_t index, std::size_t size) {
    auto place = static_cast<std::size_t>(index < 0 ? -index - 1 : index);
    if (place >= size) {
        place %= 2 * size;
    }
    return place < size ? place : 2 * size - 1 - place;
}

WaveletTransform::WaveletTransform(std::span<const double> signal, std::size_t levels)
    : size(signal.size()), approximation(signal.begin(), signal.end()), details(levels) {
    for (std::vector<double>& detail : details) {
        detail.resize((approximation.size() + taps - 1) / 2);
        std::vector<double> padded(2 * detail.size() + overhang);
        for (std::size_t i = 0; i < padded.size(); ++i) {
            padded[i] = approximation[mirrored(static_cast<std::ptrdiff_t>(i - overhang), approximation.size())];
        }
        approximation.assign(detail.size(), 0.0);
        for (std::size_t i = 0; i < detail.size(); ++i) {
            for (std::size_t tap = 0; tap < taps; ++tap) {
                approximation[i] += scaling[tap] * padded[2 * i + tap];
                detail[i] += wavelet[tap] * padded[2 * i + tap];
            }
        }
    }
}

void WaveletTransform::softThreshold(std::size_t level, double threshold) {
    for (double& detail : details.at(level)) {
        detail -= std::clamp(detail, -threshold, threshold);
    }
}

double WaveletTransform::noiseLevel() const {
    constexpr double lowerQuartileOfGaussianSize = 0.3186;
    std::vector<float> sizes;
    sizes.reserve(details.front().size());
    for (const double detail : details.front()) {
        sizes.push_back(static_cast<float>(std::abs(detail)));
    }
    return quantile(std::move(sizes), 0.25) / lowerQuartileOfGaussianSize;
}

std::vector<double> WaveletTransform::rebuilt() const {
    std::vector<double> signal = approximation;
    for (std::size_t level = details.size(); level-- > 0;) {
        const std::vector<double>& detail = details[level];
        std::vector<double> padded(2 * detail.size() + overhang);
        for (std::size_t i = 0; i < detail.size(); ++i) {
            for (std::size_t tap = 0; tap < taps; ++tap) {
                padded[2 * i + tap] += scaling[tap] * signal[i] + wavelet[tap] * detail[i];
            }
        }
        const auto wanted = std::span(padded).subspan(overhang, level == 0 ? size : details[level - 1].size());
        signal.assign(wanted.begin(), wanted.end());
    }
    return signal;
}

} // namespace ecgait
