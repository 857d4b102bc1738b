#pragma once
#include "core/counting/published/live_imf_counter.h"
#include "core/counting/reference_counter.h"
#include "core/counting/results.h"
#include "core/counting/tracker/stride_tracker.h"

namespace ecgait {

/// Every live analysis, with no thread of its own: the same blocks and calls give the same counts.
class LiveAnalysis {
public:
    /// How often a display wants a new decomposition.
    static constexpr Seconds displayHop{0.4};

    /// Step times older than `memory` are forgotten; only their number stays.
    LiveAnalysis(const AnalysisSettings& settings, WorkerPool& pool, Seconds memory, const std::stop_token& stop = {});

    void setSettings(const AnalysisSettings& settings) { m_imfs.setSettings(settings); }

    /// Leaves out all methods but this one and those that come with it at no cost.
    void restrictTo(Method method) { m_only = method; }

    void push(const SampleBlock& block);
    /// Brings the results up to date, with a new decomposition if the ECG has moved on by `hop`.
    void refresh(Seconds hop);
    void finish();

    [[nodiscard]] const Results& results() const { return m_results; }

private:
    void add(Tally& count, const StepCount& found) const;
    void compare(Method method, Seconds holdBack);
    void collect(Seconds holdBack);
    void collectTracker();
    void judgeTrackerUntil(Seconds time, const Tracking& found);
    void findStepsAtRest(Method method, Seconds holdBack);

    Seconds m_memory;
    LiveImfCounter m_imfs;
    StrideTracker m_tracker{StrideTracker::Mode::Live};
    ReferenceCounter m_reference;
    std::optional<Method> m_only;
    Conditioner m_ecgForImfs{imfRate, m_imfs};
    Conditioner m_ecgForTracker{StrideTracker::rate, m_tracker};
    Conditioner m_acceleration{ReferenceCounter::rate, m_reference};
    PerMethod<Seconds> m_comparedUntil;
    PerMethod<Seconds> m_restFoundUntil;
    std::optional<TimeSpan> m_unjudgedEcg; // what the tracker has been given and not decided on, gaps included
    Results m_results;
};

} // namespace ecgait
