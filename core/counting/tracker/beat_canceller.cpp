#include "core/counting/tracker/beat_canceller.h"

#include <cmath>

namespace ecgait {
namespace {

// In beats. A long memory keeps a gait whose steps come nearly at the heart's rate out of the usual beat.
constexpr float usualMemory = 40.0F;
constexpr float ectopicMemory = 4.0F;
constexpr std::size_t qrsFirst = BeatCanceller::before - 16;
constexpr std::size_t qrsLast = BeatCanceller::before + 17;

void bridge(std::int64_t peak, History<float>& rest) {
    const std::int64_t first = std::max(peak - BeatCanceller::bridged, rest.first());
    const std::int64_t last = std::min(peak + BeatCanceller::bridged + 1, rest.last());
    float rise = 0.0F;
    for (const float slope : rest.between(first, last)) {
        rise += slope;
    }
    for (std::int64_t i = first; i < last; ++i) {
        rest[i] = rise / static_cast<float>(last - first);
    }
}

} // namespace

void BeatCanceller::Shape::learn(const Wave& beat, float memory) {
    const float share = 1.0F / std::min(++beats, memory);
    for (std::size_t i = 0; i < wave.size(); ++i) {
        const float limit = beats > 4.0F && spread[i] > 0.0F ? 2.5F * spread[i] : HUGE_VALF;
        const float change = std::clamp(beat[i] - wave[i], -limit, limit);
        wave[i] += share * change;
        spread[i] += beats > 1.0F ? std::max(share, 0.1F) * (std::abs(change) - spread[i]) : 0.0F;
    }
}

float BeatCanceller::Shape::likeness(const Wave& beat) const {
    double product = 0.0;
    double own = 0.0;
    double other = 0.0;
    for (std::size_t i = qrsFirst; i < qrsLast; ++i) {
        product += double{wave[i]} * beat[i];
        own += double{wave[i]} * wave[i];
        other += double{beat[i]} * beat[i];
    }
    return own * other > 0.0 ? static_cast<float>(product / std::sqrt(own * other)) : 0.0F;
}

float BeatCanceller::Shape::height() const {
    float level = 0.0F;
    float low = 0.0F;
    float high = 0.0F;
    for (std::size_t i = qrsFirst; i < qrsLast; ++i) {
        level += wave[i];
        low = std::min(low, level);
        high = std::max(high, level);
    }
    return high - low;
}

BeatCanceller::Wave BeatCanceller::waveAround(double beat, const History<float>& slope) {
    Wave wave{};
    const auto fraction = static_cast<float>(beat - std::floor(beat));
    std::int64_t sample = static_cast<std::int64_t>(beat) - before;
    for (float& value : wave) {
        value = (1.0F - fraction) * slope.nearest(sample) + fraction * slope.nearest(sample + 1);
        ++sample;
    }
    return wave;
}

void BeatCanceller::subtract(const Wave& wave, double beat, History<float>& rest) const {
    // A fast heart's beats meet, and each takes its share of the interval.
    const double interval = m_lastBeat ? beat - *m_lastBeat : static_cast<double>(before + after);
    const auto peak = static_cast<std::int64_t>(beat);
    const std::int64_t first =
        peak - std::min(before - 1, std::max(bridged, std::int64_t{std::llround(0.33 * interval)}));
    const std::int64_t last =
        peak + std::min(after, std::max(bridged + 2, std::int64_t{std::llround(0.67 * interval)}));
    const auto fraction = static_cast<float>(beat - std::floor(beat));
    for (std::int64_t i = std::max(first, rest.first()); i < std::min(last, rest.last()); ++i) {
        const auto place = static_cast<std::size_t>(i - peak + before);
        rest[i] -= (1.0F - fraction) * wave[place] + fraction * wave[place - 1];
    }
    bridge(std::llround(beat), rest);
}

std::vector<CancelledBeat> BeatCanceller::cancel(std::span<const double> beats, const History<float>& slope,
                                                 History<float>& rest) {
    const bool isFirstBatch = !m_lastBeat;
    if (isFirstBatch) {
        for (const double beat : beats) {
            m_usual.learn(waveAround(beat, slope), usualMemory);
        }
    }
    std::vector<CancelledBeat> cancelled;
    for (const double beat : beats) {
        const Wave wave = waveAround(beat, slope);
        const float usual = m_usual.likeness(wave);
        const float ectopic = m_ectopic.likeness(wave);
        const bool isEctopic = usual < 0.8F && ectopic > 0.88F;
        subtract((isEctopic ? m_ectopic : m_usual).wave, beat, rest);
        cancelled.push_back({beat, isEctopic ? ectopic : usual, m_usual.height(), isEctopic});
        if (usual < 0.8F) {
            m_ectopic.learn(wave, ectopicMemory);
        }
        if (!isFirstBatch) {
            m_usual.learn(wave, usualMemory);
        }
        m_lastBeat = beat;
    }
    return cancelled;
}

} // namespace ecgait
