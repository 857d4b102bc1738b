#pragma once

#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/signal/recording.h"

namespace ecgait {

[[nodiscard]] bool looksLikeXdf(std::string_view start);
/// The Lab Streaming Layer's recordings. All streams are put on the recorder's clock, and those of text give markers.
[[nodiscard]] Recording readXdf(InputFile& file, const ReadOptions& options);

} // namespace ecgait
