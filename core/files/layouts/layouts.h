#pragma once

#include "core/files/text/table.h"

// A layout turns rows that do not hold one sample each into rows that do.

namespace ecgait {

/// Each returns the new rows, or nothing if the table's, which have this head, are not laid out its way.
RowSource fromSplitNumbers(const Head& head, Table& table);
RowSource fromLabChart(const Head& head, Table& table);
RowSource fromSerialLog(const Head& head, Table& table);
RowSource fromRecordTypes(const Head& head, Table& table);
RowSource fromPackets(const Head& head, Table& table);
RowSource fromLongRows(const Head& head, Table& table);

/// By their names. One may hold a later one, such as packets among other types of row.
inline constexpr std::array layouts{
    std::make_pair("split", fromSplitNumbers), std::make_pair("labchart", fromLabChart),
    std::make_pair("labelled", fromSerialLog), std::make_pair("types", fromRecordTypes),
    std::make_pair("packets", fromPackets),    std::make_pair("transposed", fromLongRows)};

} // namespace ecgait
