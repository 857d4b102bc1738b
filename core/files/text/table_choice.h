#pragma once

#include "core/files/text/table.h"

namespace ecgait {

/// Settles `table.known`, and sets the columns' gains to give mV and g. Returns the ECG's unit.
[[nodiscard]] Unit chooseColumns(Table& table, const ReadOptions& options, std::vector<std::string>& notes);

/// The unit of a clock that steps by `step` from row to row; nothing if that is unclear.
[[nodiscard]] std::optional<double> secondsPerTick(const Table& table, double step, const ReadOptions& options,
                                                   std::vector<std::string>& notes);

/// Whether seconds from 1970 would give a date of this century.
[[nodiscard]] constexpr bool isEpochTime(double seconds) { return seconds > 9.5e8 && seconds < 4e9; }

} // namespace ecgait
