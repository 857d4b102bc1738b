#pragma once
// A recording fed block by block through the live analysis.

#include "core/counting/counter.h"

namespace ecgait {

/// The tracker and the accelerometer's counter, from the recording's start.
[[nodiscard]] RecordingCounts trackAsIfLive(const Recording& recording, const TrackerModels& models, WorkerPool& pool,
                                            const Progress& progress, const std::stop_token& stop);
/// A method that starts anew with the span.
[[nodiscard]] StepCount countAsIfLive(const Recording& recording, const CountRequest& request, Method method);

} // namespace ecgait
