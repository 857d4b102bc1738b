#pragma once

#include "core/files/input_file.h"

namespace ecgait {

/// `start` is the first text of a file.
[[nodiscard]] bool looksLikeJson(std::string_view start);
/// All values of a file as one array in strict JSON. Scripts and boards also write one object a line, comments, commas
/// after the last item, NaN and Infinity. Throws `Error` if it nests too deeply.
[[nodiscard]] std::string asOneArray(InputFile& file);

} // namespace ecgait
