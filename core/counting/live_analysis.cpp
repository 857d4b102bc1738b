#include "core/counting/live_analysis.h"

namespace ecgait {

LiveAnalysis::LiveAnalysis(const AnalysisSettings& settings, WorkerPool& pool, Seconds memory,
                           const std::stop_token& stop, const TrackerModels& models)
    : m_memory(memory) {
    for (const std::vector<Method>& methods : methodsByCounter()) {
        m_running.emplace_back(methods, LiveCounter::Setup{settings, pool, memory, stop, models});
    }
}

void LiveAnalysis::setSettings(const AnalysisSettings& settings) {
    for (const Running& running : m_running) {
        running.counter->setSettings(settings);
    }
}

void LiveAnalysis::restrictTo(Method method) {
    m_running.remove_if([method](const Running& running) { return std::ranges::count(running.methods, method) == 0; });
}

void LiveAnalysis::push(const SampleBlock& block) {
    if (block.stream != Stream::Ecg) {
        m_acceleration.push(magnitudeOf(block));
        m_watch.push(block);
        return;
    }
    for (Running& running : m_running) {
        running.ecg.push(block);
    }
    m_unjudgedEcg = TimeSpan{m_unjudgedEcg ? m_unjudgedEcg->start : block.start, block.end()};
}

void LiveAnalysis::refresh(Seconds hop) {
    for (const Running& running : m_running) {
        running.counter->refresh(hop);
    }
    collect(false);
}

void LiveAnalysis::finish() {
    for (Running& running : m_running) {
        running.ecg.finish();
    }
    m_acceleration.finish();
    collect(true);
    judgeTrackerUntil(m_unjudgedEcg.value_or(TimeSpan()).end);
}

void LiveAnalysis::collect(bool hasEnded) {
    add(m_results.reference, m_reference.take());
    judgeReference();
    for (const Running& running : m_running) {
        const StepCounts found = running.counter->take(m_results);
        for (std::size_t i = 0; i < running.methods.size(); ++i) {
            add(m_results.ecg[running.methods[i]], found.at(i));
        }
    }
    if (!m_results.tracking->seconds.empty()) {
        m_results.span = {m_results.tracking->seconds.front().span.start, m_results.tracking->seconds.back().span.end};
        judgeTrackerUntil(m_results.span.end);
    }
    for (const Method method : allMethods) {
        const Seconds holdBack = hasEnded ? Seconds{} : counterOf(method).lateSteps;
        compare(method, holdBack);
        if (infoOf(method).caveat == Caveat::StepsAtRest) {
            findStepsAtRest(method, holdBack);
        }
    }
}

void LiveAnalysis::judgeTrackerUntil(Seconds time) {
    if (m_unjudgedEcg && time > m_unjudgedEcg->start) {
        m_results.doubt.add(*m_results.tracking, {std::exchange(m_unjudgedEcg->start, time), time});
    }
}

/// A window waits until the step after it is final.
void LiveAnalysis::judgeReference() {
    constexpr Seconds nextStep{1.5};
    std::ranges::move(m_watch.take(), std::back_inserter(m_unjudgedMovement));
    const StepCount& steps = m_results.reference.history;
    while (!m_unjudgedMovement.empty() && m_unjudgedMovement.front().span.end + nextStep <= steps.countedUntil()) {
        m_results.referenceDoubt.add(m_unjudgedMovement, steps, m_unjudgedMovement.front().span);
        m_unjudgedMovement.erase(m_unjudgedMovement.begin());
    }
}

/// A step waits until the tracker's verdict on its second is final.
void LiveAnalysis::findStepsAtRest(Method method, Seconds holdBack) {
    Tally& count = m_results.ecg[method];
    const TimeSpan fresh{m_restFoundUntil[method],
                         std::min(count.history.countedUntil() - holdBack, m_unjudgedEcg.value_or(TimeSpan()).start)};
    if (fresh.end > fresh.start) {
        count.atRest.add(count.history.within(fresh), *m_results.tracking);
        m_restFoundUntil[method] = fresh.end;
    }
}

void LiveAnalysis::add(Tally& count, const StepCount& found) const {
    count.steps += found.times.size();
    // Forget first, so that all that is new can still be compared.
    const TimeSpan kept{count.history.countedUntil() - m_memory, Seconds::max()};
    if (!count.history.counted.empty() && count.history.counted.front().start < kept.start) {
        count.history = count.history.within(kept);
    }
    count.history.append(found);
}

/// The counters lag by different times, so their totals would not be comparable.
void LiveAnalysis::compare(Method method, Seconds holdBack) {
    Tally& count = m_results.ecg[method];
    const StepCount& reference = m_results.reference.history;
    const TimeSpan fresh{m_comparedUntil[method],
                         std::min(count.history.countedUntil() - holdBack, reference.countedUntil())};
    if (fresh.end > fresh.start) {
        count.withReference.add(count.history.within(fresh), reference.within(fresh));
        m_comparedUntil[method] = fresh.end;
    }
}

} // namespace ecgait
