#pragma once

#include "core/study/analysis.h"
#include "core/study/report/study.h"

namespace ecgait::test {

/// Of a copy, with the recording's own trials.
[[nodiscard]] inline RecordingAnalysis analysisOf(const Recording& recording, const AnalysisSettings& settings = {},
                                                  std::size_t threads = 0) {
    return RecordingAnalysis(std::make_shared<Recording>(recording), Annotations::of(recording), WorkerPool(threads))
        .with(settings);
}

[[nodiscard]] inline Study countStudy(const std::vector<std::filesystem::path>& named,
                                      const StudyRequest& request = {}) {
    WorkerPool pool;
    const StudyPlan plan = planStudy(named);
    return studyOf(plan, countFiles(plan, request, pool), request.settings);
}

} // namespace ecgait::test
