#include "core/counting/heart/qrs_candidates.h"

#include "core/signal/statistics.h"

#include <cmath>

namespace ecgait {
namespace {

constexpr std::int64_t envelopeStride = 2; // it is smooth enough for half the rate
// In the envelope's samples.
constexpr std::size_t peakReach = 5;
constexpr std::size_t nearby = 35;

std::vector<float> combinedEnvelope(const QrsBands& bands, std::int64_t from, std::int64_t to) {
    std::vector<float> sum(static_cast<std::size_t>((to - from) / envelopeStride));
    for (const QrsBand& band : bands.all()) {
        const std::span<const float> energy = band.energy.between(from, to);
        for (std::size_t i = 0; i < sum.size(); ++i) {
            sum[i] += band.weight * energy[envelopeStride * i];
        }
    }
    std::ranges::transform(sum, sum.begin(), [](float energy) { return std::sqrt(energy); });
    return sum;
}

std::span<const float> within(std::span<const float> envelope, std::size_t middle, std::size_t reach) {
    const std::size_t first = middle - std::min(middle, reach);
    return envelope.subspan(first, std::min(middle + reach + 1, envelope.size()) - first);
}

std::vector<std::size_t> peaksOf(std::span<const float> envelope) {
    std::vector<std::size_t> peaks;
    for (std::size_t i = 1; i + 1 < envelope.size(); ++i) {
        if (envelope[i] > envelope[i - 1] && envelope[i] >= envelope[i + 1] &&
            envelope[i] >= std::ranges::max(within(envelope, i, peakReach))) {
            peaks.push_back(i);
        }
    }
    return peaks;
}

float beatLevelOf(const std::vector<float>& envelope, const std::vector<std::size_t>& peaks) {
    std::vector<float> heights(peaks.size());
    std::ranges::transform(peaks, heights.begin(), [&](std::size_t peak) { return envelope[peak]; });
    const double seconds = static_cast<double>(envelope.size() * envelopeStride) / beatRate.count();
    const auto reachedAtRate = [&](double perSecond) {
        return quantile(heights, std::max(0.0, 1.0 - perSecond * seconds / static_cast<double>(peaks.size())));
    };
    // Even a slow heart fills the highest places. In a pause it does not, and the second term holds the level up.
    return std::max(reachedAtRate(0.7), 0.4F * reachedAtRate(0.2));
}

/// A tiny peak may be a beat too if all is quiet around it, as when an amplifier recovers or loud noise has ended.
bool isWorthJudging(const QrsPeak& peak) {
    return peak.height > 0.13F * peak.beatLevel ||
           (peak.height > 0.015F * peak.beatLevel && peak.height > 3.0F * peak.surroundings);
}

} // namespace

double QrsCandidateFinder::locateR(const History<float>& wave, std::int64_t near, bool likelyBeat) {
    constexpr std::int64_t reach = 9;
    const auto values = around<2 * reach + 1>(wave, near);
    const auto lowest = std::ranges::min_element(values) - values.begin() + near - reach;
    const auto highest = std::ranges::max_element(values) - values.begin() + near - reach;
    // Where R and S are alike in size, keep to one of them, or the intervals would jitter.
    const double range = wave.nearest(highest) - wave.nearest(lowest);
    const double upwardness = range > 0.0 ? (wave.nearest(highest) + wave.nearest(lowest)) / range : 0.0;
    const std::int64_t peak = upwardness + m_upwardness > 0.0 ? highest : lowest;
    if (likelyBeat) {
        m_upwardness += 0.05 * (std::copysign(0.3, upwardness + m_upwardness) + upwardness - m_upwardness);
    }
    return static_cast<double>(peak) + vertexOffset(wave.nearest(peak - 1), wave.nearest(peak), wave.nearest(peak + 1));
}

std::vector<QrsPeak> QrsCandidateFinder::advance(const QrsBands& bands, bool ended) {
    const std::int64_t to = bands.last();
    const std::int64_t from = std::max<std::int64_t>(0, to - QrsBands::remembered) / envelopeStride * envelopeStride;
    const std::int64_t searchUntil = ended ? to : to - lookAhead;
    const std::vector<float> envelope = combinedEnvelope(bands, from, to);
    const std::vector<std::size_t> peaks = peaksOf(envelope);
    const float beatLevel = peaks.empty() ? 0.0F : beatLevelOf(envelope, peaks);
    const float noiseLevel = floorOf(envelope, 4);

    std::vector<QrsPeak> found;
    for (const std::size_t index : peaks) {
        const std::int64_t sample = from + envelopeStride * static_cast<std::int64_t>(index);
        if (sample < m_searched || sample >= searchUntil) {
            continue;
        }
        QrsPeak peak{0.0, envelope[index], floorOf(within(envelope, index, nearby), 2), beatLevel, noiseLevel};
        if (isWorthJudging(peak)) {
            peak.sample = locateR(bands.sharp(), sample, peak.height > 0.7F * beatLevel);
            found.push_back(peak);
        }
    }
    m_searched = std::max(m_searched, searchUntil);
    return found;
}

} // namespace ecgait
