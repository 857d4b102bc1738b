#pragma once
// What an output may take the place of. Each check throws `Error` if it may not.
#include <filesystem>
#include <string_view>

namespace ecgait {

/// No option lifts this one.
void checkIsNotInput(const std::filesystem::path& output, const std::filesystem::path& input);
void checkIsNew(const std::filesystem::path& output);
/// For results that can be made again: a file that is there must be empty, or start like such a result.
void checkReplaceable(const std::filesystem::path& output, std::string_view ownStart);
/// The same, but text that could be no recording may be replaced too.
void checkIsNoRecording(const std::filesystem::path& output, bool (*isOwn)(std::string_view start));

} // namespace ecgait
