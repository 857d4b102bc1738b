#include "core/session/session_counts.h"

namespace ecgait {

void SessionCounts::push(const SampleBlock& block) {
    if (block.stream == Stream::Ecg) {
        m_ecg.push(block);
    } else {
        m_acceleration.push(magnitudeOf(block));
        m_watch.push(block);
    }
    collect();
}

void SessionCounts::finish() {
    m_ecg.finish();
    m_acceleration.finish();
    collect();
    m_isFinished = true;
}

void SessionCounts::collect() {
    const TrackerCount found = m_tracker.take();
    m_settled.tracker.append(found.steps);
    m_settled.tracking.append(found.tracking);
    m_settled.reference.append(m_reference.take());
    std::ranges::move(m_watch.take(), std::back_inserter(m_settled.reference.movement));
}

void SessionCounts::forgetBefore(Seconds time) {
    constexpr Seconds worthACopy{60.0};
    if (time - m_keptFrom > worthACopy) {
        m_keptFrom = time;
        const TimeSpan kept{time, Seconds::max()};
        m_settled = {m_settled.tracker.within(kept),
                     m_settled.tracking.within(kept),
                     {m_settled.reference.within(kept), std::move(m_settled.reference.movement)}};
    }
}

bool SessionCounts::isSettledUntil(Seconds time, const Recording& samples) const {
    const std::vector<TrackedSecond>& seconds = m_settled.tracking.seconds;
    const bool isTracked = samples.ecg.empty() || (!seconds.empty() && seconds.back().span.end >= time);
    return m_isFinished || (isTracked && (samples.acceleration.empty() || m_settled.reference.countedUntil() >= time));
}

} // namespace ecgait
