#pragma once

#include "core/study/json/json_values.h"
#include "core/study/recording_analysis.h"

namespace ecgait {

/// Activity, impacts, gait and legs, as members of the analysis' object.
[[nodiscard]] Json motionAsJson(const RecordingAnalysis& analysis, TimeSpan span);
[[nodiscard]] Json heartAsJson(const Heart& heart);

} // namespace ecgait
