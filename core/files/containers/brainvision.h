#pragma once

#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/signal/recording.h"

namespace ecgait {

[[nodiscard]] bool looksLikeBrainVision(std::string_view start);
/// `file` is the `.vhdr`. The samples and the markers lie beside it.
[[nodiscard]] Recording readBrainVision(InputFile& file, const ReadOptions& options);
[[nodiscard]] std::vector<std::string> companionsOfBrainVision(InputFile& file);

} // namespace ecgait
