#pragma once
#include "core/counting/history/imf_windows.h"
#include "core/counting/recording_counts.h"
#include "core/counting/results.h"
#include "core/signal/conditioner.h"

namespace ecgait {

/// Told the share of the work that is done, from 0 to 1.
using Progress = std::function<void(double)>;

/// A count for each of a counter's methods, in the order of their rows.
using StepCounts = std::vector<StepCount>;

struct CountRequest {
    ImfWindows& windows; ///< with the ECG
    TimeSpan span;
    const AnalysisSettings& settings;
    WorkerPool& pool;
    Progress progress;
    std::stop_token stop;
};

/// Counts an ECG as it arrives.
class LiveCounter : public SegmentSink {
public:
    struct Setup {
        const AnalysisSettings& settings;
        WorkerPool& pool;
        Seconds memory; ///< how much of the past the results keep
        std::stop_token stop;
        TrackerModels models;
    };

    virtual void setSettings(const AnalysisSettings& /*settings*/) {}
    /// For costly work that is worth doing once the ECG has moved on by `hop`.
    virtual void refresh(Seconds /*hop*/) {}
    /// The steps that have become final since the last call. All else that it has found goes into `results`.
    [[nodiscard]] virtual StepCounts take(Results& results) = 0;
};

/// An algorithm behind one or more rows of `methodTable`. Each is one file in `counters/`.
struct Counter {
    Hertz rate;                        ///< at which its live form takes the ECG
    Seconds shortestEcg;               ///< without a gap; it counts nothing in less
    Seconds lateSteps{};               ///< live: how far behind the end of its count it may still add a step
    std::string_view blindTo = "flat"; ///< completes "the ECG is ..., so no steps can be read from it"
    /// For a counter whose steps depend on all that came before: a span is read from here, and not counted.
    StepCount RecordingCounts::*inWhole = nullptr;
    /// For any other. All else that it finds goes into `results`.
    StepCounts (*countSpan)(const CountRequest& request, Results& results) = nullptr;
    std::unique_ptr<LiveCounter> (*countLive)(const LiveCounter::Setup& setup) = nullptr;
};

/// The methods of each counter; with `only`, those of its counter alone.
[[nodiscard]] std::vector<std::vector<Method>> methodsByCounter(std::optional<Method> only = {});
[[nodiscard]] inline const Counter& counterOf(Method method) { return *infoOf(method).counter; }

} // namespace ecgait
