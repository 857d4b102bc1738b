#include "app/cli/commands.h"

#include "core/files/annotations/annotation_store.h"
#include "core/study/model_file.h"

namespace ecgait::cli {

std::vector<std::filesystem::path> Options::inputs() const {
    std::vector<std::filesystem::path> named{file, file + std::string(annotationEnding), settingsFile, activityModel,
                                             reference.fileFor(file)};
    named.insert(named.end(), trackerModels.begin(), trackerModels.end());
    return inputsOf(named, read);
}

MotionSettings Options::motionSettings() const {
    return {impactThresholds,
            activityModel.empty() ? nullptr : std::make_shared<ActivityModel>(openActivityModel(activityModel))};
}

RecordingAnalysis Options::open(std::vector<std::string>& warnings, const std::stop_token& stop) const {
    return openForRun(file, {read, motionSettings(), reference, trialRules, trackerModels, givenSettings},
                      WorkerPool(threads), warnings, stop);
}

} // namespace ecgait::cli
