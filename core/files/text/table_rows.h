#pragma once

#include "core/files/text/stamp.h"
#include "core/files/text/table.h"
#include "core/files/time_axis.h"

namespace ecgait {

/// The columns that are needed, with an entry for each row: NaN where it has none.
struct TableRows {
    std::size_t count = 0;
    std::vector<double> stamps; ///< from `origin`, in the clock's unit
    Stamp origin;
    ClockReader clock;                       ///< that has read them, if they are times of day
    std::vector<std::vector<float>> signals; ///< as `table.known` lists them
    std::vector<std::pair<std::size_t, std::string>> markers;
    /// The first row of each later block that says when it began, and how long that was after the first block.
    std::vector<std::pair<std::size_t, Seconds>> blockStarts;

    /// Leaves these rows, in this order. The signals beyond `signalCount` stay as they are.
    void keep(std::span<const std::size_t> rows, std::size_t signalCount = SIZE_MAX);
};

/// Reads the columns of `table.known`, its clock and its markers, with their gains. It says in `notes` what it left
/// out, and throws `Error` if that is much.
[[nodiscard]] TableRows numbersOfRows(const Table& table, std::size_t mostRows, std::vector<std::string>& notes);
/// Leaves out a row that counts the others and rows that break a counter's sequence, and puts the oldest first.
void tidyRows(TableRows& rows, const Table& table, std::vector<std::string>& notes);
/// Other sensors' rows may stand between the ECG's, with times of their own and no ECG. Those are no gaps. If there are
/// such, it takes them out of the ECG and the stamps, and returns the stamps as they were.
[[nodiscard]] std::optional<std::vector<double>> takeForeignRows(TableRows& rows, std::vector<std::string>& notes);

/// When each of a table's rows was.
struct TableAxis {
    std::vector<RowSegment> segments;
    std::optional<double> secondsPerTick; ///< if the clock tells real time
    std::string timing;                   ///< where the times come from
    std::optional<StartTime> start;
};

/// Weighs the rate that was asked for, the one that the file states, and its column of times. The stamps are used up.
[[nodiscard]] TableAxis axisOf(TableRows& rows, const Table& table, const ReadOptions& options,
                               std::vector<std::string>& notes);

} // namespace ecgait
