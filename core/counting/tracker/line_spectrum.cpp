#include "core/counting/tracker/line_spectrum.h"

#include "core/signal/wide_vectors.h"

#include <cstring>
#include <numbers>
#include <numeric>

namespace ecgait {
namespace {

constexpr std::size_t floorSpacing = 16;
constexpr std::size_t binCount = std::tuple_size_v<Bins>;
using Medians = std::array<float, 4 * std::size_t{laneCount}>;

/// Of every other bin around each sixteenth, by counting how many lie below each: for so few, that beats any sorting.
Medians runningMedians(const Bins& amplitudes) {
    constexpr std::size_t count = floorSpacing + 1;
    std::array<Medians, count> taken{};
    for (std::size_t block = 0; block <= binCount / floorSpacing; ++block) {
        const std::size_t first =
            std::clamp(block * floorSpacing, floorSpacing + 4, binCount - floorSpacing - 1) - floorSpacing;
        for (std::size_t i = 0; i < count; ++i) {
            taken[i][block] = amplitudes[first + 2 * i];
        }
    }
    Medians medians{};
    for (std::size_t first = 0; first < medians.size(); first += laneCount) {
        std::array<Lanes, count> values{};
        for (std::size_t i = 0; i < count; ++i) {
            std::memcpy(&values[i], &taken[i][first], sizeof(Lanes));
        }
        Lanes middle = Lanes{} + 1e-30F;
        for (const Lanes& value : values) {
            auto negatedCount = values[0] < value;
#pragma GCC unroll 16
            for (std::size_t other = 1; other < count; ++other) {
                negatedCount += values[other] < value;
            }
            middle = ((negatedCount >= -int{count / 2}) & (value > middle)) ? value : middle;
        }
        std::memcpy(&medians[first], &middle, sizeof middle);
    }
    return medians;
}

ECGAIT_WIDE_VECTORS void findLines(LineSpectrum& spectrum) {
    const Medians medians = runningMedians(spectrum.amplitudes);
    for (std::size_t i = 0; i < binCount / floorSpacing; ++i) {
        for (int step = 0; step < int{floorSpacing}; ++step) {
            const float share = static_cast<float>(step) / floorSpacing;
            spectrum.floors[i * floorSpacing + static_cast<std::size_t>(step)] =
                (1.0F - share) * medians[i] + share * medians[i + 1];
        }
    }
    for (std::size_t bin = 0; bin < binCount; ++bin) {
        spectrum.lines[bin] = prominence(spectrum.amplitudes[bin], spectrum.floors[bin]);
    }
}

/// In lanes, which keeps the order of the additions the same on every processor.
template <typename Term> float sumOver(std::span<const float> values, Term term) {
    std::array<float, laneCount> sums{};
    std::size_t i = 0;
    for (; i + laneCount <= values.size(); i += laneCount) {
#pragma GCC unroll 8
        for (std::size_t lane = 0; lane < laneCount; ++lane) {
            sums[lane] += term(values[i + lane]);
        }
    }
    for (; i < values.size(); ++i) {
        sums[0] += term(values[i]);
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0F);
}

/// By halving the range in which it lies, from a millionth of the mean to twice the mean.
ECGAIT_WIDE_VECTORS float medianOfSizes(std::span<const float> sizes) {
    float above = 2.0F * sumOver(sizes, std::identity()) / static_cast<float>(std::max<std::size_t>(sizes.size(), 1));
    float factor = 1.0F / 1024.0F;
    for (int round = 0; round < 12; ++round) {
        const float middle = above * factor;
        int below = 0;
        for (const float size : sizes) {
            below += size <= middle ? 1 : 0;
        }
        above = 2 * static_cast<std::size_t>(below) > sizes.size() ? middle : above;
        factor = std::sqrt(factor);
    }
    return above;
}

/// A soft limit keeps one jolt from filling the whole spectrum. And where the signal is larger than elsewhere in the
/// window, it is mostly noise, and counts less.
ECGAIT_WIDE_VECTORS void soften(std::span<const float> signal, float limit, std::span<float> softened) {
    constexpr std::size_t block = 8;
    constexpr float share = 0.28F;
    std::vector<float> sizes((signal.size() + block - 1) / block);
    float size = meanSize(signal);
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        sizes[i] = size +=
            share * (meanSize(signal.subspan(i * block, std::min(block, signal.size() - i * block))) - size);
    }
    std::transform(sizes.rbegin(), sizes.rend(), sizes.rbegin(),
                   [&](float value) { return size += share * (value - size); });
    const float calm = std::max(1.5F * medianOfSizes(sizes), 1e-30F);
    for (float& value : sizes) {
        value = 1.45F / (1.0F + (value / calm) * (value / calm));
    }
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        const float rise = (sizes[i] - sizes[i - std::min<std::size_t>(i, 1)]) / block;
        for (std::size_t j = 0; j < block && i * block + j < signal.size(); ++j) {
            softened[i * block + j] = sizes[i] + rise * (static_cast<float>(j) - (block - 1));
        }
    }
    const float gain = limit > 1e-30F ? 1.0F / limit : 0.0F;
    for (std::size_t i = 0; i < signal.size(); ++i) {
        const float scaled = std::min(std::max(gain * signal[i], -1e3F), 1e3F);
        softened[i] *= scaled / std::sqrt(1.0F + scaled * scaled);
    }
}

} // namespace

float typicalSize(std::span<const float> signal) {
    constexpr std::size_t spacing = 5;
    std::vector<float> sizes((signal.size() + spacing - 1) / spacing);
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        sizes[i] = std::abs(signal[i * spacing]);
    }
    return medianOfSizes(sizes);
}

float meanSize(std::span<const float> signal) {
    return sumOver(signal, [](float value) { return std::abs(value); }) /
           static_cast<float>(std::max<std::size_t>(signal.size(), 1));
}

LineSpectra::LineSpectra() : m_fft(samplesIn(binWidth.period(), gaitRate)), m_halfFft(m_fft.size() / 2) {}

Bins LineSpectra::magnitudesOf(std::span<const float> signal) {
    const bool isShort = 2 * signal.size() <= m_halfFft.size();
    Bins magnitudes{};
    m_latest = isShort ? m_halfFft(signal).first(binCount / 2 + 1) : m_fft(signal).first(binCount);
    std::ranges::transform(m_latest, magnitudes.begin(), [](std::complex<float> bin) {
        return std::sqrt(bin.real() * bin.real() + bin.imag() * bin.imag());
    });
    for (std::size_t bin = binCount - 1; isShort && bin > 0; --bin) {
        magnitudes[bin] = 0.5F * (magnitudes[bin / 2] + magnitudes[(bin + 1) / 2]);
    }
    return magnitudes;
}

const std::vector<float>& LineSpectra::taperFor(std::size_t size) {
    if (m_tapers[0].size() != size) {
        std::swap(m_tapers[0], m_tapers[1]);
    }
    std::vector<float>& taper = m_tapers[0];
    if (taper.size() != size) {
        taper.resize(size);
        // Scaled so that a sine gives its amplitude.
        const float step = std::numbers::pi_v<float> / static_cast<float>(size);
        for (std::size_t i = 0; i < size; ++i) {
            taper[i] = step * std::sin(step * (static_cast<float>(i) + 0.5F));
        }
    }
    return taper;
}

LineSpectrum LineSpectra::of(std::span<const float> signal) {
    const float limit = 5.0F * typicalSize(signal) + meanSize(signal);
    std::vector<float> softened(signal.size());
    soften(signal, limit, softened);
    const float offset =
        sumOver(softened, std::identity()) / static_cast<float>(std::max<std::size_t>(signal.size(), 1));
    std::ranges::transform(softened, taperFor(signal.size()), softened.begin(),
                           [offset](float value, float weight) { return (value - offset) * weight; });
    LineSpectrum spectrum{magnitudesOf(softened)};
    for (float& amplitude : spectrum.amplitudes) {
        amplitude *= limit;
    }
    findLines(spectrum);
    return spectrum;
}

} // namespace ecgait
