#pragma once

#include "core/counting/tracker/tracking.h"
#include "core/signal/recording.h"

#include <stop_token>

namespace ecgait {

/// What the tracker and the accelerometer's counter find between a recording's first sample and its last.
/// Both depend on what came before, so every range is read from this and none is counted on its own.
struct RecordingCounts {
    StepCount tracker;
    Tracking tracking;
    StepCount reference;
};

/// Throws `Error` if the ECG is too coarse.
[[nodiscard]] RecordingCounts countRecording(const Recording& recording, const std::stop_token& stop = {});

/// Throws `Error` if the rate is too low to hold a heartbeat.
void checkEcgRate(const Signal& ecg);

} // namespace ecgait
