#pragma once
// The one rule for what an output may take the place of.
#include "core/files/read_options.h"

#include <filesystem>
#include <functional>
#include <vector>

namespace ecgait {

/// Tells by its first bytes that a file is beyond doubt an earlier output of the same kind. If empty, none is.
using IsOwnOutput = std::function<bool(std::string_view start)>;

[[nodiscard]] IsOwnOutput startingWith(std::string_view ownStart);

/// The files, and any that the options name.
[[nodiscard]] std::vector<std::filesystem::path> inputsOf(std::vector<std::filesystem::path> files,
                                                          const ReadOptions& options);

/// Throws `Error` if the output is one of the inputs or belongs to one, which no consent allows, or if it would take
/// the place of anything but its own kind without consent.
void checkOutput(const std::filesystem::path& output, const std::vector<std::filesystem::path>& inputs,
                 const IsOwnOutput& isOwn, bool hasConsent);

} // namespace ecgait
