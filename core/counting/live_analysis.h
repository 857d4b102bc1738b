#pragma once
#include "core/counting/counter.h"
#include "core/counting/reference_counter.h"

#include <list>

namespace ecgait {

/// Every live analysis, with no thread of its own: the same blocks and calls give the same counts.
class LiveAnalysis {
public:
    /// How often a display wants a new decomposition.
    static constexpr Seconds displayHop{0.4};
    /// How often is enough while nobody sees the IMFs or their spectra.
    static constexpr Seconds unseenHop{2.0};

    /// Step times older than `memory` are forgotten; only their number stays.
    LiveAnalysis(const AnalysisSettings& settings, WorkerPool& pool, Seconds memory, const std::stop_token& stop = {},
                 const TrackerModels& models = {});

    void setSettings(const AnalysisSettings& settings);

    /// Leaves out all methods but this one and those that come with it at no cost.
    void restrictTo(Method method);

    void push(const SampleBlock& block);
    /// Brings the results up to date, with a new decomposition if the ECG has moved on by `hop`.
    void refresh(Seconds hop);
    void finish();

    [[nodiscard]] const Results& results() const { return m_results; }

private:
    struct Running {
        Running(const std::vector<Method>& its, const LiveCounter::Setup& setup)
            : methods(its), counter(counterOf(its[0]).countLive(setup)), ecg(counterOf(its[0]).rate, *counter) {}

        std::vector<Method> methods;
        std::unique_ptr<LiveCounter> counter;
        Conditioner ecg;
    };

    void add(Tally& count, const StepCount& found) const;
    void compare(Method method, Seconds holdBack);
    void collect(bool hasEnded);
    void judgeTrackerUntil(Seconds time);
    void judgeReference();
    void findStepsAtRest(Method method, Seconds holdBack);

    Seconds m_memory;
    std::list<Running> m_running;
    ReferenceCounter m_reference;
    Conditioner m_acceleration{ReferenceCounter::rate, m_reference};
    MovementWatch m_watch;
    std::vector<Movement> m_unjudgedMovement;
    PerMethod<Seconds> m_comparedUntil;
    PerMethod<Seconds> m_restFoundUntil;
    std::optional<TimeSpan> m_unjudgedEcg; // what the tracker has been given and not decided on, gaps included
    Results m_results;
};

} // namespace ecgait
