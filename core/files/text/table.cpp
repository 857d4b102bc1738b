#include "core/files/text/table.h"

#include "core/files/text/stamp.h"
#include "core/signal/statistics.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <cmath>

namespace ecgait {

std::string_view unitAfterNumber(std::string_view cell) {
    const std::size_t digit = std::min(cell.find_first_of("0123456789"), cell.size());
    const std::string_view number = takeUpTo(cell, cell.find_first_not_of("0123456789.,+-eE", digit));
    cell = trimmed(cell);
    return !cell.empty() && isNumberCell(number) && (millivoltsPer(cell) || secondsPer(cell) || gPer(cell)) ? cell : "";
}

std::optional<Column::Kind> kindOf(std::string_view cell) {
    if (isMissingCell(cell)) {
        return std::nullopt;
    }
    if (numberInCell(cell) || numberInCell(cell, DecimalMark::Point) || numberInCell(cell, DecimalMark::Comma)) {
        return Column::Kind::Number;
    }
    return ClockReader()(cell) ? Column::Kind::Clock : Column::Kind::Text;
}

bool isValueCell(std::string_view cell) {
    return kindOf(cell).value_or(Column::Kind::Text) != Column::Kind::Text || !unitAfterNumber(cell).empty() ||
           isNumberCell(Column{.hasOddNegatives = true}.bare(cell));
}

std::string Column::bare(std::string_view cell) const {
    if (!unitBeside.empty() && cell.ends_with(unitBeside) &&
        isNumberCell(cell.substr(0, cell.size() - unitBeside.size()))) {
        return std::string(trimmed(cell.substr(0, cell.size() - unitBeside.size())));
    }
    const bool isInBrackets = cell.size() > 2 && cell.starts_with('(') && cell.ends_with(')');
    const std::string_view size = isInBrackets ? cell.substr(1, cell.size() - 2) : cell.substr(0, cell.size() - 1);
    const bool isNegative =
        hasOddNegatives && (isInBrackets || cell.ends_with('-')) && !size.empty() && isDigit(size[0]);
    return isNegative ? '-' + std::string(size) : std::string(cell);
}

double Column::numberIn(Cell cell) {
    const auto isMark = [](char c) { return c == '.' || c == ','; };
    if (mark == DecimalMark::Either && !cell.isTyped && std::ranges::any_of(cell, isMark) && isNumberCell(cell)) {
        const char last = cell[cell.find_last_of(".,")];
        mark = (last == ',') != couldBeGrouped(cell, last) ? DecimalMark::Comma : DecimalMark::Point;
    }
    if (const double value = plainNumberIn(cell, cell.isTyped ? DecimalMark::Point : mark);
        !std::isnan(value) || cell.isTyped) {
        return value;
    }
    const char other = mark == DecimalMark::Comma ? '.' : ',';
    if (const std::optional<double> value = numberInCell(cell, mark);
        value && (!refusesGroups || std::abs(*value) < 1000.0 || !couldBeGrouped(cell, other))) {
        return *value;
    }
    const std::string text =
        bare(trimmed(withPlainDigits(cell.substr(0, std::min(cell.find(" #"), cell.find(" //"))))));
    if (text != cell) {
        return numberIn(Cell(text));
    }
    if (!unitBeside.empty() && !unitAfterNumber(cell).empty()) {
        throw Error(fmt::format("is in {}, but holds \"{}\"; give a column one unit", unitBeside, printable(cell)));
    }
    if (isNumberCell(cell)) {
        throw Error(
            fmt::format("has decimal {}, but holds \"{}\"", other == '.' ? "commas" : "points", printable(cell)));
    }
    return NAN;
}

bool Column::holdsWholeNumbers() const {
    return std::ranges::all_of(head, [](double value) { return std::isnan(value) || value == std::floor(value); });
}

bool Column::rises() const {
    std::size_t up = 0;
    std::size_t down = 0;
    double last = NAN;
    for (const double value : head) {
        up += value > last ? 1 : 0;
        down += value < last ? 1 : 0;
        last = std::isnan(value) ? last : value;
    }
    return up > 0 && 20 * down <= up && (up > 5 || 2 * up >= head.size());
}

double Column::typicalSize() const {
    std::vector<double> sizes;
    std::ranges::copy_if(head, std::back_inserter(sizes), [](double value) { return !std::isnan(value); });
    std::ranges::sort(sizes, {}, [](double value) { return std::abs(value); });
    return sizes.empty() ? 0.0 : std::abs(sizes[sizes.size() / 2]);
}

std::optional<std::size_t> Table::find(std::string_view part) const {
    const auto found =
        std::ranges::find_if(channels, [&](const ChannelInfo& channel) { return holds(lowered(channel.label), part); });
    return found == channels.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - channels.begin()));
}

std::string Table::heading() const {
    std::string all;
    for (const ChannelInfo& channel : channels) {
        // Without its commas, or one name would pass for a maker's several.
        all += (&channel == channels.data() ? "" : ",") + replaced(lowered(channel.label), ",", " ");
    }
    return all;
}

void Table::dropFirstRow() {
    ++firstRow;
    for (Column& column : columns) {
        column.head.erase(column.head.begin(), column.head.begin() + (column.head.empty() ? 0 : 1));
    }
}

} // namespace ecgait
