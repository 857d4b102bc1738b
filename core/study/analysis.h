#pragma once
#include "core/study/recording_counts.h"
#include "core/study/trial_result.h"

namespace ecgait {

/// An open end means that of the recording.
struct Range {
    std::optional<Seconds> from;
    std::optional<Seconds> to;
};

/// Throws `Error` if the range misses the recording; one that only reaches past its end is cut, with a warning.
[[nodiscard]] TimeSpan spanOf(const Range& range, const Recording& recording, std::vector<std::string>& warnings);

struct AnalysisRequest {
    Method method = Method::Tracker;
    Range range;
    bool live = false; ///< block by block through the live analysis
    AnalysisSettings settings;
};

struct Analysis {
    TimeSpan span;
    std::optional<StepCount> ecg;
    std::optional<StepCount> reference;
    Comparison comparison;
    Doubt doubt;        ///< if the method is the tracker
    StepsAtRest atRest; ///< if it is a published one
    Tracking tracking;  ///< whatever the method, for the beats
    std::vector<WindowChoice> windows;
    std::vector<TrialResult> trials; ///< those within the span
    std::vector<std::string> warnings;
};

/// Counts the steps in a recording. Throws `Error` if there is nothing to count.
[[nodiscard]] Analysis analyse(const Recording& recording, const AnalysisRequest& request, WorkerPool& pool,
                               const Progress& progress = {}, const std::stop_token& stop = {});

} // namespace ecgait
