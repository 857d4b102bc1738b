#pragma once
#include "core/counting/tracker/tracking.h"
#include "core/signal/sample_block.h"

namespace ecgait {

/// From each R peak to the next. Those across a gap in the ECG, or where the heart is not clear, are left out;
/// ectopic beats and pauses are not.
[[nodiscard]] std::vector<TimeSpan> rrIntervals(const Tracking& tracking, const Signal& ecg);

} // namespace ecgait
