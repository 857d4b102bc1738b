#pragma once
// Every count of a stretch of a recording is made here.
#include "core/counting/counter.h"

namespace ecgait {

/// The quick part: the reference, the tracking, and the methods that are read from the whole recording's counts.
/// The steps that `runCounters` has put into `earlier` are kept, and judged anew.
[[nodiscard]] Results readSpan(const RecordingCounts& whole, const ReferenceCount& reference, TimeSpan span,
                               Results earlier = {});
/// The slow part, which adds the other methods; with `only`, that one and those that come with it at no cost.
void runCounters(const CountRequest& request, Results& results, std::optional<Method> only = {});

/// Makes these a method's steps, and judges them by the reference and the tracking.
void setSteps(Results& results, Method method, StepCount steps);

} // namespace ecgait
