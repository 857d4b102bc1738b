#pragma once

#include "core/counting/recording_counts.h"
#include "core/counting/reference_counter.h"
#include "core/counting/tracker/stride_tracker.h"

namespace ecgait {

/// What `countRecording` will find in a session's file, worked out while it is recorded. It trails the samples by as
/// much as the tracker looks ahead in a file.
class SessionCounts {
public:
    void push(const SampleBlock& block);
    void finish();
    void forgetBefore(Seconds time);

    /// Whether nothing before `time` can still change, for the signals that `samples` has.
    [[nodiscard]] bool isSettledUntil(Seconds time, const Recording& samples) const;
    [[nodiscard]] const RecordingCounts& settled() const { return m_settled; }

private:
    void collect();

    StrideTracker m_tracker{StrideTracker::Mode::File};
    ReferenceCounter m_reference;
    Conditioner m_ecg{StrideTracker::rate, m_tracker};
    Conditioner m_acceleration{ReferenceCounter::rate, m_reference};
    MovementWatch m_watch;
    RecordingCounts m_settled;
    Seconds m_keptFrom{};
    bool m_isFinished = false;
};

} // namespace ecgait
