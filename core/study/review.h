#pragma once

#include "core/counting/published/imf_counter.h"
#include "core/counting/results.h"
#include "core/study/recording_counts.h"

namespace ecgait {

/// Every method on one stretch of a recording.
struct Review {
    Results results; ///< without a window: a day's would not fit in memory
    std::vector<TimeSpan> windows;

    /// The window that `time` lies in or next to.
    [[nodiscard]] std::optional<TimeSpan> windowNear(Seconds time) const;
};

/// Without the published methods' counts, which take many times longer.
[[nodiscard]] Review reviewQuickly(const Recording& recording, const RecordingCounts& whole, TimeSpan span,
                                   const std::stop_token& stop = {});
void addImfCounts(Results& results, ImfCounts counts);

[[nodiscard]] Review review(const Recording& recording, const RecordingCounts& whole, TimeSpan span,
                            const AnalysisSettings& settings, WorkerPool& pool, const Progress& progress = {},
                            const std::stop_token& stop = {});

} // namespace ecgait
