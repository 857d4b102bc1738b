#pragma once
// The places in a recording that most need a look.

#include "core/counting/tracker/tracking.h"
#include "core/signal/annotations.h"

namespace ecgait {

/// The nearest stretch whose middle lies after `from`, or before it, and in which the tracker is unsure or has no
/// usable ECG. What the user has ruled on is passed over.
[[nodiscard]] std::optional<TimeSpan> nextDoubtfulStretch(const Tracking& tracking, std::span<const Ruling> rulings,
                                                          Seconds from, bool isForward);
/// The same for an interval between clear beats that is a fifth longer or shorter than the median of those around it.
[[nodiscard]] std::optional<TimeSpan> nextOddInterval(const Tracking& tracking, Seconds from, bool isForward);

} // namespace ecgait
