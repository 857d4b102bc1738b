#include "core/counting/tracker/line_spectrum.h"

#include "core/signal/statistics.h"
#include "core/signal/wide_vectors.h"

#include <algorithm>
#include <numbers>

namespace ecgait {
namespace {

constexpr std::size_t floorSpacing = 16;

/// By counting how many lie below each: for so few, that beats any sorting.
float medianOfEveryOther(std::span<const float, 2 * floorSpacing + 1> values) {
    std::array<float, 24> taken{};
    constexpr std::size_t count = floorSpacing + 1;
    for (std::size_t i = 0; i < count; ++i) {
        taken[i] = values[2 * i];
    }
    std::array<int, taken.size()> below{};
    for (std::size_t other = 0; other < count; ++other) {
        for (std::size_t i = 0; i < taken.size(); ++i) {
            below[i] += values[2 * other] < taken[i] ? 1 : 0;
        }
    }
    float middle = 0.0F; // no magnitude is less
    for (std::size_t i = 0; i < count; ++i) {
        middle = std::max(middle, static_cast<float>(below[i] <= int{count / 2}) * taken[i]);
    }
    return middle;
}

ECGAIT_WIDE_VECTORS void findLines(LineSpectrum& spectrum) {
    constexpr std::size_t size = std::tuple_size_v<Bins>;
    std::array<float, size / floorSpacing + 1> medians{};
    for (std::size_t i = 0; i < medians.size(); ++i) {
        const std::size_t first =
            std::clamp(i * floorSpacing, floorSpacing + 4, size - floorSpacing - 1) - floorSpacing;
        const auto around = std::span(spectrum.amplitudes).subspan(first).first<2 * floorSpacing + 1>();
        medians[i] = std::max(medianOfEveryOther(around), 1e-30F);
    }
    for (std::size_t i = 0; i + 1 < medians.size(); ++i) {
        for (int step = 0; step < int{floorSpacing}; ++step) {
            const float share = static_cast<float>(step) / floorSpacing;
            spectrum.floors[i * floorSpacing + static_cast<std::size_t>(step)] =
                (1.0F - share) * medians[i] + share * medians[i + 1];
        }
    }
    std::ranges::transform(spectrum.amplitudes, spectrum.floors, spectrum.lines.begin(),
                           [](float amplitude, float floor) { return prominence(amplitude, floor); });
}

/// Where the signal is larger than elsewhere in the window, it is mostly noise, and counts less.
void weighByCalm(std::span<const float> signal, std::span<float> weighed) {
    constexpr float share = 0.04F;
    std::vector<float> sizes(signal.size());
    float size = meanSize(signal);
    std::ranges::transform(signal, sizes.begin(),
                           [&](float value) { return size = (1.0F - share) * size + share * std::abs(value); });
    std::transform(sizes.rbegin(), sizes.rend(), sizes.rbegin(),
                   [&](float value) { return size = (1.0F - share) * size + share * value; });
    const float gain = 1.0F / std::max(1.5F * typicalSize(sizes), 1e-30F);
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        weighed[i] *= 1.45F / (1.0F + (gain * sizes[i]) * (gain * sizes[i]));
    }
}

} // namespace

float typicalSize(std::span<const float> signal) {
    std::vector<float> sizes;
    sizes.reserve(signal.size() / 5 + 1);
    for (std::size_t i = 0; i < signal.size(); i += 5) {
        sizes.push_back(std::abs(signal[i]));
    }
    return median(std::move(sizes));
}

float meanSize(std::span<const float> signal) {
    float sum = 0.0F;
    for (const float value : signal) {
        sum += std::abs(value);
    }
    return signal.empty() ? 0.0F : sum / static_cast<float>(signal.size());
}

LineSpectra::LineSpectra() : m_fft(samplesIn(binWidth.period(), gaitRate)) {}

Bins LineSpectra::magnitudesOf(std::span<const float> signal) {
    Bins magnitudes{};
    m_latest = m_fft(signal).first(magnitudes.size());
    std::ranges::transform(m_latest, magnitudes.begin(), [](std::complex<float> bin) {
        return std::sqrt(bin.real() * bin.real() + bin.imag() * bin.imag());
    });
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
    // A soft limit keeps one jolt from filling the whole spectrum.
    const float limit = 5.0F * typicalSize(signal) + meanSize(signal);
    const float gain = limit > 1e-30F ? 1.0F / limit : 0.0F;
    std::vector<float> limited(signal.size());
    std::ranges::transform(signal, limited.begin(), [gain](float value) {
        const float scaled = std::clamp(gain * value, -1e3F, 1e3F);
        return scaled / std::sqrt(1.0F + scaled * scaled);
    });
    weighByCalm(signal, limited);
    const auto offset = static_cast<float>(mean(limited));
    std::ranges::transform(limited, taperFor(signal.size()), limited.begin(),
                           [offset](float value, float weight) { return (value - offset) * weight; });
    LineSpectrum spectrum{magnitudesOf(limited)};
    for (float& amplitude : spectrum.amplitudes) {
        amplitude *= limit;
    }
    findLines(spectrum);
    return spectrum;
}

} // namespace ecgait
