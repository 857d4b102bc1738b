// A spreadsheet's number formats may write -1.5 as "(1.5)" or "1.5-".
#include "core/files/layouts/layouts.h"
#include "core/files/text/cells.h"
#include "core/signal/text.h"

#include <algorithm>

namespace ecgait {
namespace {

/// The "1.5" of either form; otherwise empty.
std::string_view sizeOfNegative(std::string_view cell) {
    const bool isInBrackets = cell.size() > 2 && cell.starts_with('(') && cell.ends_with(')');
    const std::string_view size = isInBrackets ? cell.substr(1, cell.size() - 2) : cell.substr(0, cell.size() - 1);
    return (isInBrackets || cell.ends_with('-')) && !size.empty() && isDigit(size[0]) && isNumberCell(size) ? size : "";
}

struct Signs {
    std::size_t marked = 0;
    std::size_t positive = 0;
    bool hasMinus = false;
};

/// A very long row is one channel.
std::size_t channelOfCell(std::size_t index, std::size_t cells) { return cells > 200 ? 0 : index; }

} // namespace

std::optional<std::string> fromBookkeepersNegatives(const LaidOutText& text, ReadOptions& /*options*/,
                                                    Reshaping& /*reshaping*/) {
    const char separator = commonSeparator(text.probes());
    std::vector<Signs> columns;
    for (const std::string_view line : text.head()) {
        const std::vector<std::string_view> cells = cellsOf(line, separator);
        for (std::size_t i = 0; i < cells.size(); ++i) {
            columns.resize(std::max(columns.size(), channelOfCell(i, cells.size()) + 1));
            Signs& signs = columns[channelOfCell(i, cells.size())];
            signs.marked += sizeOfNegative(cells[i]).empty() ? 0 : 1;
            signs.positive += !cells[i].empty() && isDigit(cells[i].front()) && isDigit(cells[i].back()) ? 1 : 0;
            signs.hasMinus = signs.hasMinus || (cells[i].size() > 1 && cells[i][0] == '-' && isDigit(cells[i][1]));
        }
    }
    // Tuples and remarks are in brackets too, but in all rows or in a few, and they leave the minus as it is.
    const auto isMixed = [](const Signs& signs) {
        return std::min(signs.marked, signs.positive) > 3 + (signs.marked + signs.positive) / 25;
    };
    if (std::ranges::none_of(columns, isMixed) || std::ranges::any_of(columns, &Signs::hasMinus)) {
        return std::nullopt;
    }
    return text.withEachLine([separator](std::string_view line) {
        std::string row;
        const char* copied = line.data();
        for (const std::string_view cell : cellsOf(line, separator)) {
            if (const std::string_view size = sizeOfNegative(cell); !size.empty()) {
                row.append(copied, cell.data()).append("-").append(size);
                copied = cell.data() + cell.size();
            }
        }
        return row.append(copied, line.data() + line.size());
    });
}

} // namespace ecgait
