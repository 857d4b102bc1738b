#include "core/counting/tracker/heart_window.h"

#include "core/counting/tracker/line_spectrum.h"
#include "core/signal/statistics.h"

#include <numbers>

#include <numeric>

namespace ecgait {

HeartWindow::HeartWindow(const GaitSignals& signals, std::int64_t first, std::int64_t last)
    : m_beats(signals.beatsBetween(first, last)), m_first(first), m_last(last) {
    for (const CancelledBeat& beat : m_beats) {
        const double place = (beat.sample - static_cast<double>(first)) / static_cast<double>(last - first);
        m_tapers.push_back(std::sin(static_cast<float>(std::numbers::pi * place)));
    }
    if (m_beats.size() < 3) {
        return;
    }
    std::vector<float> intervals;
    std::vector<float> similarities;
    for (std::size_t i = 0; i < m_beats.size(); ++i) {
        if (i > 0) {
            intervals.push_back(static_cast<float>(m_beats[i].sample - m_beats[i - 1].sample));
        }
        similarities.push_back(m_beats[i].similarity);
        ectopicShare += m_beats[i].isUsual ? 0.0F : 1.0F / static_cast<float>(m_beats.size());
    }
    const float usual = median(intervals);
    float sum = 0.0F;
    float weights = 0.0F;
    for (std::size_t i = 0; i < intervals.size(); ++i) {
        sum += taperAt(m_beats[i + 1]) * intervals[i];
        weights += taperAt(m_beats[i + 1]);
    }
    meanBpm = 60.0F * static_cast<float>(beatRate.count()) * weights / sum;
    for (float& interval : intervals) {
        interval = std::abs(interval / usual - 1.0F);
    }
    bpm = 60.0F * static_cast<float>(beatRate.count()) / usual;
    irregularity = quantile(std::move(intervals), 0.7);
    similarity = quantile(std::move(similarities), 0.4);
    height = m_beats[m_beats.size() / 2].height;
}

float HeartWindow::speedingUp() const {
    const std::size_t half = m_beats.size() / 2;
    const auto usualOf = [this](std::size_t first, std::size_t last) {
        std::vector<float> intervals;
        for (std::size_t i = first; i < last; ++i) {
            intervals.push_back(static_cast<float>(m_beats[i + 1].sample - m_beats[i].sample));
        }
        return std::max(median(std::move(intervals)), 1.0F);
    };
    return half < 2 ? 0.0F : std::log(usualOf(0, half) / usualOf(half, m_beats.size() - 1));
}

HeartWindow::Part HeartWindow::partBetween(std::int64_t first, std::int64_t last) const {
    Part part{};
    float count = 0.0F;
    auto before = static_cast<double>(m_first);
    for (std::size_t i = 0; i <= m_beats.size() && before < static_cast<double>(last); ++i) {
        const double sample = i < m_beats.size() ? m_beats[i].sample : static_cast<double>(m_last);
        if (sample > static_cast<double>(first)) {
            part.gap = std::max(part.gap, static_cast<float>(sample - before));
        }
        if (sample > static_cast<double>(first) && sample < static_cast<double>(last) && i < m_beats.size()) {
            part.similarity += (m_beats[i].similarity - part.similarity) / ++count;
        }
        before = sample;
    }
    return part;
}

std::vector<float> HeartWindow::deviations(Pulses which) const {
    std::vector<float> values(m_beats.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        const std::size_t end = std::max<std::size_t>(i, 1);
        values[i] =
            which == Pulses::BySize || values.size() < 2
                ? m_beats[i].size
                : static_cast<float>((m_beats[end].sample - m_beats[end - 1].sample) / beatRate.count()) * bpm / 60.0F;
    }
    const float usual = median(values);
    std::vector<float> sizes(values.size());
    std::ranges::transform(values, sizes.begin(), [usual](float value) { return std::abs(value - usual); });
    const float limit = 3.0F * median(std::move(sizes));
    for (float& value : values) {
        value = std::clamp(value - usual, -limit, limit);
    }
    return values;
}

float HeartWindow::jitterOf(Pulses which) const {
    std::vector<float> values = deviations(which);
    for (std::size_t i = 0; i + 2 < values.size(); ++i) {
        values[i] = values[i + 1] - 0.5F * (values[i] + values[i + 2]);
    }
    return values.size() < 3 ? 1.0F : meanSize(std::span(values).first(values.size() - 2));
}

template <typename Value, typename Visit> void HeartWindow::forEachBeat(std::span<Value> signal, Visit visit) const {
    for (std::size_t i = 0; i < m_beats.size(); ++i) {
        const std::int64_t start = std::llround(m_beats[i].sample) - BeatWave::before;
        const std::int64_t first = std::max({m_beats[i].first, start, m_first});
        const std::int64_t last =
            std::min(start + BeatWave::length, i + 1 < m_beats.size() ? m_beats[i + 1].first : m_last);
        if (first < last) {
            visit(m_beats[i],
                  signal.subspan(static_cast<std::size_t>(first - m_first), static_cast<std::size_t>(last - first)),
                  static_cast<std::size_t>(first - start));
        }
    }
}

void HeartWindow::removeLockedWave(std::span<float> signal) const {
    BeatWave sums;
    BeatWave weights;
    forEachBeat(signal, [&](const CancelledBeat& beat, std::span<const float> part, std::size_t place) {
        const float weight = taperAt(beat);
        for (std::size_t i = 0; i < part.size(); ++i) {
            sums.values[place + i] += weight * part[i];
            weights.values[place + i] += weight;
        }
    });
    // Where few beats reach, their mean would be the signal itself.
    std::ranges::transform(sums.values, weights.values, sums.values.begin(),
                           [](float sum, float weight) { return sum / std::max(weight, 3.0F); });
    forEachBeat(signal, [&](const CancelledBeat&, std::span<float> part, std::size_t place) {
        for (std::size_t i = 0; i < part.size(); ++i) {
            part[i] -= sums.values[place + i];
        }
    });
}

float HeartWindow::unevenness(std::span<const float> signal) const {
    constexpr std::size_t partLength = 16;
    std::array<float, BeatWave::length / partLength> sizes{};
    std::array<float, sizes.size()> counts{};
    forEachBeat(signal, [&](const CancelledBeat&, std::span<const float> part, std::size_t place) {
        for (std::size_t i = 0; i < part.size(); i += 4) {
            sizes[(place + i) / partLength] += std::abs(part[i]);
            counts[(place + i) / partLength] += 1.0F;
        }
    });
    float smallest = HUGE_VALF;
    float largest = 0.0F;
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        // The QRS complex is mostly bridged, and says nothing.
        if (counts[i] > 2.0F * static_cast<float>(m_beats.size()) && i != 2 && i != 3) {
            smallest = std::min(smallest, sizes[i] / counts[i]);
            largest = std::max(largest, sizes[i] / counts[i]);
        }
    }
    return largest > 0.0F && smallest > 0.0F ? largest / smallest : 1.0F;
}

std::vector<float> HeartWindow::pulses(Pulses which) const {
    const bool isModulated = which == Pulses::BySize || which == Pulses::ByInterval;
    const std::vector<float> heights = isModulated ? deviations(which) : std::vector<float>();
    const float total = std::accumulate(m_tapers.begin(), m_tapers.end(), 1e-3F);
    const float offset = std::inner_product(heights.begin(), heights.end(), m_tapers.begin(), 0.0F) / total;
    std::vector<float> train(static_cast<std::size_t>(m_last - m_first) / 4 + 2);
    for (const CancelledBeat& beat : m_beats) {
        float weight = taperAt(beat) / std::max(total, 1.0F);
        if (which == Pulses::Ectopic) {
            weight *= beat.isUsual ? 0.0F : 2.5F;
        } else if (isModulated) {
            weight *= heights[static_cast<std::size_t>(&beat - m_beats.data())] - offset;
        }
        const auto place = static_cast<float>((beat.sample - static_cast<double>(m_first)) / 4.0);
        const auto whole = static_cast<std::size_t>(place);
        train[whole] += weight * (1.0F - (place - std::floor(place)));
        train[whole + 1] += weight * (place - std::floor(place));
    }
    return train;
}

} // namespace ecgait
