#include "core/session/lsl/stamp_placer.h"

#include <algorithm>
#include <utility>

namespace ecgait {

void StampPlacer::add(double stamp, std::span<const float> values) {
    constexpr double shortestGap = 0.1;
    constexpr double longestPacket = 1.5;
    // What came before a long silence does not tell where the samples after it lie.
    if (!m_heldStamps.empty() && stamp - m_heldStamps.back() > longestPacket) {
        flush();
    }
    m_heldStamps.push_back(stamp);
    m_heldValues.insert(m_heldValues.end(), values.begin(), values.end());
    const auto held = static_cast<double>(m_heldStamps.size());
    if (m_anchor && stamp - (m_open.end() + (held - 1.0) / m_open.rate).count() < shortestGap) {
        release();
    } else if (m_open.rate > Hertz() ? (held / m_open.rate).count() >= longestPacket : stamp - m_heldStamps[0] >= 5.0) {
        flush();
    }
}

void StampPlacer::flush() {
    if (m_open.rate == Hertz() && m_heldStamps.size() > 1 && m_heldStamps.back() > m_heldStamps[0]) {
        m_open.rate = Hertz(static_cast<double>(m_heldStamps.size() - 1) / (m_heldStamps.back() - m_heldStamps[0]));
    }
    if (!m_heldStamps.empty() && m_open.rate > Hertz()) {
        startAnew();
        release();
    }
}

void StampPlacer::startAnew() {
    m_stated = m_anchor ? m_stated : m_open.rate;
    Moment promptest;
    for (double index = 0.0; const double stamp : m_heldStamps) {
        const double start = stamp - (index / m_open.rate).count();
        promptest = start < promptest.lateness ? Moment{index, stamp, start} : promptest;
        ++index;
    }
    closeBlock();
    m_open.start = m_anchor ? std::max(m_open.start, Seconds(promptest.lateness)) : Seconds(promptest.lateness);
    m_anchor = promptest;
    m_promptest = {};
    m_placed = 0.0;
    m_nextCheck = 4.0 * m_open.rate.count();
}

void StampPlacer::release() {
    for (auto index = static_cast<double>(m_open.size()); const double stamp : m_heldStamps) {
        const Moment moment{m_placed++, stamp, stamp - m_open.timeOf(index++).count()};
        m_promptest = moment.lateness < m_promptest.lateness ? moment : m_promptest;
    }
    m_open.values.insert(m_open.values.end(), m_heldValues.begin(), m_heldValues.end());
    m_heldStamps.clear();
    m_heldValues.clear();
    if (m_placed >= m_nextCheck) {
        adjustRate();
    }
}

void StampPlacer::adjustRate() {
    constexpr double closeEnough = 0.004;
    constexpr double secondsToCatchUp = 20.0;
    constexpr double mostDrift = 0.05;
    const Moment latest = std::exchange(m_promptest, {});
    const Moment anchor = m_anchor.value_or(latest);
    m_nextCheck = m_placed + 2.0 * m_open.rate.count();
    if (std::abs(latest.lateness) < closeEnough || latest.index < anchor.index + m_open.rate.count()) {
        return;
    }
    const double measured = (latest.index - anchor.index) / std::max(latest.stamp - anchor.stamp, 1e-3);
    m_refutingRate =
        std::abs(measured / m_stated.count() - 1.0) > mostDrift ? std::optional(Hertz(measured)) : std::nullopt;
    closeBlock();
    m_open.rate = Hertz(std::clamp(measured * (1.0 - latest.lateness / secondsToCatchUp),
                                   m_stated.count() * (1.0 - mostDrift), m_stated.count() * (1.0 + mostDrift)));
}

void StampPlacer::closeBlock() {
    if (!m_open.values.empty()) {
        std::ranges::move(splitAtMissing(m_open), std::back_inserter(m_ready));
        m_open.start = m_open.end();
        m_open.values.clear();
    }
}

Signal StampPlacer::take() {
    closeBlock();
    return std::exchange(m_ready, {});
}

} // namespace ecgait
