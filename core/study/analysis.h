#pragma once
#include "core/study/recording_analysis.h"

namespace ecgait {

/// An open end means that of the recording.
struct Range {
    std::optional<Seconds> from;
    std::optional<Seconds> to;
};

/// Throws `Error` if the range misses the recording; one that only reaches past its end is cut, with a warning.
[[nodiscard]] TimeSpan spanOf(const Range& range, const Recording& recording, std::vector<std::string>& warnings);

struct AnalysisRequest {
    Method method = defaultMethod;
    Range range;
    bool live = false; ///< block by block through the live analysis
};

struct Analysis {
    Method method;
    TimeSpan span;
    Results results;                 ///< of the method, with the reference and the tracking
    std::vector<TrialResult> trials; ///< those within the span
    std::vector<std::string> warnings;

    [[nodiscard]] const Tally& tally() const { return results.ecg[method]; }
    /// None for a signal in which nothing was counted, as that must not be reported as zero steps.
    [[nodiscard]] std::optional<StepCount> ecg() const;
    [[nodiscard]] std::optional<StepCount> reference() const;
};

/// The analysis that the request's range, and so its gait and heart, is read from.
[[nodiscard]] RecordingAnalysis asRequested(const RecordingAnalysis& file, const AnalysisRequest& request);

/// Counts the steps in a recording. Throws `Error` if there is nothing to count.
[[nodiscard]] Analysis analyse(const RecordingAnalysis& file, const AnalysisRequest& request,
                               const Progress& progress = {}, const std::stop_token& stop = {});

} // namespace ecgait
