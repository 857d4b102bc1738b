#pragma once

#include "core/study/report/report.h"

namespace ecgait {

/// The files that `writeTidyTables` makes.
[[nodiscard]] std::vector<std::filesystem::path> tidyTablesIn(const std::filesystem::path& folder);
/// Holds them to `checkOutput`. Throws `Error` too if the folder cannot be made.
void prepareTidyTables(const std::filesystem::path& folder, const std::vector<std::filesystem::path>& inputs,
                       bool hasConsent);
/// All five appear together. Returns the user's columns that were kept back as personal.
std::vector<std::string> writeTidyTables(const Report& report, const std::filesystem::path& folder,
                                         bool withPersonalDetails, const std::stop_token& stop = {});

} // namespace ecgait
