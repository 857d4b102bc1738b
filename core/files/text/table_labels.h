#pragma once

#include "core/files/text/table.h"

namespace ecgait {

/// Reads names, units and a stated rate from the lines above the rows, and finds the column of times.
void labelColumns(Table& table);

/// Whether a label has a word for time, in one of several languages.
[[nodiscard]] bool saysTime(std::string_view label);

/// Such as 0.001 for "ms".
[[nodiscard]] std::optional<double> secondsPer(std::string_view unit);

/// From "ECG [mV]", "Time (ms)", "ecg_uv", "t / s" or "X in m/s2"; otherwise empty.
[[nodiscard]] std::string unitIn(std::string_view label);

} // namespace ecgait
