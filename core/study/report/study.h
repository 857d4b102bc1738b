#pragma once

#include "core/files/read_options.h"
#include "core/study/trial_result.h"

#include <filesystem>

namespace ecgait {

struct StudyRow {
    std::string file;
    std::string subject;
    bool isSimulated = false;
    TrialResult result;

    /// Whether it enters the means: a walk or a run with a reference, and not discarded. Flags do not keep it out.
    [[nodiscard]] bool isScored() const;
};

struct Study {
    AnalysisSettings settings;
    std::vector<StudyRow> rows;
    std::vector<std::string> problems; ///< files that gave no rows, and other remarks

    /// In the order of their first rows.
    [[nodiscard]] std::vector<std::string> subjects() const;
};

/// The files, and the recordings that those of them list which are tables of trials.
[[nodiscard]] std::vector<std::filesystem::path> filesOfStudy(std::vector<std::filesystem::path> files);

/// Counts the trials of sessions, and of tables that list trials in other recordings, in parallel. A file that cannot
/// be read becomes a problem. Throws `Error` only if no trial at all is left.
[[nodiscard]] Study countStudy(const std::vector<std::filesystem::path>& files, const ReadOptions& options,
                               const AnalysisSettings& settings, WorkerPool& pool, const Progress& progress = {},
                               const std::stop_token& stop = {});

} // namespace ecgait
