#pragma once

#include "core/files/input_file.h"

namespace ecgait {

/// Whether an archive's files make up an Excel workbook.
[[nodiscard]] bool isWorkbook(const Folder::Members& members);
/// Each sheet under its name, as text with semicolons. Formulas give the values that were saved with them.
[[nodiscard]] Folder::Members sheetsAsTables(Folder::Members members);

} // namespace ecgait
