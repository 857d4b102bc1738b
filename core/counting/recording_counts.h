#pragma once

#include "core/counting/models/tracker_models.h"
#include "core/counting/movement_watch.h"
#include "core/counting/tracker/tracking.h"
#include "core/signal/recording.h"
#include "core/signal/worker_pool.h"

#include <functional>
#include <stop_token>

namespace ecgait {

struct ReferenceCount : StepCount {
    std::vector<Movement> movement; ///< of the sensor behind it, if that is the accelerometer
};

/// What the tracker and the accelerometer's counter find between a recording's first sample and its last.
/// Both depend on what came before, so every range is read from this and none is counted on its own.
struct RecordingCounts {
    StepCount tracker;
    Tracking tracking;
    ReferenceCount reference;
};

/// The signals that are counted, which lack what was recorded while the belt was settling. They may point into the
/// recording.
[[nodiscard]] std::shared_ptr<const Signal> countedEcg(const Recording& recording);
[[nodiscard]] std::shared_ptr<const Signal> countedAcceleration(const Recording& recording);

struct WholeCounting {
    /// An ECG of more than twice this length is tracked in such pieces, side by side.
    Seconds pieceLength{3600.0};
    /// Then this is told what has been counted from the start on, and which share of the whole that is. Any thread may
    /// call it, but only one at a time.
    std::function<void(const RecordingCounts&, double)> onPiece;
    TrackerModels models;
};

/// Without the reference. The result does not depend on the size of the pool. Throws `Error` if the ECG is too coarse.
[[nodiscard]] RecordingCounts trackRecording(const Recording& recording, WorkerPool& pool, const WholeCounting& how,
                                             const std::stop_token& stop = {});
[[nodiscard]] ReferenceCount countAccelerometer(const Recording& recording, const std::stop_token& stop = {});
/// Both, on the calling thread alone.
[[nodiscard]] RecordingCounts countRecording(const Recording& recording, const std::stop_token& stop = {});

/// Throws `Error` if the rate is too low to hold a heartbeat.
void checkEcgRate(const Signal& ecg);

} // namespace ecgait
