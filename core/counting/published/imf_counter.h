#pragma once
#include "core/counting/counter.h"
#include "core/counting/published/imf_window.h"

namespace ecgait {

class ImfWindows;

struct ImfCounts {
    PerMethod<StepCount> steps;
    std::vector<WindowChoice> windows;
};

/// Windows of 60 s; a remainder under 30 s joins the last. None for less than `shortestImfWindow`.
[[nodiscard]] std::vector<TimeSpan> cutIntoWindows(TimeSpan span);
/// Each segment between gaps is cut up on its own.
[[nodiscard]] std::vector<TimeSpan> imfWindowsOf(const Signal& ecg, TimeSpan span, const std::stop_token& stop = {});

/// The window that `time` lies in or next to.
[[nodiscard]] std::optional<TimeSpan> windowNear(const std::vector<TimeSpan>& windows, Seconds time);

/// The published methods over a stretch of a recorded ECG of any rate.
[[nodiscard]] ImfCounts countByImfs(ImfWindows& ecg, TimeSpan span, const AnalysisSettings& settings, WorkerPool& pool,
                                    const Progress& progress = {}, const std::stop_token& stop = {});

/// One window of a recorded ECG of any rate. It is resampled on its own, so it can be made again exactly.
[[nodiscard]] ImfWindow analyseImfWindow(const Signal& ecg, TimeSpan window, const AnalysisSettings& settings,
                                         WorkerPool& pool, const std::stop_token& stop = {});

} // namespace ecgait
