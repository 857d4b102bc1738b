#include "core/counting/tracker/stride_features.h"

#include "core/signal/statistics.h"
#include "core/signal/wide_vectors.h"

#include <numbers>

namespace ecgait {
namespace {

constexpr std::size_t fftSize = 1024;
constexpr std::size_t spectrumSize = fftSize * 3 / 8; // the thinning filter takes the rest
constexpr std::int64_t shortReach = 100;              // sharper at a start or a stop, and in a change of pace
constexpr std::int64_t second = 50;
constexpr float levelKept = 0.85F; // a clipped ECG has its gait in the level, and hardly in the slope
constexpr double samplesPerBeatSample = gaitRate / beatRate;

float typicalSize(std::span<const float> signal) {
    std::vector<float> sizes;
    sizes.reserve(signal.size() / 3 + 1);
    for (std::size_t i = 0; i < signal.size(); i += 3) {
        sizes.push_back(std::abs(signal[i]));
    }
    return median(std::move(sizes));
}

float meanSize(std::span<const float> signal) {
    float sum = 0.0F;
    for (const float value : signal) {
        sum += std::abs(value) / static_cast<float>(signal.size());
    }
    return sum;
}

/// A slope summed up again, with a leak.
std::vector<float> levelOf(std::span<const float> slope, float kept) {
    std::vector<float> level(slope.size());
    float sum = 0.0F;
    std::ranges::transform(slope, level.begin(), [&](float value) { return sum = kept * sum + value; });
    return level;
}

float logRatio(float value, float reference, float least, float most) {
    return std::log(reference > 0.0F ? std::clamp(value / reference, least, most) : most);
}

struct Heart {
    float bpm = 0.0F;
    float irregularity = 1.0F;
    float likeness = 0.0F;
    float height = 0.0F;
};

Heart heartAround(const GaitSignals& signals, std::int64_t centre) {
    std::vector<float> intervals;
    std::vector<float> likenesses;
    Heart heart;
    double previous = 0.0;
    for (const CancelledBeat& beat : signals.beats()) {
        const double sample = beat.sample * samplesPerBeatSample;
        if (std::abs(sample - static_cast<double>(centre)) < StrideFeatures::reach) {
            if (!likenesses.empty()) {
                intervals.push_back(static_cast<float>(sample - previous));
            }
            likenesses.push_back(beat.likeness);
            heart.height = beat.height;
            previous = sample;
        }
    }
    if (intervals.size() >= 2) {
        const float usual = median(intervals);
        for (float& interval : intervals) {
            interval = std::abs(interval / usual - 1.0F);
        }
        heart = {60.0F * second / usual, quantile(intervals, 0.7), quantile(likenesses, 0.4), heart.height};
    }
    return heart;
}

/// The figures are shifted and scaled to lie about -1 to 1.
std::array<float, contextFeatureCount> contextOf(const GaitSignals& signals, std::int64_t centre, const Heart& heart) {
    const auto window = [&](const History<float>& signal) {
        return signal.between(centre - StrideFeatures::reach, centre + StrideFeatures::reach);
    };
    const auto againstHeart = [&](float size) { return logRatio(size, heart.height, 1e-4F, 1.0F); };
    const float usual = meanSize(window(signals.rest()));
    const auto around = [&](std::int64_t from, std::int64_t to) {
        const auto part = signals.rest().between(centre + from, centre + to);
        return part.empty() ? 0.0F : 1.5F * logRatio(meanSize(part), usual, 0.1F, 4.0F);
    };
    return {2.0F * logRatio(heart.bpm, 100.0F, 0.4F, 2.2F),
            0.5F * std::log(std::clamp(heart.irregularity, 0.01F, 1.0F) / 0.05F),
            0.5F * std::log(std::max(1.0F - heart.likeness, 0.01F) / 0.05F),
            0.6F * (againstHeart(typicalSize(window(signals.rest()))) + 5.0F),
            0.6F * (againstHeart(typicalSize(levelOf(window(signals.rest()), 0.9F))) + 4.5F),
            0.6F * (againstHeart(typicalSize(window(signals.bursts()))) + 5.5F),
            logRatio(usual, meanSize(window(signals.whole())), 0.05F, 2.0F) + 0.7F,
            around(-3 * second, -second),
            around(-second, second),
            around(second, 3 * second)};
}

/// 1 where a multiple of the stride frequency is the heart's rate, and 0 a few per cent away.
PerStride closenessToHeart(const PerStride& strideBins, float multiple, float bpm) {
    const float heartBin = std::max(bpm, 1.0F) / 60.0F / second * fftSize;
    PerStride closeness{};
    std::ranges::transform(strideBins, closeness.begin(), [&](float bin) {
        const float distance = (multiple * bin / heartBin - 1.0F) / 0.025F;
        return 1.0F / (1.0F + distance * distance);
    });
    return closeness;
}

/// Nobody runs with a resting heart. This settles whether lines 1.4 Hz apart are a run's strides or a slow walk's
/// steps.
PerStride tooFastForHeart(const PerStride& strideBins, const Heart& heart) {
    const float calm =
        std::clamp((120.0F - heart.bpm) / 25.0F, 0.0F, 1.5F) * std::clamp((heart.likeness - 0.6F) / 0.25F, 0.0F, 1.0F);
    PerStride excess{};
    std::ranges::transform(strideBins, excess.begin(), [calm](float bin) {
        return calm * std::clamp((120.0F * bin * second / fftSize - 132.0F) / 20.0F, 0.0F, 2.0F);
    });
    return excess;
}

/// By counting how many lie below each: for so few, that beats any sorting.
ECGAIT_WIDE_VECTORS float medianOfEveryOther(std::span<const float, 33> values) {
    std::array<float, 24> taken{};
    constexpr std::size_t count = 17;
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

/// Divides by the running median over 1.5 Hz, so that a line counts by how far it stands out of its surroundings.
void whiten(std::vector<float>& magnitudes) {
    constexpr std::size_t spacing = 16;
    std::vector<float> floors;
    floors.reserve(magnitudes.size() / spacing + 2);
    for (std::size_t centre = 0; centre < magnitudes.size() + spacing; centre += spacing) {
        const std::size_t first = std::min(std::max(centre, spacing + 4), magnitudes.size() - spacing - 1) - spacing;
        floors.push_back(std::max(medianOfEveryOther(std::span(magnitudes).subspan(first).first<33>()), 1e-6F));
    }
    for (std::size_t bin = 0; bin < magnitudes.size(); ++bin) {
        const float share = static_cast<float>(bin % spacing) / spacing;
        const float floor = (1.0F - share) * floors[bin / spacing] + share * floors[bin / spacing + 1];
        magnitudes[bin] = 2.0F * (std::log(1.0F + std::min(magnitudes[bin] / floor, 15.0F)) - 0.7F);
    }
}

} // namespace

StrideFeatures::StrideFeatures() : m_fft(fftSize) {
    for (std::size_t i = 0; i < strideCount; ++i) {
        m_strideBins[i] = static_cast<float>(strideAt(static_cast<double>(i)) / gaitRate * fftSize);
    }
}

std::vector<float> StrideFeatures::magnitudesOf(std::span<const float> signal) {
    std::vector<float> magnitudes(spectrumSize);
    std::ranges::transform(m_fft(signal).first(magnitudes.size()), magnitudes.begin(), [](std::complex<float> bin) {
        return std::sqrt(bin.real() * bin.real() + bin.imag() * bin.imag());
    });
    return magnitudes;
}

std::vector<float> StrideFeatures::whitenedSpectrum(std::span<const float> signal) {
    if (m_tapers[0].size() != signal.size()) {
        std::swap(m_tapers[0], m_tapers[1]);
    }
    std::vector<float>& taper = m_tapers[0];
    if (taper.size() != signal.size()) {
        taper.resize(signal.size());
        for (std::size_t i = 0; i < taper.size(); ++i) {
            taper[i] = static_cast<float>(
                std::sin(std::numbers::pi * (static_cast<double>(i) + 0.5) / static_cast<double>(taper.size())));
        }
    }
    // A soft limit keeps one jolt from filling the whole spectrum.
    const float limit = 3.0F * typicalSize(signal) + meanSize(signal);
    const float gain = limit > 0.0F ? 1.0F / limit : 0.0F;
    std::vector<float> limited(signal.size());
    std::ranges::transform(signal, limited.begin(), [gain](float value) {
        const float scaled = std::clamp(gain * value, -1e3F, 1e3F);
        return scaled / std::sqrt(1.0F + scaled * scaled);
    });
    const auto offset = static_cast<float>(mean(limited));
    std::ranges::transform(limited, taper, limited.begin(),
                           [offset](float value, float weight) { return (value - offset) * weight; });

    std::vector<float> magnitudes = magnitudesOf(limited);
    whiten(magnitudes);
    return magnitudes;
}

PerStride StrideFeatures::comb(const std::vector<float>& spectrum, std::initializer_list<float> multiples) const {
    PerStride sums{};
    const float weight = 1.0F / std::sqrt(static_cast<float>(multiples.size()));
    for (const float multiple : multiples) {
        for (std::size_t i = 0; i < strideCount; ++i) {
            const auto halfBins = static_cast<std::size_t>(static_cast<int>(2.0F * multiple * m_strideBins[i]));
            const std::size_t bin = (halfBins + 1) / 2;
            sums[i] += bin < spectrum.size() ? weight * spectrum[bin] : 0.0F;
        }
    }
    return sums;
}

std::vector<float> StrideFeatures::heartLines(const GaitSignals& signals, std::int64_t centre, bool ectopicOnly) {
    std::vector<float> pulses(2 * reach + 1);
    float total = 0.0F;
    for (const CancelledBeat& beat : signals.beats()) {
        const auto place = static_cast<float>(beat.sample * samplesPerBeatSample - static_cast<double>(centre - reach));
        if (place > 0.0F && place < 2 * reach && (beat.isEctopic || !ectopicOnly)) {
            const float weight = std::sin(std::numbers::pi_v<float> * place / (2 * reach));
            const auto whole = static_cast<std::size_t>(place);
            pulses[whole] += weight * (1.0F - (place - std::floor(place)));
            pulses[whole + 1] += weight * (place - std::floor(place));
            total += weight;
        }
    }
    std::vector<float> lines = total > 1.0F ? magnitudesOf(pulses) : std::vector<float>(spectrumSize);
    for (float& line : lines) {
        line = std::clamp(2.5F * (line / std::max(total, 1.0F) - 0.25F), 0.0F, 1.0F);
    }
    return lines;
}

StrideFrame StrideFeatures::frameAt(const GaitSignals& signals, std::int64_t centre) {
    const auto spectrumOf = [&](const History<float>& signal, std::int64_t half, float kept = 0.0F) {
        return whitenedSpectrum(levelOf(signal.between(centre - half, centre + half), kept));
    };
    // What is left of the beats lies on the heart's own lines. So does a gait in step with it: the model gets both.
    const std::vector<float> allRest = spectrumOf(signals.rest(), reach);
    std::vector<float> onHeart = heartLines(signals, centre, false);
    std::ranges::transform(onHeart, heartLines(signals, centre, true), onHeart.begin(),
                           [](float all, float ectopic) { return std::max(all, ectopic); });
    std::ranges::transform(onHeart, allRest, onHeart.begin(), std::multiplies());
    std::vector<float> rest(allRest.size());
    std::ranges::transform(allRest, onHeart, rest.begin(), std::minus());
    const std::vector<float> whole = spectrumOf(signals.whole(), reach, levelKept);
    const std::vector<float> bursts = spectrumOf(signals.bursts(), reach);
    const std::vector<float> restNow = spectrumOf(signals.rest(), shortReach);
    const std::vector<float> wholeNow = spectrumOf(signals.whole(), shortReach, levelKept);
    const Heart heart = heartAround(signals, centre);
    PerStride pace{};
    std::ranges::generate(pace, [index = 0.0F]() mutable { return 3.0F * (index++ / strideCount - 0.55F); });

    StrideFrame frame{.perStride = {comb(rest, {1}),
                                    comb(rest, {2}),
                                    comb(rest, {3}),
                                    comb(rest, {4}),
                                    comb(rest, {5}),
                                    comb(rest, {6}),
                                    comb(rest, {7, 9, 11}),
                                    comb(rest, {8}),
                                    comb(rest, {10, 12, 14}),
                                    comb(rest, {0.5F, 1.5F, 2.5F, 3.5F, 4.5F}),
                                    comb(onHeart, {1, 3, 5}),
                                    comb(onHeart, {2, 4, 6, 8}),
                                    comb(restNow, {1, 3, 5}),
                                    comb(restNow, {2, 4, 6}),
                                    comb(whole, {1}),
                                    comb(whole, {2}),
                                    comb(whole, {3, 5, 7}),
                                    comb(whole, {4}),
                                    comb(whole, {6, 8}),
                                    comb(wholeNow, {1, 3, 5}),
                                    comb(wholeNow, {2, 4, 6}),
                                    comb(bursts, {1, 3}),
                                    comb(bursts, {2}),
                                    comb(bursts, {4, 6}),
                                    closenessToHeart(m_strideBins, 1.0F, heart.bpm),
                                    closenessToHeart(m_strideBins, 2.0F, heart.bpm),
                                    tooFastForHeart(m_strideBins, heart),
                                    pace},
                      .context = contextOf(signals, centre, heart),
                      .heartBpm = heart.bpm,
                      .heartIsClear =
                          heart.likeness > 0.8F &&
                          typicalSize(signals.rest().between(centre - reach, centre + reach)) < 0.03F * heart.height};
    const std::vector<float>& shown = frame.heartIsClear ? allRest : whole;
    for (std::size_t bin = 0; bin < frame.picture.size(); ++bin) {
        frame.picture.at(bin) = static_cast<std::uint8_t>(std::clamp(100.0F * shown[bin], 0.0F, 255.0F));
    }
    return frame;
}

} // namespace ecgait
