#pragma once
// A long ECG is tracked in pieces, side by side. Where they are cut depends on the ECG alone.
#include "core/counting/tracker/stride_tracker.h"

namespace ecgait {

/// Each holds `length` of ECG, and together they cover `whole`. Up to twice that length stays in one piece.
[[nodiscard]] std::vector<TimeSpan> piecesToTrack(const Signal& ecg, TimeSpan whole, Seconds length);

/// With some minutes around the piece, in which the tracker learns the heart's shape and sees how a gait goes on.
[[nodiscard]] Tracking trackPiece(const Signal& ecg, TimeSpan piece, const TrackerModels& models,
                                  const std::stop_token& stop);

/// Joins the pieces, so that no second, beat or part of a step is lost or doubled where two meet.
class PieceJoiner {
public:
    /// Pieces come in order.
    void append(const Tracking& tracked, TimeSpan piece);

    TrackerCount joined;

private:
    double m_stepPhase = TrackerCount::firstStepPhase;
};

} // namespace ecgait
