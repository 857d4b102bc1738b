#pragma once
// THS1 to THS5 only choose between two counts that are both there, so new ones need no new decomposition.
#include "core/counting/results.h"

namespace ecgait {

/// With THS1 to THS5 as published. Settings that are equal after this share their decompositions.
[[nodiscard]] AnalysisSettings apartFromThresholds(AnalysisSettings settings);

/// What these settings would have given for a stretch of a recording. Only THS1 to THS5 may differ from those used.
[[nodiscard]] Results withThresholds(Results results, const AnalysisSettings& settings);

} // namespace ecgait
