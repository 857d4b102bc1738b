#pragma once

#include "core/formats/input_file.h"
#include "core/formats/output_file.h"
#include "core/signal/recording.h"

namespace ecgait {

/// Users' text as a cell that no spreadsheet takes for a formula: an apostrophe goes before what would start one.
[[nodiscard]] std::string csvText(std::string_view text);
[[nodiscard]] std::string csvNumber(std::optional<double> value);

/// What goes with an export's samples: trials, markers, gaps, and facts about the recording.
void writeEventsCsv(const Recording& recording, OutputFile& file);
/// Adds the trials, markers and facts of such a file.
void readEventsCsv(InputFile& file, Recording& recording);

} // namespace ecgait
