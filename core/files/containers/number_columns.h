#pragma once

#include "core/files/text/rows.h"

#include <fmt/format.h>

namespace ecgait {

/// Arrays from a binary file as a table, so that its names, times and statements mean what they do in any other.
inline RowSource rowsOfColumns(const std::vector<std::string>& titles, const std::vector<std::string>& names,
                               std::size_t length,
                               const std::function<double(std::size_t column, std::size_t row)>& at) {
    return [=](const RowSink& sink) {
        std::ranges::for_each(titles, [&](const std::string& title) { sink(Row::title(title)); });
        Row row;
        std::ranges::transform(names, std::back_inserter(row.cells),
                               [](const std::string& name) { return Cell(name); });
        sink(row);
        for (std::vector<std::string> texts(names.size()); row.number < length; sink(row)) {
            for (std::size_t i = 0; i < texts.size(); ++i) {
                row.cells[i] = {texts[i] = fmt::to_string(at(i, row.number)), true};
            }
            ++row.number;
        }
    };
}

} // namespace ecgait
