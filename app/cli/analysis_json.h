#pragma once

#include "core/study/analysis.h"

namespace ecgait::cli {

/// What `analyse --json` prints. The gait is read from `source`.
void printAsJson(const Analysis& analysis, const AnalysisRequest& request, const RecordingAnalysis& source);

} // namespace ecgait::cli
