#pragma once

#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/signal/recording.h"

namespace ecgait {

/// The data logger's JSON and the Showcase app's. They wrap their packets differently, so any wrapping is accepted.
[[nodiscard]] Recording readMovesenseJson(InputFile& file, const ReadOptions& options);
[[nodiscard]] std::vector<std::string> companionsOfMovesenseJson(InputFile& file);

} // namespace ecgait
