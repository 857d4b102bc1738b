#pragma once

#include "core/study/reference_choice.h"
#include "core/study/report/study_plan.h"
#include "core/study/report/trial_events.h"
#include "core/study/trials/trial_making.h"

namespace ecgait {

struct StudyRow {
    std::string file;
    std::string subject;
    bool isSimulated = false;
    TrialResult result;
    std::string key; ///< the trial's name, with a number if the file has it twice
    /// Its place among the trials of the file's annotations, unless a table or a rule has made it.
    std::optional<std::size_t> stored;
    std::shared_ptr<const TrialEvents> events;
    std::string device; ///< its kind or else the file's format, and the ECG's rate

    /// Whether it enters the means: a walk or a run with a reference, and not discarded. Flags do not keep it out.
    [[nodiscard]] bool isScored() const;
};

/// What one recording gives.
struct CountedFile {
    std::filesystem::path path;
    std::string name;
    Annotations annotations; ///< as they are stored
    Seconds duration{};
    bool isSubjectGuessed = false;
    std::vector<StudyRow> rows; ///< none if it has failed
    std::vector<std::string> problems;
};

struct Study {
    AnalysisSettings settings;
    std::vector<StudyRow> rows;
    std::vector<std::string> problems;     ///< files that gave no rows, and other remarks
    std::map<std::string, Subject> people; ///< by their codes
    /// Of the files that have any.
    std::vector<std::pair<std::string, Annotations>> corrections;

    /// In the order of their first rows.
    [[nodiscard]] std::vector<std::string> subjects() const;
    /// The names of the user's own columns, of subjects and then of trials.
    [[nodiscard]] std::vector<std::string> ownColumns() const;
    /// The trial's value or else its subject's; empty if neither has one.
    [[nodiscard]] std::string valueOf(const StudyRow& row, const std::string& column) const;
};

struct StudyRequest {
    ReadOptions read;
    AnalysisSettings settings;
    MotionSettings motion;
    ReferenceChoice reference;
    std::vector<TrialRule> rules;
    TrackerModels models;
};

/// It throws only when it is stopped: a file that fails has a problem in place of rows.
[[nodiscard]] CountedFile countFile(const StudyPlan& plan, const StudyPlan::File& file, const StudyRequest& request,
                                    WorkerPool& pool, const Progress& progress = {}, const std::stop_token& stop = {});
/// All of the plan's, side by side. Throws `Error` if the request cannot hold for them all.
[[nodiscard]] std::vector<CountedFile> countFiles(const StudyPlan& plan, const StudyRequest& request, WorkerPool& pool,
                                                  const Progress& progress = {}, const std::stop_token& stop = {});
/// Throws `Error` if no trial at all is left.
[[nodiscard]] Study studyOf(const StudyPlan& plan, std::span<const CountedFile> files,
                            const AnalysisSettings& settings);

} // namespace ecgait
