#pragma once

#include "core/files/text/table.h"

namespace ecgait {

/// Settles `table.known`, and sets the columns' gains to give mV and g. Returns the ECG's unit.
[[nodiscard]] Unit chooseColumns(Table& table, const ReadOptions& options, std::vector<std::string>& notes);

/// For a file that is said to hold the accelerometer: its three signals are the axes, whatever they are called.
void expectAccelerometer(Table& table);

/// The unit of a clock that steps by `step` from row to row; nothing if that is unclear.
[[nodiscard]] std::optional<double> secondsPerTick(const Table& table, double step, const ReadOptions& options,
                                                   std::vector<std::string>& notes);

/// Spreadsheets count time in days.
constexpr double secondsInDay = 86400.0;
/// From 1970, by the clock on the wall.
[[nodiscard]] constexpr double secondsOfSheetDate(double days) { return (days - 25569.0) * secondsInDay; }

/// Whether seconds from 1970 would give a date of this century.
[[nodiscard]] constexpr bool isEpochTime(double seconds) { return seconds > 9.5e8 && seconds < 4e9; }

} // namespace ecgait
