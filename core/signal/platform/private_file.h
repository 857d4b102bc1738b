#pragma once
// Platform-specific (POSIX).
#include <cstdio>
#include <filesystem>

namespace ecgait {

/// Makes a new file that only its owner can open, as befits health data. Null, with `errno` set, if it exists or cannot
/// be made.
[[nodiscard]] std::FILE* createPrivateFile(const std::filesystem::path& path);

} // namespace ecgait
