#pragma once

#include "core/study/analysis.h"
#include "core/study/reference_choice.h"
#include "core/study/trials/trial_making.h"

namespace ecgait {

/// What a command or a script changes for one run. None of it is stored.
struct RunChoices {
    ReadOptions read;
    MotionSettings motion;
    ReferenceChoice reference;
    std::vector<TrialRule> trialRules;
    std::vector<std::string> modelFiles;
    std::map<std::string, double> settings; ///< they beat those that a session was recorded with
};

/// The recording, with the user's work on it and with these choices.
[[nodiscard]] RecordingAnalysis openForRun(const std::string& file, const RunChoices& choices, WorkerPool pool,
                                           std::vector<std::string>& warnings, const std::stop_token& stop);

/// `analyse`, with the motion of `source`, which is the file `asRequested`, and that motion's warnings.
[[nodiscard]] Analysis analyseWithMotion(const RecordingAnalysis& file, const RecordingAnalysis& source,
                                         const AnalysisRequest& request, const Progress& progress,
                                         const std::stop_token& stop);

} // namespace ecgait
