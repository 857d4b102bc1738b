#pragma once

#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/signal/recording.h"

namespace ecgait {

/// `file` is the header. The data files and the annotations lie beside it.
[[nodiscard]] Recording readWfdb(InputFile& file, const ReadOptions& options);
[[nodiscard]] std::vector<std::string> companionsOfWfdb(InputFile& file);

} // namespace ecgait
