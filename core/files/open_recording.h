#pragma once
#include "core/files/read_options.h"
#include "core/signal/recording.h"

#include <filesystem>

namespace ecgait {

/// Cuts the trials that reach past the end and leaves out those beyond it, with a note for each.
void cutToRecording(std::vector<Trial>& trials, Seconds duration, std::vector<std::string>& notes);

/// Recognises the format by content. Throws `Error` with one line that names the file and the cause.
[[nodiscard]] Recording openRecording(const std::filesystem::path& path, const ReadOptions& options = {});
/// The same, but the chest's long signals in EDF, BDF, WFDB and sessions stay on the disk: see `SampleBlock::stored`.
[[nodiscard]] Recording openInPieces(const std::filesystem::path& path, ReadOptions options = {});

/// The other files that belong to a recording, such as a WFDB header's samples. Nothing if it cannot be read.
[[nodiscard]] std::vector<std::filesystem::path> companionsOf(const std::filesystem::path& path);

} // namespace ecgait
