#pragma once
// What becomes of the automatic counts under the user's corrections. The automatic ones stay as they are.
#include "core/counting/recording_counts.h"
#include "core/counting/tracker/stride_tracker.h"
#include "core/signal/annotations.h"

namespace ecgait {

/// Of a stretch that is called walking or running.
[[nodiscard]] KnownGait knowledgeIn(const Ruling& ruling);

/// The tracker's steps, seconds and beats. `recount` gives the tracker's count of a stretch on the knowledge in its
/// ruling.
[[nodiscard]] RecordingCounts correctedTracker(const RecordingCounts& automatic, const Annotations& annotations,
                                               const std::function<const TrackerCount&(const Ruling&)>& recount);
[[nodiscard]] StepCount correctedReference(StepCount automatic, const Annotations& annotations, StepReference source);

} // namespace ecgait
