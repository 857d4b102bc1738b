#pragma once

#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/signal/recording.h"

// Formats that are little more than arrays of samples.

namespace ecgait {

/// NumPy's `.npy`, with one or two dimensions. Time runs along the longer.
[[nodiscard]] bool looksLikeNumpy(std::string_view start);
[[nodiscard]] Recording readNumpy(InputFile& file, const ReadOptions& options);

/// With a Hexoskin's accelerometer, which has a file for each axis.
[[nodiscard]] bool looksLikeWav(std::string_view start);
[[nodiscard]] Recording readWav(InputFile& file, const ReadOptions& options);
[[nodiscard]] std::vector<std::string> companionsOfWav(InputFile& file);

/// `file` is the `unisens.xml`, as movisens' sensors write it. The samples lie beside it.
[[nodiscard]] bool looksLikeUnisens(std::string_view start);
[[nodiscard]] Recording readUnisens(InputFile& file, const ReadOptions& options);
[[nodiscard]] std::vector<std::string> companionsOfUnisens(InputFile& file);

[[nodiscard]] bool looksLikeHdf5(std::string_view start);
[[nodiscard]] Recording readOpenSignalsHdf5(InputFile& file, const ReadOptions& options);

} // namespace ecgait
