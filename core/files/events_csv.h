#pragma once

#include "core/files/input_file.h"
#include "core/files/output_file.h"
#include "core/signal/recording.h"

namespace ecgait {

/// What goes with an export's samples: trials, markers, gaps, and metadata about the recording.
void writeEventsCsv(const Recording& recording, OutputFile& file);
/// Adds the trials, markers and metadata of such a file, and a note for each row that it cannot use.
void readEventsCsv(InputFile& file, Recording& recording);

} // namespace ecgait
