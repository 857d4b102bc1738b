#include "core/counting/heart/recent_beats.h"

#include "core/signal/dot_product.h"
#include "core/signal/statistics.h"

#include <cmath>

namespace ecgait {
namespace {

/// Returns the length that it had.
float normalise(QrsShape::Wave& wave) {
    const float length = std::sqrt(dotProduct(wave, wave));
    const float scale = length > 0.0F ? 1.0F / length : 0.0F;
    for (float& value : wave) {
        value *= scale;
    }
    return length;
}

} // namespace

QrsShape::QrsShape(const QrsBands& bands, std::int64_t peak) {
    for (std::size_t band = 0; band < QrsBands::count; ++band) {
        waves[band] = around<std::tuple_size_v<Wave>>(bands.all()[band].wave, peak);
        normalise(waves[band]);
        energies[band] = std::ranges::max(around<11>(bands.all()[band].energy, peak));
    }
}

float likenessOf(const QrsShape& first, const QrsShape& second) {
    float sum = 0.0F;
    for (std::size_t band = 0; band < QrsBands::count; ++band) {
        sum += dotProduct(first.waves[band], second.waves[band]);
    }
    return sum / QrsBands::count;
}

void RecentBeats::add(const QrsShape& beat) {
    m_beats.push_back(beat);
    m_agreement = 0.0F;
    for (std::size_t band = 0; band < QrsBands::count; ++band) {
        QrsShape::Wave sum{};
        std::vector<float> energies;
        energies.reserve(m_beats.size());
        for (const QrsShape& each : m_beats) {
            std::ranges::transform(sum, each.waves[band], sum.begin(), std::plus());
            energies.push_back(each.energies[band]);
        }
        m_agreement += normalise(sum) / static_cast<float>(m_beats.size() * QrsBands::count);
        m_usualWaves[band] = sum;
        m_usualEnergies[band] = median(std::move(energies));
    }
}

float RecentBeats::fullness() const {
    return static_cast<float>(m_beats.size()) / static_cast<float>(m_beats.capacity());
}

const QrsShape& RecentBeats::nearestTo(const QrsShape& shape) const {
    const QrsShape* nearest = &m_beats.front();
    float best = -1.0F;
    for (const QrsShape& beat : m_beats) {
        if (const float likeness = likenessOf(beat, shape); likeness > best) {
            best = likeness;
            nearest = &beat;
        }
    }
    return *nearest;
}

} // namespace ecgait
