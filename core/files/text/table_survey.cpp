// Where a table's rows start, and how each column is written.
#include "core/files/text/stamp.h"
#include "core/files/text/table.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace ecgait {
namespace {

using Kind = Column::Kind;

Cells cellsInColumn(std::span<const Row> rows, std::size_t index) {
    Cells cells;
    for (const Row& row : rows) {
        cells.insert(cells.end(), isFilled(row.line) ? 1 : 0, row.at(index));
    }
    return cells;
}

/// Its kind, its unit and its negatives, by most of the cells.
Column outlineOf(const Cells& cells) {
    Column column;
    std::size_t changes = 0; // a label such as "5 min" stays for many rows, and a measured value does not
    std::string_view withUnit;
    std::array<std::size_t, 3> signs{}; // odd negatives, usual ones and positives
    for (const std::string_view cell : cells) {
        changes += !unitAfterNumber(cell).empty() && std::exchange(withUnit, cell) != cell ? 1 : 0;
        if (isValueCell(cell)) {
            ++signs.at(cell.starts_with('(') || cell.ends_with('-') ? 0 : (cell.starts_with('-') ? 1 : 2));
        }
    }
    column.unitBeside = changes > cells.size() / 4 + 2 ? unitAfterNumber(withUnit) : "";
    // Tuples and remarks are in brackets too, but in all rows or in a few, and they leave the minus as it is.
    column.hasOddNegatives = signs[1] == 0 && std::min(signs[0], signs[2]) > 3 + cells.size() / 25;
    std::array<std::size_t, 3> votes{};
    for (const std::string_view cell : std::span(cells).last(std::min<std::size_t>(cells.size(), 100))) {
        if (const std::optional<Kind> kind = kindOf(column.bare(cell))) {
            ++votes.at(static_cast<std::size_t>(*kind));
        }
    }
    column.kind = static_cast<Kind>(std::ranges::max_element(votes) - votes.begin());
    return column;
}

bool isRow(const Row& row, std::span<const Column> columns) {
    std::size_t values = 0;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const std::optional<Kind> kind =
            columns[i].kind == Kind::Text ? std::nullopt : kindOf(columns[i].bare(row.at(i)));
        if (kind && kind != columns[i].kind) {
            return false;
        }
        values += kind ? 1 : 0;
    }
    // pandas names its columns by their numbers.
    return values > 0 && (row.cells.size() > 1 || columns.size() == 1) && row.line != ",0" &&
           !row.line.starts_with(",0,1");
}

/// Numbers, some of them spoilt, such as "#VALUE!" or "ca. 3": no title and no names.
bool isDamagedRow(const Row& row, std::span<const Column> columns) {
    std::size_t values = 0;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const std::string cell = lowered(columns[i].bare(row.at(i)));
        values += columns[i].kind != Kind::Text && kindOf(cell) == columns[i].kind ? 1 : 0;
        if (columns[i].kind != Kind::Text && kindOf(cell) == Kind::Text && std::ranges::none_of(cell, isDigit) &&
            !cell.starts_with('#') && !holds(cell, "inf") && static_cast<unsigned char>(cell.front()) < 0x80) {
            return false;
        }
    }
    return values > 0 && row.cells.size() >= columns.size() && !row.line.starts_with(",0") && row.number > 0;
}

/// Where the ECG's table starts, if a file has several below one another and the first is another sensor's.
std::size_t sectionOfEcg(std::span<const Row> rows) {
    const auto isHeading = [](const Row& row) {
        return row.cells.size() > 1 && saysTime(row.at(0)) &&
               std::ranges::all_of(row.cells, [](Cell cell) { return kindOf(cell) == Kind::Text; });
    };
    const auto own = std::ranges::find_if(
        rows, [&](const Row& row) { return isHeading(row) && std::ranges::any_of(row.cells, namesEcg); });
    return own != rows.end() && std::any_of(rows.begin(), own, isHeading) ? static_cast<std::size_t>(own - rows.begin())
                                                                          : 0;
}

/// The first row with no line of text just below it: titles may hold numbers too.
std::size_t firstRowOf(std::span<const Row> rows, std::span<const Column> columns) {
    constexpr std::size_t streakNeeded = 4;
    std::size_t first = rows.size();
    for (std::size_t i = sectionOfEcg(rows), streak = 0; i < rows.size() && streak < streakNeeded; ++i) {
        // Marks of a loose electrode stand for samples, in whatever words they repeat.
        const std::string_view line = rows[i].line;
        const bool isMark =
            streak > 0 && (std::ranges::all_of(rows[i].cells, isMissingCell) ||
                           (std::ranges::none_of(line, isDigit) &&
                            (line == rows[i - 1].line || (i + 1 < rows.size() && line == rows[i + 1].line))));
        if (isFilled(line) && !isMark) {
            streak = rows[i].number > 0 && isRow(rows[i], columns) ? streak + 1 : 0;
            first = streak == 1 ? i : first;
        }
    }
    while (first > 0 && first < rows.size() && isDamagedRow(rows[first - 1], columns)) {
        --first;
    }
    return first;
}

/// `Either` if no cell has a mark.
DecimalMark markOf(const Column& column, const Cells& cells) {
    const bool hasHundreds = std::ranges::any_of(cells, [&](Cell cell) {
        const std::string digits = replaced(column.bare(cell), "-", "");
        return digits.size() > 2 && std::ranges::all_of(digits, isDigit);
    });
    std::array<std::size_t, 2> votes{}; // for the point and for the comma
    DecimalMark ifGrouped = DecimalMark::Either;
    for (const Cell written : cells) {
        const std::string cell = column.bare(written);
        if (const std::size_t last = cell.find_last_of(".,");
            last != std::string::npos && !written.isTyped && isNumberCell(cell)) {
            if (couldBeGrouped(cell, cell[last]) && (hasHundreds || cell.find(cell[last]) != last)) {
                ifGrouped = cell[last] == ',' ? DecimalMark::Point : DecimalMark::Comma;
            } else {
                ++votes.at(cell[last] == ',' ? 1 : 0);
            }
        }
    }
    return votes[0] + votes[1] == 0 ? ifGrouped : (votes[1] > votes[0] ? DecimalMark::Comma : DecimalMark::Point);
}

void readHead(Column& column, const Cells& cells, char separator) {
    ClockReader clock(DateOrder::Unknown, column.timePattern);
    for (const Cell cell : column.kind == Kind::Text ? Cells() : cells) {
        const std::optional<Stamp> stamp = column.kind == Kind::Clock ? clock(cell) : std::nullopt;
        column.head.push_back(
            stamp ? stamp->value()
                  : numberInCell(column.bare(cell), cell.isTyped ? DecimalMark::Point : column.mark).value_or(NAN));
    }
    column.hasUnclearDate = !clock.unclearDate().empty();
    column.refusesGroups = !column.holdsWholeNumbers() && column.typicalSize() < 10.0 && !column.rises();
    // Between commas, a point is no surprise, and between semicolons a comma is none.
    const char mark = column.mark == DecimalMark::Comma ? ',' : '.';
    column.mayBeGrouped =
        separator == (mark == ',' ? ',' : ';') && column.typicalSize() < 1000.0 &&
        std::ranges::all_of(cells, [mark](Cell cell) { return !cell.isTyped && couldBeGrouped(cell, mark); });
}

DecimalMark markNamed(std::string_view name, DecimalMark otherwise) {
    return name == "point" ? DecimalMark::Point : (name == "comma" ? DecimalMark::Comma : otherwise);
}

void overrule(Column& column, const std::string& format) {
    const bool isClock = holds(format, "%") || (format == "time" && column.kind == Kind::Clock);
    column.kind = isClock ? Kind::Clock : (format == "text" ? Kind::Text : Kind::Number);
    column.mark = markNamed(format, column.mark);
    column.timePattern = holds(format, "%") ? replaced(replaced(format, ".%f", ""), ",%f", "") : column.timePattern;
}

} // namespace

std::map<std::size_t, std::string> formatsOfColumns(std::string_view given, std::size_t count) {
    std::map<std::size_t, std::string> formats;
    while (!trimmed(given).empty()) {
        std::string_view format = cutAt(given, ";");
        const double number = toNumber(trimmed(cutAt(format, "="))).value_or(0.0);
        format = trimmed(format);
        if (number < 1.0 || number > static_cast<double>(count) ||
            !(secondsPer(format) || holds(format, "%") ||
              holds(" text point comma time ", fmt::format(" {} ", format)))) {
            throw Error(fmt::format("a column's format must be such as 1=ms, with a number up to {} and text, point, "
                                    "comma, a unit of time, time or a pattern",
                                    count));
        }
        formats[static_cast<std::size_t>(number) - 1] = format;
    }
    return formats;
}

void surveyColumns(Table& table, const Head& head, const TableFormat& given) {
    std::size_t count = 0;
    for (const Row& row : head.probes) {
        if (row.cells.size() > limits::mostChannels) {
            throw Error(fmt::format("the table has {} columns, and the limit is {}; it needs one row for each sample",
                                    row.cells.size(), limits::mostChannels));
        }
        count = std::max(count, static_cast<std::size_t>(
                                    std::find_if_not(row.cells.rbegin(), row.cells.rend(), isMissingCell).base() -
                                    row.cells.begin()));
    }
    const std::span<const Row> all = head.rows;
    const std::map<std::size_t, std::string> formats = formatsOfColumns(given.columns, count);
    for (std::size_t i = 0; i < count; ++i) {
        table.columns.push_back(outlineOf(cellsInColumn(head.probes, i)));
    }
    for (const auto& [index, format] : formats) {
        overrule(table.columns[index], format);
        ClockReader clock(DateOrder::Unknown, table.columns[index].timePattern);
        if (holds(format, "%") && std::ranges::none_of(cellsInColumn(head.probes, index),
                                                       [&](Cell cell) { return clock(cell).has_value(); })) {
            throw Error(fmt::format("the pattern \"{}\" fits no cell of column {}; a time needs colons",
                                    printable(format), index + 1));
        }
        table.dateOrder = holdsAny(format, {"%d/%m", "%d-%m"}) ? DateOrder::DayFirst : table.dateOrder;
    }
    const double asked = toNumber(given.firstRow).value_or(0.0);
    const auto isAsked = [asked](const Row& row) { return asked >= 1.0 && static_cast<double>(row.number) >= asked; };
    table.firstRow = given.firstRow.empty()
                         ? firstRowOf(all, table.columns)
                         : static_cast<std::size_t>(std::ranges::find_if(all, isAsked) - all.begin());
    if (table.firstRow >= all.size()) {
        const auto first = std::ranges::find_if(all, [](const Row& row) { return !trimmed(row.line).empty(); });
        throw Error(!given.firstRow.empty() ? fmt::format("the first row must be one of the first {} lines", all.size())
                    : first == all.end()    ? "the file holds only blanks"
                                            : fmt::format("this is text without rows of numbers; it starts with \"{}\"",
                                                          printable(trimmed(first->line).substr(0, 80))));
    }
    DecimalMark common =
        markNamed(given.decimalMark, table.separator == ',' ? DecimalMark::Point : DecimalMark::Either);
    for (std::size_t i = 0; i < count; ++i) {
        Column& column = table.columns[i];
        const Cells cells = cellsInColumn(all.subspan(table.firstRow), i);
        // A column that is empty where the kinds were judged may still hold numbers.
        if (const auto filled = std::ranges::find_if_not(cells, isMissingCell);
            column.kind == Kind::Text && !formats.contains(i) && filled != cells.end() &&
            std::ranges::none_of(cells, [](Cell cell) { return kindOf(cell) == Kind::Text; })) {
            column.kind = kindOf(*filled).value_or(Kind::Text);
        }
        if (column.kind == Kind::Number && column.mark == DecimalMark::Either) {
            column.mark = markNamed(given.decimalMark, markOf(column, cells));
        } else if (ClockReader clock; column.kind == Kind::Clock && column.timePattern.empty()) {
            static_cast<void>(
                std::ranges::any_of(cellsInColumn(head.probes, i), [&](Cell cell) { return clock(cell).has_value(); }));
            column.timePattern = clock.pattern();
        }
        common = common == DecimalMark::Either ? column.mark : common;
        readHead(column, cells, table.separator);
    }
    for (Column& column : table.columns) {
        column.mark = column.mark == DecimalMark::Either ? common : column.mark;
    }
    std::span<const Row> titles = all.first(table.firstRow);
    while (!given.firstRow.empty() && !titles.empty() && isRow(titles.back(), table.columns)) {
        titles = titles.first(titles.size() - 1); // samples that the user does not want
    }
    std::ranges::transform(titles, std::back_inserter(table.preamble), &Row::text);
}

} // namespace ecgait
