#pragma once

#include "core/files/text/table.h"
#include "core/files/time_axis.h"

// Reading a table by its description. Each step says in the table's notes what it assumed or left out.

namespace ecgait {

/// The columns that are needed, with an entry for each row: NaN where it has none.
struct TableRows {
    std::vector<SampleBlock> signals; ///< as the table lists them
    std::size_t count = 0;
    std::vector<double> stamps; ///< from `origin`, in the clock's unit
    Stamp origin;
    ClockReader clock; ///< that has read them, if they are times of day
    std::vector<std::pair<std::size_t, std::string>> markers;
    /// The first row of each later block that says when it began, and how long that was after the first block.
    std::vector<std::pair<std::size_t, Seconds>> blockStarts;
    std::vector<RowSegment> segments; ///< once the rows have been placed

    [[nodiscard]] Seconds timeOf(std::size_t row) const {
        const RowSegment& segment = *std::ranges::upper_bound(segments, row, {}, &RowSegment::last);
        return segment.start + static_cast<double>(row - segment.first) / segment.rate;
    }
};

/// Settles `table.signals`, and sets the columns' gains to give mV and g. Returns those signals, as yet without rows.
[[nodiscard]] TableRows chooseColumns(Table& table);
/// Reads those columns, the clock and the markers. Throws `Error` if much has to be left out.
void readNumbers(TableRows& rows, Table& table);
/// Leaves out a row that counts the others and rows that break a counter's sequence, and puts the oldest first.
void tidyRows(TableRows& rows, Table& table);
/// Other sensors' rows may stand between the ECG's, with times of their own and no ECG. Those are no gaps. If there are
/// such, it takes them out of the ECG and the stamps, and returns the stamps as they were.
[[nodiscard]] std::vector<double> takeForeignRows(TableRows& rows, Table& table);
/// Weighs the rate that was asked for, the one that the file states, and its column of times. The stamps are used up.
/// Settles the table's start and timing, and leaves it `secondsPerTick` only if its clock tells real time.
void placeRows(TableRows& rows, Table& table);

} // namespace ecgait
