#include "core/files/text/table.h"

namespace ecgait {

bool isUnit(std::string_view text) { return millivoltsPer(text) || gPer(text) || secondsPer(text); }

std::string_view unitAfterNumber(std::string_view cell) {
    const Match parts = match<R"(^([-+]?[\d.,]++(?:e[-+]?\d+)?+)\s*+(.+?)\s*$)">(cell);
    return parts && isNumberCell(parts[1]) && isUnit(parts[2]) ? parts[2] : "";
}

std::optional<Column::Kind> kindOf(std::string_view cell) {
    if (isMissingCell(cell)) {
        return std::nullopt;
    }
    return isNumberCell(cell) ? Column::Kind::Number : (ClockReader()(cell) ? Column::Kind::Clock : Column::Kind::Text);
}

bool isValueCell(std::string_view cell) {
    return kindOf(cell).value_or(Column::Kind::Text) != Column::Kind::Text || !unitAfterNumber(cell).empty() ||
           isNumberCell(Column{.hasOddNegatives = true}.bare(cell));
}

std::string Column::bare(std::string_view cell) const {
    const std::string_view number = trimmed(cell.substr(0, cell.size() - unitBeside.size()));
    const std::string_view size = hasOddNegatives ? match<R"(^(?|\((\d.*)\)|(\d.*)-)$)">(cell)[1] : "";
    const bool hasUnit = !unitBeside.empty() && cell.ends_with(unitBeside) && isNumberCell(number);
    return !size.empty() ? '-' + std::string(size) : std::string(hasUnit ? number : cell);
}

DecimalMark Column::markShownBy(std::string_view cell) const {
    const char last = cell[cell.find_last_of(".,")];
    const bool groups = couldBeGrouped(cell, last) && (hasHundreds || std::ranges::count(cell, last) > 1);
    return (last == ',') != groups ? DecimalMark::Comma : DecimalMark::Point;
}

double Column::numberIn(const Cell& cell) {
    if (mark == DecimalMark::Either && !cell.isTyped) {
        const bool hasMark = std::ranges::any_of(cell, [](char c) { return c == '.' || c == ','; });
        mark = hasMark && isNumberCell(cell) ? markShownBy(cell) : mark;
        hasHundreds = hasHundreds || (cell.size() > 2 && isDigit(cell.back()) && isDigit(cell[cell.size() - 3]));
    }
    const double plain = plainNumberIn(cell, cell.isTyped ? DecimalMark::Point : mark);
    if (!std::isnan(plain) || cell.isTyped || cell.empty()) {
        return plain;
    }
    const char other = mark == DecimalMark::Comma ? '.' : ',';
    if (const auto value = numberInCell(cell, mark); value && !(refusesGroups && couldBeGrouped(cell, other))) {
        return *value;
    }
    // A comment may follow it.
    const std::string text = bare(trimmed(withPlainDigits(match<"^.*?(?= #| //|$)">(cell)[0])));
    if (text != cell) {
        return numberIn(Cell(text));
    }
    if (!unitBeside.empty() && !unitAfterNumber(cell).empty()) {
        throw Error(fmt::format("is in {}, but holds \"{}\"; give a column one unit", unitBeside, printable(cell)));
    }
    if (isNumberCell(cell)) {
        throw Error(fmt::format("has decimal {}, but holds \"{}\"", other == '.' ? "commas" : "points", text));
    }
    return NAN;
}

bool Column::holdsWholeNumbers() const {
    return std::ranges::none_of(head, [](double value) { return value > std::floor(value); });
}

std::size_t Column::steps(double least, double most) const {
    std::size_t count = 0;
    for (double last = NAN; const double value : head) {
        count += value - last >= least && value - last <= most ? 1 : 0;
        last = std::isnan(value) ? last : value;
    }
    return count;
}

bool Column::rises() const {
    const std::size_t up = stepsUp();
    return up > 0 && 20 * stepsDown() <= up && (up > 5 || 2 * up >= head.size());
}

double Column::typicalSize() const {
    std::vector<double> sizes;
    std::ranges::copy_if(head, std::back_inserter(sizes), [](double value) { return !std::isnan(value); });
    std::ranges::sort(sizes, {}, [](double value) { return std::abs(value); });
    return sizes.empty() ? 0.0 : std::abs(sizes[sizes.size() / 2]);
}

double tickOfEpoch(double count) {
    const double tick = count < 1e10 ? 1.0 : (count < 1e13 ? 1e-3 : (count < 1e16 ? 1e-6 : 1e-9));
    return isEpochTime(count * tick) ? tick : NAN;
}

std::optional<std::size_t> Table::find(std::string_view part) const {
    const std::size_t found = indexWhere(channels, [&](const auto& each) { return holds(lowered(each.label), part); });
    return found < channels.size() ? std::optional(found) : std::nullopt;
}

std::string Table::heading() const {
    // Without its commas, or one name would pass for a maker's several.
    const auto plain = [](const ChannelInfo& channel) { return replaced(lowered(channel.label), ",", " "); };
    return fmt::to_string(fmt::join(channels | std::views::transform(plain), ","));
}

void Table::dropFirstRow() {
    ++firstRow;
    for (Column& column : columns) {
        column.head.erase(column.head.begin(), column.head.begin() + (column.head.empty() ? 0 : 1));
    }
}

} // namespace ecgait
