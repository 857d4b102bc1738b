#include "core/study/analysis_run.h"

#include "core/signal/error.h"
#include "core/study/model_file.h"

namespace ecgait {

RecordingAnalysis openForRun(const std::string& file, const RunChoices& choices, WorkerPool pool,
                             std::vector<std::string>& warnings, const std::stop_token& stop) {
    const TrackerModels models = openTrackerModels(choices.modelFiles);
    const RecordingAnalysis opened =
        RecordingAnalysis::open(file, choices.read, std::move(pool), warnings).with(models).with(choices.motion);
    if (!choices.modelFiles.empty()) {
        warnings.push_back(models.warning());
    }
    return withFileName(file, [&] {
        const RecordingAnalysis chosen = choices.reference.appliedTo(opened).with(
            withValues(withValues({}, opened.recording().settings), choices.settings));
        Annotations annotations = chosen.annotations();
        annotations.trials = madeTrials(chosen, choices.trialRules, warnings, stop);
        return chosen.with(std::move(annotations));
    });
}

Analysis analyseWithMotion(const RecordingAnalysis& file, const RecordingAnalysis& source,
                           const AnalysisRequest& request, const Progress& progress, const std::stop_token& stop) {
    Analysis analysis{};
    // The thread that reads the accelerometers then helps with the ECG.
    file.pool().forEach(2, [&](std::size_t task) {
        if (task == 0) {
            analysis = analyse(file, request, progress, stop);
        } else {
            file.sense(stop);
        }
    });
    const Motion& motion = *source.motion(stop);
    for (const std::vector<std::string>* warnings : {&motion.warnings, &motion.legs.warnings}) {
        analysis.warnings.insert(analysis.warnings.end(), warnings->begin(), warnings->end());
    }
    return analysis;
}

} // namespace ecgait
