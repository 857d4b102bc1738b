#pragma once
#include "core/files/text/table.h"

namespace ecgait {

/// Takes the rate and the unit from lines above the rows, such as "Sample rate: 250 Hz" and "Unit,µV".
void readStatements(Table& table);

/// A whole rate, if the digits of an interval such as 0.00277778 s were only rounded from it.
[[nodiscard]] Hertz rateOfInterval(Seconds interval);
/// From text that starts like "5 msec" or "0,005 s".
[[nodiscard]] std::optional<Seconds> intervalIn(std::string_view text);

} // namespace ecgait
