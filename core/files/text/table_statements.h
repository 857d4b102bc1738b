#pragma once
#include "core/files/text/table.h"

namespace ecgait {

/// Takes the rate and the unit from lines above the rows, such as "Sample rate: 250 Hz" and "Unit,µV".
void readStatements(Table& table);

} // namespace ecgait
