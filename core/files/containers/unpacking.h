#pragma once

#include "core/files/input_file.h"

namespace ecgait {

/// The files of a ZIP or tar archive, or the one of a compressed file, in memory. Throws `Error` as soon as they pass
/// the limits.
[[nodiscard]] Folder::Members unpack(InputFile& file);

} // namespace ecgait
