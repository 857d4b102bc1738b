#pragma once
#include "core/signal/units.h"

#include <filesystem>
#include <vector>

namespace ecgait {

/// The times of steps from another instrument, in order: one in seconds on each line, or a table with a column of them.
/// Throws `Error` with the file, the line and the cause, also if none lies within the recording.
[[nodiscard]] std::vector<Seconds> readStepFile(const std::filesystem::path& path, Seconds recordingLength);

} // namespace ecgait
