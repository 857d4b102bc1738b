#pragma once

#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/signal/recording.h"

namespace ecgait {

/// Also one that is still being written, or was never closed.
[[nodiscard]] Recording readSession(InputFile& file, const ReadOptions& options);
[[nodiscard]] std::vector<std::string> companionsOfSession(InputFile& file);

} // namespace ecgait
