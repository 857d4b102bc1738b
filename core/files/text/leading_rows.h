#pragma once

#include "core/files/text/table.h"

namespace ecgait {

/// Drops a table's first rows if they hold numbers but no samples, and says so in its notes. `lines` are its head.
void dropLeadingRows(const std::vector<std::string>& lines, Table& table);

} // namespace ecgait
