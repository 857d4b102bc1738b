#include "core/counting/tracker/beat_echo.h"

#include "core/counting/tracker/line_spectrum.h"

namespace ecgait {
namespace {

constexpr float keptEachSecond = 0.97F;
constexpr float leastClarity = 3.8F; // the best of all delays reaches about 3 by chance
constexpr std::int64_t edgeReach = 7;

} // namespace

void BeatEcho::learn(const GaitSignals& signals, std::int64_t first, std::int64_t last) {
    // Only sharp edges count, which tell one delay from the next and a pulse from a gait.
    const History<float>& residual = signals.residual();
    std::vector<float> edges;
    edges.reserve(static_cast<std::size_t>(last - first));
    for (std::int64_t i = first - edgeReach; i < last - edgeReach; ++i) {
        edges.push_back(residual.nearest(i) -
                        0.5F * (residual.nearest(i - edgeReach) + residual.nearest(i + edgeReach)));
    }
    const float deviation = std::max(1.3F * meanSize(edges), 1e-30F);
    for (float& edge : edges) {
        edge = std::clamp(edge / deviation, -3.0F, 3.0F);
    }
    for (const CancelledBeat& beat : signals.beatsBetween(first - longestDelay - edgeReach, last - shortestDelay)) {
        const std::int64_t offset = first - edgeReach - std::llround(beat.sample) - shortestDelay;
        for (std::int64_t i = std::max<std::int64_t>(0, -offset);
             i < std::min(last - first, std::ssize(m_sums) - offset); ++i) {
            m_sums[static_cast<std::size_t>(offset + i)] += edges[static_cast<std::size_t>(i)];
            m_variances[static_cast<std::size_t>(offset + i)] += 1.0F;
        }
    }
    float best = 0.0F;
    for (std::size_t i = 0; i < m_sums.size(); ++i) {
        if (m_sums[i] * m_sums[i] > best * (m_variances[i] + 1.0F)) {
            best = m_sums[i] * m_sums[i] / (m_variances[i] + 1.0F);
            m_delay = shortestDelay + static_cast<std::int64_t>(i);
        }
        m_sums[i] *= keptEachSecond;
        m_variances[i] *= keptEachSecond * keptEachSecond;
    }
    m_clarity = std::sqrt(best);
}

std::optional<std::int64_t> BeatEcho::delay() const {
    return m_clarity > leastClarity ? std::optional(m_delay) : std::nullopt;
}

} // namespace ecgait
