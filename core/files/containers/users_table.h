#pragma once

#include <filesystem>
#include <string>

namespace ecgait {

/// A table that a user has written, such as a protocol, for `readNamedRows`. A workbook gives what it shows on the one
/// sheet that names this column. Throws `Error` for a file that is large or neither.
[[nodiscard]] std::string readUsersTable(const std::filesystem::path& path, std::string_view column);
/// Whether it may be such a workbook.
[[nodiscard]] bool isSmallArchive(const std::filesystem::path& path);

} // namespace ecgait
