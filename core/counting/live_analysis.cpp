#include "core/counting/live_analysis.h"

namespace ecgait {

LiveAnalysis::LiveAnalysis(const AnalysisSettings& settings, WorkerPool& pool, Seconds memory,
                           const std::stop_token& stop)
    : m_memory(memory), m_imfs(settings, pool, stop) {}

void LiveAnalysis::push(const SampleBlock& block) {
    if (block.stream != Stream::Ecg) {
        m_acceleration.push(magnitudeOf(block));
        return;
    }
    if (m_only != Method::Tracker) {
        m_ecgForImfs.push(block);
    }
    if (m_only.value_or(Method::Tracker) == Method::Tracker) {
        m_ecgForTracker.push(block);
        m_unjudgedEcg = TimeSpan{m_unjudgedEcg ? m_unjudgedEcg->start : block.start, block.end()};
    }
}

void LiveAnalysis::refresh(Seconds hop) {
    // A stride's first step lies before its peak, and so may still be added behind the frontier.
    constexpr Seconds lateSteps{1.5};
    m_imfs.refresh(hop);
    collect(lateSteps);
}

void LiveAnalysis::finish() {
    m_ecgForImfs.finish();
    m_ecgForTracker.finish();
    m_acceleration.finish();
    collect(Seconds{});
    if (m_unjudgedEcg) {
        judgeTrackerUntil(m_unjudgedEcg->end, {});
    }
}

void LiveAnalysis::collect(Seconds holdBack) {
    m_results.window = m_imfs.window();
    add(m_results.reference, m_reference.take());
    for (const Method method : imfMethods) {
        add(m_results.ecg[method], m_imfs.take(method));
        compare(method, holdBack);
    }
    collectTracker();
    for (const Method method : imfMethods) {
        findStepsAtRest(method, holdBack);
    }
}

void LiveAnalysis::collectTracker() {
    const TrackerCount found = m_tracker.take();
    add(m_results.ecg[Method::Tracker], found.steps);
    compare(Method::Tracker, Seconds{});
    m_results.outlook = m_tracker.outlook();
    m_results.pendingSteps = m_tracker.pendingSteps();
    if (!found.tracking.seconds.empty()) {
        judgeTrackerUntil(found.tracking.seconds.back().span.end, found.tracking);
    }
    if (!found.tracking.empty()) {
        auto tracking =
            std::make_shared<Tracking>(m_results.tracking->within({found.tracking.end() - m_memory, Seconds::max()}));
        tracking->append(found.tracking);
        m_results.tracking = std::move(tracking);
    }
}

void LiveAnalysis::judgeTrackerUntil(Seconds time, const Tracking& found) {
    if (m_unjudgedEcg && time > m_unjudgedEcg->start) {
        m_results.doubt.add(found, {std::exchange(m_unjudgedEcg->start, time), time});
    }
}

/// A step waits until the tracker's verdict on its second is final.
void LiveAnalysis::findStepsAtRest(Method method, Seconds holdBack) {
    Tally& count = m_results.ecg[method];
    const TimeSpan fresh{m_restFoundUntil[method],
                         std::min(count.recent.countedUntil() - holdBack, m_unjudgedEcg.value_or(TimeSpan()).start)};
    if (fresh.end > fresh.start) {
        count.atRest.add(count.recent.within(fresh), *m_results.tracking);
        m_restFoundUntil[method] = fresh.end;
    }
}

void LiveAnalysis::add(Tally& count, const StepCount& found) const {
    count.steps += found.times.size();
    // Forget first, so that all that is new can still be compared.
    const TimeSpan kept{count.recent.countedUntil() - m_memory, Seconds::max()};
    if (!count.recent.counted.empty() && count.recent.counted.front().start < kept.start) {
        count.recent = count.recent.within(kept);
    }
    count.recent.append(found);
}

/// The counters lag by different times, so their totals would not be comparable.
void LiveAnalysis::compare(Method method, Seconds holdBack) {
    Tally& count = m_results.ecg[method];
    const StepCount& reference = m_results.reference.recent;
    const TimeSpan fresh{m_comparedUntil[method],
                         std::min(count.recent.countedUntil() - holdBack, reference.countedUntil())};
    if (fresh.end > fresh.start) {
        count.withReference.add(count.recent.within(fresh), reference.within(fresh));
        m_comparedUntil[method] = fresh.end;
    }
}

} // namespace ecgait
