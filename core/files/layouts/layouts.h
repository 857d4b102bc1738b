#pragma once

#include "core/files/text/table.h"

// A layout turns rows that do not hold one sample each into rows that do.

namespace ecgait {

/// What layouts work on, and what their rows cannot say themselves. It must outlast those.
struct Reshaping {
    TableInput input;
    ReadOptions options;                      ///< a layout clears those that it uses up
    bool isAsked = false;                     ///< the user has named the layout, so it needs no evidence
    std::map<std::string, std::string> notes; ///< by their subjects, as the rows may be gone through more than once
    std::string markers;                      ///< the name of a column of them, in lower case
    RowSource acceleration;                   ///< if the file mixes such rows with the ECG's
    std::vector<std::string> rowTypes;
    std::vector<std::string> parts;
};

/// Each returns the new rows, or nothing if those with this head are not laid out its way.
RowSource fromSplitNumbers(const Head& head, Reshaping& reshaping);
RowSource fromLabChart(const Head& head, Reshaping& reshaping);
RowSource fromSerialLog(const Head& head, Reshaping& reshaping);
RowSource fromRecordTypes(const Head& head, Reshaping& reshaping);
RowSource fromPackets(const Head& head, Reshaping& reshaping);
RowSource fromLongRows(const Head& head, Reshaping& reshaping);

struct Layout {
    std::string_view name;
    RowSource (*apply)(const Head&, Reshaping&);
};

/// One may hold a later one, such as packets among other types of row.
inline constexpr auto layouts = std::to_array<Layout>({{"split", fromSplitNumbers},
                                                       {"labchart", fromLabChart},
                                                       {"labelled", fromSerialLog},
                                                       {"types", fromRecordTypes},
                                                       {"packets", fromPackets},
                                                       {"transposed", fromLongRows}});

/// The one guess at how the rows are to be read, but for the parts that the options give. Nothing if their commas turn
/// out to be decimal marks, and no separators.
[[nodiscard]] std::optional<Table> guessTable(Reshaping& reshaping);
/// Moves a serial monitor's or a logger's time from the row's line to its stamp, if there is one.
bool takeStamp(Row& row);
/// NUL unless this is LabChart's export.
[[nodiscard]] char labChartsSeparator(const Head& head);

} // namespace ecgait
