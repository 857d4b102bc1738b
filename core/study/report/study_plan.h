#pragma once

#include "core/study/report/listed_tables.h"

namespace ecgait {

/// How the tables that `report` writes start, so that a folder's own results are not taken for recordings.
constexpr std::string_view reportCsvStart = "file,subject,trial,";
constexpr std::string_view trialsCsvStart = "subject,file,trial,";
constexpr std::string_view subjectsCsvStart = "subject,files,trials,";
constexpr std::string_view columnsCsvStart = "table,column,unit,meaning\n";

/// What there is to count, before any recording is read.
struct StudyPlan {
    struct File {
        std::filesystem::path path;
        std::string name; ///< with as many of its folders as tell it from the others
        std::vector<ListedTrial> listed;
    };

    std::vector<File> files;
    std::vector<Subject> subjects;
    std::vector<std::filesystem::path> tables;
    std::vector<std::string> problems;

    /// The files that no output may replace.
    [[nodiscard]] std::vector<std::filesystem::path> inputs() const;
};

/// From recordings, tables of trials and of subjects, and folders of any of them. Each recording is there once.
[[nodiscard]] StudyPlan planStudy(const std::vector<std::filesystem::path>& named);

} // namespace ecgait
