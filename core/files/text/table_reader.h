#pragma once

#include "core/files/read_options.h"
#include "core/files/text/rows.h"

namespace ecgait {

/// Any table of numbers, in a maker's dialect or none, with the accelerometer's file beside it if there is one.
[[nodiscard]] Recording readRows(TableInput input, const ReadOptions& options);
[[nodiscard]] inline Recording readTable(InputFile& file, const ReadOptions& options) {
    return readRows(rowsOfText(file, options.table), options);
}
[[nodiscard]] std::vector<std::string> companionsOfTable(InputFile& file);

} // namespace ecgait
