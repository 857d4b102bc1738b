#include "core/heart/qrs_candidates.h"

#include "core/signal/centred_filter.h"
#include "core/signal/fir.h"
#include "core/signal/statistics.h"

namespace ecgait {
namespace {

constexpr std::int64_t remembered = 2000; // ten seconds, from which levels are judged
constexpr std::int64_t thinning = 2;      // envelopes are smooth enough for half the rate
constexpr std::size_t peakReach = 5;      // in the envelope's samples
constexpr double leastShareOfThreshold = 0.35;
constexpr double neutralLikeness = 0.25; // the correlation with the usual beat that speaks neither for nor against
constexpr double shapeWeight = 0.7;
constexpr double evidenceToLearnFrom = 0.25;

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

struct Levels {
    float beat;
    float noise;

    /// Between the two, and nearer to the beats.
    [[nodiscard]] double threshold() const {
        return std::max(0.3 * beat, 1.1 * std::pow(beat, 0.6) * std::pow(noise, 0.4));
    }
    /// From 0 to 1. In a clean signal the size says enough, and an odd shape is an ectopic beat.
    [[nodiscard]] double noisiness() const { return std::min(1.0, 4.0 * noise / beat); }
};

Levels levelsOf(const std::vector<float>& envelope, const std::vector<std::size_t>& peaks) {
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
    }
}

double QrsCandidateFinder::likeness(std::int64_t peak) const {
    double product = 0.0;
    double own = 0.0;
    double usual = 0.0;
    for (const Band& band : m_bands) {
        std::int64_t sample = peak - std::ssize(band.usualShape) / 2;
        for (const float expected : band.usualShape) {
            const float value = band.wave.nearest(sample++);
            product += band.weight * value * expected;
            own += band.weight * value * value;
            usual += band.weight * expected * expected;
        }
    }
    return own * usual > 0.0 ? product / std::sqrt(own * usual) : neutralLikeness;
}

void QrsCandidateFinder::learnShape(std::int64_t peak) {
    for (Band& band : m_bands) {
        std::int64_t sample = peak - std::ssize(band.usualShape) / 2;
        for (float& expected : band.usualShape) {
            expected += 0.03F * (band.wave.nearest(sample++) - expected);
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

double QrsCandidateFinder::locateR(std::int64_t near, double evidence) {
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
    if (evidence > 0.0) {
        m_upwardness += 0.05 * (std::copysign(0.3, upwardness + m_upwardness) + upwardness - m_upwardness);
    }
    return static_cast<double>(peak) + vertexOffset(waveAt(peak - 1), waveAt(peak), waveAt(peak + 1));
}

std::vector<QrsCandidate> QrsCandidateFinder::advance(const History<float>& ecg, std::int64_t until, bool ended) {
    filter(ecg, until, ended);
    const std::int64_t to = m_bands[0].energy.last();
    const std::int64_t from =
        std::max<std::int64_t>(0, std::min(m_searched - 100, to - remembered)) / thinning * thinning;
    const std::int64_t searchUntil = ended ? to : to - 2 * thinning * static_cast<std::int64_t>(peakReach);
    weighBands(from, to);
    const std::vector<float> envelope = combinedEnvelope(from, to);
    const std::vector<std::size_t> peaks = peaksOf(envelope);
    const Levels levels = levelsOf(envelope, peaks);
    const double threshold = levels.threshold();

    std::vector<QrsCandidate> found;
    for (const std::size_t peak : peaks) {
        const std::int64_t sample = from + thinning * static_cast<std::int64_t>(peak);
        if (sample >= m_searched && sample < searchUntil && envelope[peak] > leastShareOfThreshold * threshold &&
            threshold > 0.0) {
            const double evidence = std::log(envelope[peak] / threshold);
            const double r = locateR(sample, evidence);
            const double shape =
                levels.noisiness() * shapeWeight * (std::max(likeness(std::llround(r)), 0.3) - neutralLikeness);
            found.push_back({r, std::min(evidence, std::log(levels.beat * 1.2 / threshold)) + shape});
            if (evidence > evidenceToLearnFrom && envelope[peak] < 2.0F * levels.beat) {
                learnShape(std::llround(r));
            }
        }
    }
    m_searched = std::max(m_searched, searchUntil);
    return found;
}

} // namespace ecgait
