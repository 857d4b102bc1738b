#include "core/counting/heart/qrs_candidates.h"

#include "core/signal/centred_filter.h"
#include "core/signal/fir.h"
#include "core/signal/statistics.h"

namespace ecgait {
namespace {

constexpr std::int64_t remembered = 2000; // ten seconds, from which levels are judged
constexpr std::int64_t thinning = 2;      // envelopes are smooth enough for half the rate
constexpr std::size_t peakReach = 5;      // in the envelope's samples
constexpr double leastShareOfThreshold = 0.35;
constexpr std::int64_t nearby = 70;      // a peak's surroundings, to either side
constexpr double shareToLearnFrom = 1.3; // of the threshold
constexpr double contrastToLearnFrom = 2.0;
constexpr float shapesRemembered = 32.0F;

std::vector<std::size_t> peaksOf(std::span<const float> envelope) {
    std::vector<std::size_t> peaks;
    for (std::size_t i = 1; i + 1 < envelope.size(); ++i) {
        if (envelope[i] > envelope[i - 1] && envelope[i] >= envelope[i + 1]) {
            const std::size_t first = i - std::min(i, peakReach);
            const auto around = envelope.subspan(first, std::min(i + peakReach + 1, envelope.size()) - first);
            if (envelope[i] >= std::ranges::max(around)) {
                peaks.push_back(i);
            }
        }
    }
    return peaks;
}

/// What a signal stays above most of the time, judged from every `stride`th value.
float floorOf(std::span<const float> values, std::size_t stride) {
    std::vector<float> coarse;
    coarse.reserve(values.size() / stride + 1);
    for (std::size_t i = 0; i < values.size(); i += stride) {
        coarse.push_back(values[i]);
    }
    return quantile(std::move(coarse), 0.35);
}

QrsLevels levelsOf(const std::vector<float>& envelope, const std::vector<std::size_t>& peaks) {
    std::vector<float> heights(peaks.size());
    std::ranges::transform(peaks, heights.begin(), [&](std::size_t peak) { return envelope[peak]; });
    std::ranges::sort(heights, std::greater());
    const double seconds = static_cast<double>(envelope.size() * thinning) / beatRate.count();
    const auto atRate = [&](double perSecond) {
        return heights.empty() ? 0.0F
                               : heights[std::min(static_cast<std::size_t>(perSecond * seconds), heights.size() - 1)];
    };
    // Even a slow heart fills the highest places. In a pause it does not, and the second term holds the level up.
    return {std::max(atRate(1.0), 0.4F * atRate(0.2)), quantile(envelope, 0.5)};
}

} // namespace

QrsCandidateFinder::QrsCandidateFinder()
    : m_bands{{{bandPassTaps(61, Hertz(4.0), Hertz(13.0), beatRate)},
               {bandPassTaps(41, Hertz(13.0), Hertz(21.0), beatRate)},
               {bandPassTaps(41, Hertz(21.0), Hertz(38.0), beatRate)}}},
      m_smoothing(chained(movingAverageTaps(13), movingAverageTaps(7))) {}

void QrsCandidateFinder::filter(const History<float>& ecg, std::int64_t until, bool ended) {
    const std::int64_t filtered = ended ? until : until - reachOf(m_bands[0].taps);
    for (Band& band : m_bands) {
        filterCentred(ecg, band.taps, filtered, band.wave);
        for (const float value : band.wave.between(band.squares.last(), filtered)) {
            band.squares.push(value * value);
        }
        filterCentred(band.squares, m_smoothing, ended ? filtered : filtered - reachOf(m_smoothing), band.energy);
        for (History<float>* history : {&band.wave, &band.squares, &band.energy}) {
            history->keepFrom(m_searched - remembered);
        }
    }
}

void QrsCandidateFinder::weighBands(std::int64_t from, std::int64_t to) {
    for (Band& band : m_bands) {
        const std::span<const float> energy = band.energy.between(from, to);
        std::vector<float> coarse;
        for (std::size_t i = 0; i < energy.size(); i += 4 * thinning) {
            coarse.push_back(energy[i]);
        }
        const float noise = quantile(coarse, 0.6);
        const float beat = quantile(coarse, 0.95);
        const float scale = noise + 0.05F * beat;
        band.weight = scale > 0.0F ? 1.0F / scale : 0.0F;
        band.beatEnergies.push_back(beat);
    }
}

/// How far the high places stand above those of the last half minute. Artefacts do that, and would hide the beats
/// that follow them.
double QrsCandidateFinder::inflation() const {
    double now = 0.0;
    double usual = 0.0;
    for (const Band& band : m_bands) {
        now += band.weight * band.beatEnergies.back();
        usual += band.weight * quantile({band.beatEnergies.begin(), band.beatEnergies.end()}, 0.35);
    }
    return usual > 0.0 ? std::max(1.0, std::sqrt(now / usual) / 1.2) : 1.0;
}

void QrsCandidateFinder::compareShape(QrsMeasures& peak) const {
    const std::int64_t middle = std::llround(peak.sample);
    double product = 0.0;
    double own = 0.0;
    double usual = 0.0;
    for (const Band& band : m_bands) {
        // A burst of noise seldom spoils all three bands.
        const double noise = floorOf(band.energy.between(middle - nearby, middle + nearby), 4 * thinning);
        const double weight = band.weight / (1.0 + band.weight * noise);
        std::int64_t sample = middle - std::ssize(band.usualShape) / 2;
        for (const float expected : band.usualShape) {
            const float value = band.wave.nearest(sample++);
            product += weight * value * expected;
            own += weight * value * value;
            usual += weight * expected * expected;
        }
    }
    if (own * usual > 0.0) {
        peak.likeness = product / std::sqrt(own * usual);
        peak.scale = product / usual;
    }
}

void QrsCandidateFinder::learnShape(std::int64_t peak) {
    m_shapesLearned = std::min(m_shapesLearned + 1.0F, shapesRemembered);
    for (Band& band : m_bands) {
        std::int64_t sample = peak - std::ssize(band.usualShape) / 2;
        for (float& expected : band.usualShape) {
            expected += (band.wave.nearest(sample++) - expected) / m_shapesLearned;
        }
    }
}

std::vector<float> QrsCandidateFinder::combinedEnvelope(std::int64_t from, std::int64_t to) const {
    std::vector<float> sum(static_cast<std::size_t>((to - from) / thinning));
    for (const Band& band : m_bands) {
        const std::span<const float> energy = band.energy.between(from, to);
        for (std::size_t i = 0; i < sum.size(); ++i) {
            sum[i] += band.weight * energy[thinning * i];
        }
    }
    std::ranges::transform(sum, sum.begin(), [](float energy) { return std::sqrt(energy); });
    return sum;
}

float QrsCandidateFinder::waveAt(std::int64_t sample) const {
    return m_bands[1].wave.nearest(sample) + m_bands[2].wave.nearest(sample) + 0.5F * m_bands[0].wave.nearest(sample);
}

double QrsCandidateFinder::locateR(std::int64_t near, bool likelyBeat) {
    constexpr std::int64_t reach = 9;
    std::int64_t highest = near;
    std::int64_t lowest = near;
    for (std::int64_t sample = near - reach; sample <= near + reach; ++sample) {
        highest = waveAt(sample) > waveAt(highest) ? sample : highest;
        lowest = waveAt(sample) < waveAt(lowest) ? sample : lowest;
    }
    // Where R and S are alike in size, keep to one of them, or the intervals would jitter.
    const double range = waveAt(highest) - waveAt(lowest);
    const double upwardness = range > 0.0 ? (waveAt(highest) + waveAt(lowest)) / range : 0.0;
    const std::int64_t peak = upwardness + m_upwardness > 0.0 ? highest : lowest;
    if (likelyBeat) {
        m_upwardness += 0.05 * (std::copysign(0.3, upwardness + m_upwardness) + upwardness - m_upwardness);
    }
    return static_cast<double>(peak) + vertexOffset(waveAt(peak - 1), waveAt(peak), waveAt(peak + 1));
}

std::vector<QrsMeasures> QrsCandidateFinder::advance(const History<float>& ecg, std::int64_t until, bool ended) {
    filter(ecg, until, ended);
    const std::int64_t to = m_bands[0].energy.last();
    const std::int64_t from =
        std::max<std::int64_t>(0, std::min(m_searched - 100, to - remembered)) / thinning * thinning;
    const std::int64_t searchUntil = ended ? to : to - nearby;
    weighBands(from, to);
    const std::vector<float> envelope = combinedEnvelope(from, to);
    const std::vector<std::size_t> peaks = peaksOf(envelope);
    QrsLevels levels = levelsOf(envelope, peaks);
    const double excess = std::min(inflation(), 2.0);
    levels = {levels.beat / excess, levels.noise / std::sqrt(excess)};
    const double threshold = levels.threshold();

    std::vector<QrsMeasures> found;
    for (const std::size_t peak : peaks) {
        const std::int64_t sample = from + thinning * static_cast<std::int64_t>(peak);
        const double height = envelope[peak];
        if (sample < m_searched || sample >= searchUntil || height <= leastShareOfThreshold * threshold ||
            threshold <= 0.0) {
            continue;
        }
        const std::size_t first = peak - std::min<std::size_t>(peak, nearby / thinning);
        const std::size_t last = std::min(peak + nearby / thinning, envelope.size());
        const double surroundings = floorOf(std::span(envelope).subspan(first, last - first), 2);
        found.push_back({locateR(sample, height > threshold), height, surroundings, levels});
        if (height > std::max(shareToLearnFrom * threshold, contrastToLearnFrom * surroundings) &&
            height < 2.0 * levels.beat) {
            learnShape(std::llround(found.back().sample));
        }
    }
    // Only now, so that the first peaks of a signal have a usual beat to be compared with.
    for (QrsMeasures& peak : found) {
        compareShape(peak);
    }
    m_searched = std::max(m_searched, searchUntil);
    return found;
}

} // namespace ecgait
