#include "core/sources/belts/drift_corrector.h"

namespace ecgait {
namespace {

constexpr Seconds stretchLength{10.0};
constexpr Seconds longestWaitForCalm{30.0};
constexpr std::size_t fewestStretches = 3;
constexpr std::size_t mostStretches = 30;
constexpr double mostDrift = 0.03;
constexpr double mostMisstated = 2.2; // as a factor; beyond it a sender hurries or holds back

} // namespace

Seconds DriftCorrector::atBeltsPace(Seconds arrival) {
    constexpr Seconds silence{2.0};
    m_lateUntil = arrival - m_latestArrival.ours > silence ? arrival + silence : m_lateUntil;
    m_latestArrival = {m_latestArrival.belt + (arrival - m_latestArrival.ours) / m_pace, arrival};
    return m_latestArrival.belt;
}

void DriftCorrector::correct(SampleBlock& block, Arrival arrival) {
    const TimeSpan span = block.span();
    block.start = corrected(span.start);
    if (m_pace != 1.0 || m_paceBefore != 1.0) {
        block.rate = Hertz(static_cast<double>(block.size()) / (corrected(span.end) - block.start).count());
    }
    m_furthest = std::max(m_furthest, span.end);
    measure({span.end, arrival.time}, arrival.mayBeLate || arrival.time < m_lateUntil);
}

Seconds DriftCorrector::corrected(Seconds belt) const {
    return m_knot.ours + (belt - m_knot.belt) * (belt < m_knot.belt ? m_paceBefore : m_pace);
}

void DriftCorrector::measure(Moment moment, bool mayBeLate) {
    // A stretch in which every packet may have been late is drawn out until one cannot have been.
    if (!m_promptest.empty() && moment.belt < m_stretchEnd + (m_stretchHadCalm ? Seconds{} : longestWaitForCalm)) {
        m_stretchHadCalm = m_stretchHadCalm || !mayBeLate;
        m_promptest.back() = moment.delay() < m_promptest.back().delay() ? moment : m_promptest.back();
        return;
    }
    if (m_promptest.size() >= fewestStretches) {
        const Moment first = m_promptest.front();
        const Moment last = m_promptest.back();
        const double pace = (last.ours - first.ours) / (last.belt - first.belt);
        const Moment middle = m_promptest[m_promptest.size() / 2];
        const bool isDrift = std::abs(pace / (m_refutedAt ? m_pace : 1.0) - 1.0) <= mostDrift;
        const bool isSteady = std::abs((last.ours - middle.ours) / (last.belt - middle.belt) / pace - 1.0) < 0.01 &&
                              pace > 1.0 / mostMisstated && pace < mostMisstated;
        m_implausiblePace = isDrift || isSteady || pace <= 0.0 ? std::nullopt : std::optional(pace);
        if (isDrift || isSteady) {
            m_knot = {m_furthest, corrected(m_furthest)};
            m_refutedAt = isDrift ? m_refutedAt : m_knot.ours;
            m_paceBefore = m_pace;
            m_pace = pace;
        }
    }
    if (m_promptest.size() == mostStretches) {
        m_promptest.pop_front();
    }
    m_promptest.push_back(moment);
    m_stretchHadCalm = !mayBeLate;
    m_stretchEnd = moment.belt + stretchLength;
}

} // namespace ecgait
