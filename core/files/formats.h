#pragma once

#include "core/files/input_file.h"
#include "core/files/read_options.h"
#include "core/files/text/rows.h"
#include "core/signal/recording.h"

namespace ecgait {

struct Format {
    bool (*recognises)(std::string_view start);
    Recording (*read)(InputFile&, const ReadOptions&);
    /// The names of the files that belong to it, whether they are there or not.
    std::vector<std::string> (*companions)(InputFile&) = [](InputFile&) { return std::vector<std::string>(); };
};

/// Of a text, JSON or a workbook's first sheet.
[[nodiscard]] TableInput rowsOfAnyTable(InputFile& file);
/// By its content. Throws `Error` if it has none that we read.
[[nodiscard]] const Format& formatOfFile(InputFile& file);

} // namespace ecgait
