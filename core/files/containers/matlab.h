#pragma once

#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/signal/recording.h"

namespace ecgait {

[[nodiscard]] bool looksLikeMatlab(std::string_view start);
/// Versions 4 to 7.3. Vectors and matrices become the columns of a table, and a number such as `fs` its rate.
[[nodiscard]] Recording readMatlab(InputFile& file, const ReadOptions& options);

} // namespace ecgait
