// Each number has its unit beside it, such as "0.129 mV". The units move to the columns' names.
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

/// With any blank before it. Empty unless the cell is a number and then something else.
std::string_view unitAfterNumber(std::string_view cell) {
    const std::size_t digit = std::min(cell.find_first_of("0123456789"), cell.size());
    const std::string_view number = takeUpTo(cell, cell.find_first_not_of("0123456789.,+-eE", digit));
    return !cell.empty() && isNumberCell(number) ? cell : "";
}

/// Empty unless it is a voltage, a time or an acceleration.
std::string knownUnit(std::string_view written) {
    const std::string unit(trimmed(replaced(printable(written), "\xC2\xA0", " ")));
    return !unit.empty() && (millivoltsPer(unit) || secondsPer(unit) || gPer(unit)) ? unit : "";
}

struct UnitColumn {
    std::string unit;
    bool mayBeEcg = false; ///< it has plain numbers, which fall as well as rise
};

std::vector<UnitColumn> unitColumnsIn(std::span<const std::string_view> lines, char separator) {
    struct Tally {
        std::string_view withUnit;
        std::size_t changes = 0;
        std::optional<double> plain;
        bool falls = false;
    };
    std::vector<Tally> tallies;
    for (const std::string_view line : lines) {
        const std::vector<std::string_view> cells = cellsOf(line, separator);
        tallies.resize(std::max(tallies.size(), cells.size()));
        for (std::size_t i = 0; i < cells.size(); ++i) {
            Tally& tally = tallies[i];
            if (!unitAfterNumber(cells[i]).empty()) {
                tally.changes += std::exchange(tally.withUnit, cells[i]) != cells[i] ? 1 : 0;
            } else if (const std::optional<double> value = numberInCell(cells[i])) {
                tally.falls = std::exchange(tally.plain, value) > value || tally.falls;
            }
        }
    }
    std::vector<UnitColumn> columns;
    columns.reserve(tallies.size());
    for (const Tally& tally : tallies) {
        // A label such as "5 min" stays for many rows, and a measured value does not.
        const bool isMeasured = tally.changes > lines.size() / 4 + 2;
        columns.push_back({isMeasured ? knownUnit(unitAfterNumber(tally.withUnit)) : "", tally.falls});
    }
    return columns;
}

bool hasUnits(std::span<const UnitColumn> columns) {
    return std::ranges::any_of(columns, [](const UnitColumn& column) { return !column.unit.empty(); });
}

/// The line of the columns' names, if there is one.
std::optional<std::string_view> lineOfNames(const LaidOutText& text, char separator, std::size_t count) {
    std::optional<std::string_view> names;
    for (const std::string_view line : text.head()) {
        const std::vector<std::string_view> cells = cellsOf(line, separator);
        if (std::ranges::any_of(cells,
                                [](std::string_view cell) { return !knownUnit(unitAfterNumber(cell)).empty(); })) {
            break;
        }
        const bool areUnits = names && std::ranges::any_of(cells, [](auto cell) { return !knownUnit(cell).empty(); });
        if (cells.size() == count && !areUnits && !isComment(cells[0]) &&
            line.find_first_of(":=") == std::string_view::npos) {
            names = line;
        }
    }
    return names;
}

/// A battery's voltage or a loop's duration stays text, so that it cannot pass for the ECG or the clock.
void keepNeededUnits(std::vector<UnitColumn>& columns, std::span<const std::string_view> names) {
    const bool hasRival = std::ranges::any_of(columns, &UnitColumn::mayBeEcg);
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const std::string_view name = i < names.size() ? names[i] : "";
        if ((millivoltsPer(columns[i].unit) && hasRival && !namesEcg(name)) ||
            (secondsPer(columns[i].unit) && i > 0 && !saysTime(name))) {
            columns[i].unit.clear();
        }
    }
}

std::string madeUpNames(std::span<const UnitColumn> columns, char separator) {
    std::vector<std::string> names;
    for (const UnitColumn& column : columns) {
        names.push_back(column.unit.empty()
                            ? "-"
                            : fmt::format("{} [{}]", secondsPer(column.unit) ? "time" : "signal", column.unit));
    }
    return fmt::format("{}\n", fmt::join(names, std::string_view(&separator, 1)));
}

/// Leaves all else as it is written, so that the table's own rules settle what its commas mean.
std::string withUnitsMoved(std::string_view line, char separator, std::span<const UnitColumn> columns, bool isNames) {
    const std::vector<std::string_view> cells = cellsOf(line, separator);
    std::string row(line);
    for (std::size_t i = std::min(cells.size(), columns.size()); i-- > 0;) {
        if (columns[i].unit.empty()) {
            continue;
        }
        const auto end = static_cast<std::size_t>(cells[i].data() - line.data()) + cells[i].size();
        const std::string_view written = unitAfterNumber(cells[i]);
        if (const std::string unit = knownUnit(written); isNames) {
            row.insert(end, unitIn(cells[i]) == columns[i].unit ? "" : fmt::format(" [{}]", columns[i].unit));
        } else if (unit == columns[i].unit) {
            row.erase(end - written.size(), written.size());
        } else if (!unit.empty()) {
            throw Error(fmt::format("column {} is in {}, but holds \"{}\"; give a column one unit", i + 1,
                                    columns[i].unit, printable(cells[i])));
        }
    }
    return row;
}

} // namespace

std::optional<std::string> fromUnitsInCells(const LaidOutText& text, ReadOptions& /*options*/,
                                            Reshaping& /*reshaping*/) {
    // A line such as "0,129 mV" may be one cell.
    const char separator = hasUnits(unitColumnsIn(text.probes(), '\n')) ? '\n' : commonSeparator(text.probes());
    std::vector<UnitColumn> columns = unitColumnsIn(text.probes(), separator);
    if (!hasUnits(columns) || separator == ' ') {
        return std::nullopt;
    }
    const std::optional<std::string_view> names = lineOfNames(text, separator, columns.size());
    keepNeededUnits(columns, cellsOf(names.value_or(""), separator));
    if (!hasUnits(columns)) {
        return std::nullopt;
    }
    bool hasNames = names.has_value();
    return text.withEachLine([&](std::string_view line) {
        const std::string row = withUnitsMoved(line, separator, columns, line == names);
        return row != line && !std::exchange(hasNames, true) ? madeUpNames(columns, separator) + row : row;
    });
}

} // namespace ecgait
