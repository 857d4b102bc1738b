#pragma once
// The tables in which a user lists a study's trials and subjects.

#include "core/signal/recording.h"

#include <filesystem>

namespace ecgait {

/// A row of a table of trials. Without times, it describes the trials that the recording has: those of its name, or
/// all.
struct ListedTrial {
    std::filesystem::path recording;
    std::string subject;       ///< as given
    std::string subjectByName; ///< for a recording that has none either
    std::optional<Seconds> from;
    std::optional<Seconds> to;
    Trial trial;

    [[nodiscard]] bool hasTimes() const { return from || to; }
};

enum class TableKind : std::uint8_t { None, Trials, Subjects };

/// By its content. A file that cannot be read is none: opening it as a recording tells why.
[[nodiscard]] TableKind kindOfTable(const std::filesystem::path& path);

/// These two throw `Error`. They name in `remarks` the own columns that look like misspelt known ones.
[[nodiscard]] std::vector<ListedTrial> readTrialTable(const std::filesystem::path& path,
                                                      std::vector<std::string>& remarks);
[[nodiscard]] std::vector<Subject> readSubjectTable(const std::filesystem::path& path,
                                                    std::vector<std::string>& remarks);

/// Whether a column of this name tells who a person is, or what their body is like.
[[nodiscard]] bool isPersonalColumn(std::string_view name);

} // namespace ecgait
