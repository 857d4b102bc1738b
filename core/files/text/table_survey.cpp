// Where a table's rows start, and how each column is written.
#include "core/files/text/table.h"

namespace ecgait {
namespace {

using Kind = Column::Kind;

Cells cellsInColumn(std::span<const Row> rows, std::size_t index) {
    Cells cells(rows.size());
    std::ranges::transform(rows, cells.begin(), [index](const Row& row) { return row.at(index); });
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
        signs.at(cell.starts_with('(') || cell.ends_with('-') ? 0 : (cell.starts_with('-') ? 1 : 2)) +=
            isValueCell(cell) ? 1 : 0;
    }
    column.unitBeside = changes > cells.size() / 4 + 2 ? unitAfterNumber(withUnit) : "";
    // Tuples and remarks are in brackets too, but in all rows or in a few, and they leave the minus as it is.
    column.hasOddNegatives = signs[1] == 0 && std::min(signs[0], signs[2]) > 3 + cells.size() / 25;
    std::array<std::size_t, 3> votes{};
    for (const std::string_view cell : cells) {
        const std::optional<Kind> kind = kindOf(column.bare(cell));
        votes.at(static_cast<std::size_t>(kind.value_or(Kind::Text))) += kind ? 1 : 0;
    }
    column.kind = static_cast<Kind>(std::ranges::max_element(votes) - votes.begin());
    return column;
}

enum class Fit : std::uint8_t { Title, Spoilt, Sample };

/// A row is spoilt if it has numbers, and others that are such as "#VALUE!" or "ca. 3".
Fit fitOf(const Row& row, std::span<const Column> columns) {
    bool hasValue = false;
    Fit fit = Fit::Sample;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const std::string cell = columns[i].kind == Kind::Text ? "" : columns[i].bare(row.at(i));
        const std::optional<Kind> kind = kindOf(cell);
        const bool isSpoilt = row.cells.size() >= columns.size() && matches<R"(\d|inf|^[#\x80-\xFF])">(cell);
        hasValue = hasValue || kind == columns[i].kind;
        fit = kind && kind != columns[i].kind ? std::min(fit, isSpoilt ? Fit::Spoilt : Fit::Title) : fit;
    }
    const bool isFromPandas = matches<"^,0(?:$|,1)">(row.line); // which names its columns by their numbers
    return hasValue && row.number > 0 && (row.cells.size() > 1 || columns.size() == 1) && !isFromPandas ? fit
                                                                                                        : Fit::Title;
}

/// Where the ECG's table starts, if a file has several below one another and the first is another sensor's.
std::size_t sectionOfEcg(std::span<const Row> rows) {
    const auto isHeading = [](const Row& row) {
        return row.cells.size() > 1 && std::ranges::count(row.cells, Kind::Text, kindOf) == std::ssize(row.cells) &&
               saysTime(row.at(0));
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
        if (isFilled(rows[i].line) && !rows[i].isMark && !std::ranges::all_of(rows[i].cells, isMissingCell)) {
            streak = fitOf(rows[i], columns) == Fit::Sample ? streak + 1 : 0;
            first = streak == 1 ? i : first;
        }
    }
    while (first > 0 && first < rows.size() && fitOf(rows[first - 1], columns) != Fit::Title) {
        --first;
    }
    return first;
}

/// `Either` if no cell has a mark.
DecimalMark markOf(const Column& column, const Cells& cells) {
    const bool hasHundreds =
        std::ranges::any_of(cells, [&](Cell cell) { return matches<R"(^-?\d{3,}$)">(column.bare(cell)); });
    std::array<std::size_t, 2> votes{}; // for the point and for the comma
    DecimalMark ifGrouped = DecimalMark::Either;
    for (const Cell written : cells) {
        const std::string cell = written.isTyped ? "" : column.bare(written);
        const std::size_t last = cell.find_last_of(".,");
        if (last != std::string::npos && couldBeGrouped(cell, cell[last]) &&
            (hasHundreds || cell.find(cell[last]) != last)) {
            ifGrouped = cell[last] == ',' ? DecimalMark::Point : DecimalMark::Comma;
        } else if (last != std::string::npos && isNumberCell(cell)) {
            ++votes.at(cell[last] == ',' ? 1 : 0);
        }
    }
    return votes[0] + votes[1] == 0 ? ifGrouped : (votes[1] > votes[0] ? DecimalMark::Comma : DecimalMark::Point);
}

void readHead(Column& column, const Cells& cells, char separator) {
    ClockReader clock(DateOrder::Unknown, column.timePattern);
    for (const Cell cell : column.kind == Kind::Text ? Cells() : cells) {
        const std::optional<Stamp> stamp = column.kind == Kind::Clock ? clock(cell) : std::nullopt;
        const DecimalMark mark = cell.isTyped ? DecimalMark::Point : column.mark;
        column.head.push_back(stamp ? stamp->value() : numberInCell(column.bare(cell), mark).value_or(NAN));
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

void takeGivenFormats(Table& table, const Head& head) {
    for (const auto& [index, format] : givenFormats(table)) {
        Column& column = table.columns[index];
        const bool isClock = holds(format, "%") || (format == "time" && column.kind == Kind::Clock);
        column.kind = isClock ? Kind::Clock : (format == "text" ? Kind::Text : Kind::Number);
        column.mark = markNamed(format, column.mark);
        column.timePattern = holds(format, "%") ? replaced(replaced(format, ".%f", ""), ",%f", "") : "";
        table.dateOrder = holdsAny(format, {"%d/%m", "%d-%m"}) ? DateOrder::DayFirst : table.dateOrder;
    }
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        Column& column = table.columns[i];
        ClockReader clock(DateOrder::Unknown, column.timePattern);
        if (column.kind == Kind::Clock &&
            head.shareOfProbes([&](const Row& row) { return clock(row.at(i)).has_value(); }) == 0.0) {
            throw Error(fmt::format("the pattern \"{}\" fits no cell of column {}; a time needs colons",
                                    printable(column.timePattern), i + 1));
        }
        column.timePattern = clock.pattern();
    }
}

void findFirstRow(Table& table, std::span<const Row> rows) {
    const std::string& given = table.options.table.firstRow;
    const double asked = toNumber(given).value_or(0.0);
    const auto isAsked = [asked](const Row& row) { return asked >= 1.0 && static_cast<double>(row.number) >= asked; };
    table.firstRow = given.empty() ? firstRowOf(rows, table.columns)
                                   : static_cast<std::size_t>(std::ranges::find_if(rows, isAsked) - rows.begin());
    if (table.firstRow >= rows.size()) {
        const auto first = std::ranges::find_if(rows, [](const Row& row) { return !trimmed(row.line).empty(); });
        throw Error(!given.empty()        ? fmt::format("the first row must be one of the first {} lines", rows.size())
                    : first == rows.end() ? "the file holds only blanks"
                                          : fmt::format("this is text without rows of numbers; it starts with \"{}\"",
                                                        printable(trimmed(first->line).substr(0, 80))));
    }
    std::span<const Row> titles = rows.first(table.firstRow);
    while (!given.empty() && !titles.empty() && fitOf(titles.back(), table.columns) == Fit::Sample) {
        titles = titles.first(titles.size() - 1); // samples that the user does not want
    }
    std::ranges::transform(titles, std::back_inserter(table.preamble), &Row::text);
}

} // namespace

void surveyColumns(Table& table, const Head& head) {
    for (const Row& row : head.probes) {
        if (row.cells.size() > limits::mostChannels) {
            throw Error(fmt::format("the table has {} columns, and the limit is {}; it needs one row for each sample",
                                    row.cells.size(), limits::mostChannels));
        }
        const auto end = std::find_if_not(row.cells.rbegin(), row.cells.rend(), isMissingCell).base();
        while (std::ssize(table.columns) < end - row.cells.begin()) {
            table.columns.push_back(outlineOf(cellsInColumn(head.probes, table.columns.size())));
        }
    }
    takeGivenFormats(table, head);
    findFirstRow(table, head.rows);
    std::vector<Row> samples;
    std::ranges::copy_if(head.rows | std::views::drop(table.firstRow), std::back_inserter(samples), isFilled,
                         &Row::line);
    const std::string& given = table.options.table.decimalMark;
    DecimalMark common = markNamed(given, table.separator == ',' ? DecimalMark::Point : DecimalMark::Either);
    for (std::size_t i = 0; Column & column : table.columns) {
        const Cells cells = cellsInColumn(samples, i);
        // A column that is empty where the kinds were judged may still hold numbers.
        if (const auto filled = std::ranges::find_if_not(cells, isMissingCell);
            !givenFormats(table).contains(i++) && column.kind == Kind::Text && filled != cells.end() &&
            std::ranges::find(cells, Kind::Text, kindOf) == cells.end()) {
            column.kind = kindOf(*filled).value_or(Kind::Text);
        }
        const bool isOpen = column.kind == Kind::Number && column.mark == DecimalMark::Either;
        column.mark = isOpen ? markNamed(given, markOf(column, cells)) : column.mark;
        common = common == DecimalMark::Either ? column.mark : common;
        readHead(column, cells, table.separator);
    }
    for (Column& column : table.columns) {
        column.mark = column.mark == DecimalMark::Either ? common : column.mark;
    }
}

} // namespace ecgait
