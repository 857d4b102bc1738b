#pragma once

#include "core/motion/heart/beat_labels.h"
#include "core/signal/sample_block.h"

namespace ecgait {

/// From each R peak to the next. Those across a gap in the ECG, or where the heart is not clear, are left out;
/// ectopic beats and pauses are not.
[[nodiscard]] std::vector<TimeSpan> rrIntervals(const Tracking& tracking, const Signal& ecg);

struct StepPhase {
    Seconds time;
    double share; ///< of the R-R interval that had passed, from 0 to 1
};

/// Labelled beats and their intervals, in order of time.
struct Heartbeats {
    std::vector<Seconds> times;
    std::vector<BeatLabel> labels;
    std::vector<TimeSpan> intervals; ///< see `rrIntervals`

    [[nodiscard]] static Heartbeats of(const Tracking& tracking, const Signal& ecg);

    /// Of the first beat from that time on, which there must be.
    [[nodiscard]] BeatLabel labelAt(Seconds time) const { return labelsWithin({time, Seconds::max()}).front(); }
    [[nodiscard]] std::span<const BeatLabel> labelsWithin(TimeSpan span) const;
    /// These two give the intervals with both ends in the span.
    [[nodiscard]] std::span<const TimeSpan> intervalsWithin(TimeSpan span) const;
    [[nodiscard]] std::vector<TimeSpan> normalIntervals(TimeSpan span) const;
    /// Of those steps that fall between two normal beats.
    [[nodiscard]] std::vector<StepPhase> phasesOf(std::span<const Seconds> steps) const;
};

} // namespace ecgait
