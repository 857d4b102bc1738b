// Each number has its unit beside it, such as "0.129 mV". The units move to a row of their own.
#include "core/files/channels.h"
#include "core/files/layouts/layouts.h"
#include "core/files/text/cells.h"
#include "core/files/text/table_labels.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr std::string_view noUnit = "-";

/// With any blank before it. Empty unless the cell is a number and a unit.
std::string_view unitAfterNumber(std::string_view cell) {
    const std::size_t digit = std::min(cell.find_first_of("0123456789"), cell.size());
    const std::string_view number = takeUpTo(cell, cell.find_first_not_of("0123456789.,+-eE", digit));
    return !cell.empty() && isNumberCell(number) ? cell : "";
}

std::string asHeading(std::string_view unit) {
    return fmt::format("[{}]", trimmed(replaced(printable(unit), "\xC2\xA0", " ")));
}

/// A label such as "5 min" stays for many rows, and a measured value does not.
std::vector<std::string> unitsOfColumns(std::span<const std::string_view> lines, char separator) {
    struct Tally {
        std::string_view cell;
        std::size_t changes = 0;
    };
    std::vector<Tally> tallies;
    for (const std::string_view line : lines) {
        const std::vector<std::string_view> cells = cellsOf(line, separator);
        tallies.resize(std::max(tallies.size(), cells.size()));
        for (std::size_t i = 0; i < cells.size(); ++i) {
            if (!unitAfterNumber(cells[i]).empty() && std::exchange(tallies[i].cell, cells[i]) != cells[i]) {
                ++tallies[i].changes;
            }
        }
    }
    std::vector<std::string> units;
    for (const auto& [cell, changes] : tallies) {
        const std::string unit = changes > lines.size() / 4 + 2 ? asHeading(unitAfterNumber(cell)) : "";
        units.emplace_back(millivoltsPer(unit) || secondsPer(unit) || gPer(unit) ? unit : noUnit);
    }
    return units;
}

/// Leaves all else as it is written, so that the table's own rules settle what its commas mean.
std::string withoutUnits(std::string_view line, char separator, const std::vector<std::string>& units) {
    const std::vector<std::string_view> cells = cellsOf(line, separator);
    std::string row(line);
    for (std::size_t i = std::min(cells.size(), units.size()); i-- > 0;) {
        const std::string_view unit = units[i] == noUnit ? "" : unitAfterNumber(cells[i]);
        if (const std::string own = unit.empty() ? "" : asHeading(unit); own == units[i]) {
            row.erase(static_cast<std::size_t>(unit.data() - line.data()), unit.size());
        } else if (millivoltsPer(own) || secondsPer(own) || gPer(own)) {
            throw Error(fmt::format("column {} is in {}, but holds \"{}\"; give a column one unit", i + 1, units[i],
                                    printable(cells[i])));
        }
    }
    return row;
}

} // namespace

std::optional<std::string> fromUnitsInCells(const LaidOutText& text, ReadOptions& /*options*/,
                                            Reshaping& /*reshaping*/) {
    const char common = commonSeparator(text.probes());
    const char separator = common == ' ' ? '\n' : common; // a blank may stand before a unit
    const std::vector<std::string> units = unitsOfColumns(text.probes(), separator);
    if (std::ranges::count(units, noUnit) == std::ssize(units)) {
        return std::nullopt;
    }
    bool hasRows = false;
    return text.withEachLine([&](std::string_view line) {
        const std::string row = withoutUnits(line, separator, units);
        const bool isFirst = row != line && !std::exchange(hasRows, true);
        return isFirst ? fmt::format("{}\n{}", fmt::join(units, std::string_view(&separator, 1)), row) : row;
    });
}

} // namespace ecgait
