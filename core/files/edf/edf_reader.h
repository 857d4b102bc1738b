#pragma once
#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/signal/recording.h"

namespace ecgait {

/// `start` is the first bytes of a file.
[[nodiscard]] bool looksLikeEdf(std::string_view start);

/// EDF and BDF, with or without the plus. Ours, because EDFlib refuses EDF+D and unfinished files, and gives no
/// reasons.
[[nodiscard]] Recording readEdf(InputFile& file, const ReadOptions& options);

} // namespace ecgait
