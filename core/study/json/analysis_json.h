#pragma once

#include "core/study/analysis.h"
#include "core/study/json/json_values.h"

#include <functional>

namespace ecgait {

[[nodiscard]] Json resultToJson(const TrialResult& result);

/// What `analyse --json` prints, piece by piece. The gait is read from `source`.
void writeAsJson(const Analysis& analysis, const AnalysisRequest& request, const RecordingAnalysis& source,
                 const std::function<void(std::string_view)>& write);

} // namespace ecgait
