#pragma once

#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/signal/recording.h"

namespace ecgait {

[[nodiscard]] bool looksLikeArchive(std::string_view start);
/// The one recording in an archive or a workbook, or the one that the options name.
[[nodiscard]] Recording readArchive(InputFile& file, const ReadOptions& options);

} // namespace ecgait
