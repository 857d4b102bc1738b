#include "core/counting/tracker/beat_shape.h"

#include "core/signal/dot_product.h"
#include "core/signal/linear_system.h"

#include <algorithm>
#include <cmath>

namespace ecgait {
namespace {

/// In beats. A long memory keeps a gait whose steps come nearly at the heart's rate out of the shape.
constexpr float memory = 40.0F;
constexpr std::int64_t qrsFirst = BeatWave::before - BeatWave::qrsReach;
constexpr std::int64_t qrsLast = BeatWave::before + BeatWave::qrsReach;

using Qrs = std::span<const float, qrsLast - qrsFirst>;

Qrs qrsOf(const BeatWave& wave, std::int64_t shift = 0) {
    return Qrs(wave.values.data() + qrsFirst + shift, Qrs::extent);
}

} // namespace

float BeatWave::qrsProduct(const BeatWave& other, std::int64_t shift) const {
    return dotProduct(qrsOf(*this, shift), qrsOf(other));
}

float BeatWave::similarity(const BeatWave& other, std::int64_t shift) const {
    const Qrs own = qrsOf(*this, shift);
    const float energy = dotProduct(own, own) + other.qrsProduct(other);
    return energy > 0.0F ? 2.0F * qrsProduct(other, shift) / energy : 0.0F;
}

float BeatWave::qrsHeight() const {
    float level = 0.0F;
    float low = 0.0F;
    float high = 0.0F;
    for (std::size_t i = qrsFirst; i < qrsLast; ++i) {
        level += values[i];
        low = std::min(low, level);
        high = std::max(high, level);
    }
    return high - low;
}

BeatShape::Deviations BeatShape::deviationsOf(const BeatConditions& conditions) const {
    return {conditions.qrsSize - m_meanConditions[0], conditions.interval - m_meanConditions[1],
            conditions.recentInterval - m_meanConditions[2]};
}

BeatWave BeatShape::expected(const BeatConditions& conditions, float trustInSize) const {
    auto covariance = m_conditionCovariance;
    Deviations deviations = deviationsOf(conditions);
    deviations[0] *= trustInSize;
    for (std::size_t i = 0; i < conditionCount; ++i) {
        // The ridge and the limit keep a few beats, or one far from the others, from setting a slope.
        covariance[i][i] += 2e-4F + 0.1F * covariance[i][i] + 0.03F / std::max(m_beats * m_beats, 1.0F);
        const float limit = 3.0F * std::sqrt(covariance[i][i]);
        deviations[i] = std::clamp(deviations[i], -limit, limit);
    }
    const Deviations weights = solved(covariance, deviations);
    BeatWave wave = m_mean;
    for (std::size_t condition = 0; condition < conditionCount; ++condition) {
        for (std::size_t i = 0; i < wave.values.size(); ++i) {
            wave.values[i] += weights[condition] * m_waveCovariance[condition].values[i];
        }
    }
    return wave;
}

void BeatShape::learn(const BeatWave& beat, const BeatConditions& conditions, std::size_t first, std::size_t last) {
    BeatWave change = expected(conditions);
    const float share = 1.0F / std::min(++m_beats, memory);
    const float spreadShare = m_beats > 1.0F ? std::max(1.0F / (m_beats - 1.0F), 0.06F) : 0.0F;
    const bool isLimited = m_beats > 4.0F;
    for (std::size_t i = first; i < last; ++i) {
        float& spread = m_spread.values[i];
        const float limit = isLimited && spread > 0.0F ? 3.0F * spread : HUGE_VALF;
        const float surprise = std::clamp(beat.values[i] - change.values[i], -limit, limit);
        change.values[i] += surprise;
        spread += spreadShare * (std::abs(surprise) - spread);
    }
    for (std::size_t i = 0; i < change.values.size(); ++i) {
        change.values[i] -= m_mean.values[i];
        m_mean.values[i] += share * change.values[i];
    }
    const Deviations deviations = deviationsOf(conditions);
    for (std::size_t condition = 0; condition < conditionCount; ++condition) {
        const float step = share * deviations[condition];
        const auto update = [&](float covariance, float other) { return (1.0F - share) * (covariance + step * other); };
        m_meanConditions[condition] += step;
        Deviations& withConditions = m_conditionCovariance[condition];
        std::ranges::transform(withConditions, deviations, withConditions.begin(), update);
        auto& withWave = m_waveCovariance[condition].values;
        std::ranges::transform(withWave, change.values, withWave.begin(), update);
    }
}

} // namespace ecgait
