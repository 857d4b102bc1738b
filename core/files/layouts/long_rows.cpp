// Each channel is one row, as MATLAB and NumPy write a row vector.
#include "core/files/layouts/layouts.h"
#include "core/files/text/cells.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace ecgait {
namespace {

constexpr std::size_t shortestRow = 200;

/// Nothing for a title. The first cell may be a name.
std::vector<std::string_view> longRowIn(std::string_view line, char separator) {
    std::vector<std::string_view> cells = cellsOf(line, separator);
    dropEmptyLastCells(cells);
    if (cells.size() < shortestRow || 2 * std::ranges::count_if(cells, isNumberCell) < std::ssize(cells)) {
        cells.clear();
    }
    return cells;
}

} // namespace

std::optional<std::string> fromLongRows(const LaidOutText& text, ReadOptions& /*options*/, Reshaping& reshaping) {
    constexpr std::size_t mostLines = 100;
    const std::string_view longest = std::ranges::max(text.head(), {}, &std::string_view::size);
    const char separator = commonSeparator({&longest, 1});
    if (text.head().size() > mostLines ||
        longRowIn(longest, separator).size() < std::max(shortestRow, 20 * text.probes().size())) {
        return std::nullopt;
    }
    const std::string whole = text.whole();
    std::vector<std::vector<std::string_view>> rows;
    std::string table;
    std::size_t length = 0;
    for (std::string_view rest = whole; !rest.empty();) {
        const std::string_view line = takeLine(rest);
        if (std::vector<std::string_view> row = longRowIn(line, separator); !row.empty()) {
            length = std::max(length, row.size());
            rows.push_back(std::move(row));
        } else if (line.size() < shortestRow) {
            (table += line) += '\n';
        }
        if (rows.size() > mostLines) {
            return std::nullopt;
        }
    }
    for (std::size_t i = 0; i < length; ++i) {
        for (const std::vector<std::string_view>& row : rows) {
            (table += i >= row.size() || (row[i].empty() && i > 0) ? "-" : row[i]) += ';';
        }
        table += '\n';
        checkPlainSize(table);
    }
    reshaping.notes.push_back(
        fmt::format("each row of numbers was read as a column: {} of up to {} cells", rows.size(), length));
    return table;
}

} // namespace ecgait
