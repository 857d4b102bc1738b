#pragma once
#include "core/files/read_options.h"
#include "core/signal/recording.h"

#include <filesystem>

namespace ecgait {

/// Recognises the format by content. Throws `Error` with one line that names the file and the cause.
[[nodiscard]] Recording openRecording(const std::filesystem::path& path, const ReadOptions& options = {});

} // namespace ecgait
