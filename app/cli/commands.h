#pragma once
#include "app/common/belt_arguments.h"
#include "core/files/open_recording.h"
#include "core/files/replacing.h"
#include "core/sources/belts/belt_options.h"
#include "core/sources/sources.h"
#include "core/study/analysis.h"
#include "core/study/analysis_run.h"
#include "core/study/outputs/outputs.h"
#include "core/study/reference_choice.h"
#include "core/study/trials/trial_making.h"
#include "core/training/training.h"

namespace CLI {
class App;
}

namespace ecgait::cli {

/// Everything that the command line can say; each command reads its part.
struct Options {
    std::string file;
    std::vector<std::string> files;
    std::string output;
    ReadOptions read;
    AnalysisRequest request;
    AnalysisSettings settings; ///< the published ones, with those that the command line gives
    ReferenceChoice reference;
    std::vector<TrialRule> trialRules;
    TrainingRequest training;
    bool json = false;
    std::size_t threads = 0;

    std::map<std::string, double> givenSettings;
    std::string settingsFile; ///< or the name of saved ones
    bool force = false;
    bool withPersonalDetails = false;
    bool stepTimes = false;
    bool fit = false;
    std::optional<std::string> saveFitAs;
    std::string tables;
    std::string splitBy;
    std::optional<double> marginPercent;

    CleanSettings clean;
    ImpactThresholds impactThresholds = ImpactThresholds::Estimated;
    std::string activityModel;
    std::vector<std::string> trackerModels;
    std::map<const Output*, std::string> motionOutputs;

    std::string protocol;
    std::optional<double> tightness;
    Subject subject;

    SourceAddress source;
    BeltOptions belt;
    LslChoices lsl;
    bool listsStreams = false;
    std::optional<Seconds> length;
    double speed = 1.0;
    double treadmillKmh = demoSpeedKmh;

    /// The recording, and the files that the options name.
    [[nodiscard]] std::vector<std::filesystem::path> inputs() const;
    [[nodiscard]] MotionSettings motionSettings() const;
    /// The recording, with the user's work on it and with what the options change for this run.
    [[nodiscard]] RecordingAnalysis open(std::vector<std::string>& warnings, const std::stop_token& stop) const;
    /// Those that a session was recorded with, unless the command line gives others.
    [[nodiscard]] AnalysisSettings settingsFor(const Recording& recording) const {
        return withValues(withValues({}, recording.settings), givenSettings);
    }
};

void addTrainingOptions(CLI::App& command, Options& options);

/// They throw `Error` when they fail, and `Cancelled` when stopped.
void runAnalyse(const Options& options, const std::stop_token& stop);
void runDecompose(const Options& options, const std::stop_token& stop);
void runDoctor(const Options& options, const std::stop_token& stop);
void runExport(const Options& options, const std::stop_token& stop);
void runInfo(const Options& options, const std::stop_token& stop);
void runReport(const Options& options, const std::stop_token& stop);
void runScan(const Options& options, const std::stop_token& stop);
void runTraining(const Options& options, const std::stop_token& stop);
/// Records too, if there is an output.
void runWatch(const Options& options, const std::stop_token& stop);

} // namespace ecgait::cli
