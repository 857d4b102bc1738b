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
        const bool isOdd = cell.starts_with('(') || cell.ends_with('-');
        signs.at(isOdd ? 0 : (cell.starts_with('-') ? 1 : 2)) += isValueCell(cell) ? 1 : 0;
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
    const bool isWideEnough = row.cells.size() > 1 || columns.size() == 1;
    return hasValue && row.number > 0 && isWideEnough && !isFromPandas ? fit : Fit::Title;
}

/// Where the ECG's table starts, if a file has several below one another and the first is another sensor's.
std::size_t sectionOfEcg(std::span<const Row> rows) {
    const auto isHeading = [](const Row& row) {
        return row.cells.size() > 1 && saysTime(row.at(0)) && std::ranges::none_of(row.cells, isValueCell);
    };
    const auto isOwn = [&](const Row& row) { return isHeading(row) && std::ranges::any_of(row.cells, namesEcg); };
    const std::size_t own = indexWhere(rows, isOwn);
    return own < rows.size() && std::ranges::any_of(rows.first(own), isHeading) ? own : 0;
}

/// The first row with no line of text just below it: titles may hold numbers too.
std::size_t firstRowOf(std::span<const Row> rows, std::span<const Column> columns) {
    constexpr std::size_t streakNeeded = 4;
    std::size_t first = rows.size();
    for (std::size_t i = sectionOfEcg(rows), streak = 0; i < rows.size() && streak < streakNeeded; ++i) {
        // Marks of a loose electrode stand for samples, in whatever words they repeat.
        const auto around = rows.subspan(std::max<std::size_t>(i, 1) - 1) | std::views::take(3);
        const bool repeats = std::ranges::count(around, rows[i].line, &Row::line) > 1;
        const bool isMark = repeats ? std::ranges::none_of(rows[i].cells, isValueCell)
                                    : std::ranges::all_of(rows[i].cells, isMissingCell);
        if (isFilled(rows[i].line) && !isMark) {
            streak = fitOf(rows[i], columns) == Fit::Sample ? streak + 1 : 0;
            first = streak == 1 ? i : first;
        }
    }
    while (first > 0 && first < rows.size() && fitOf(rows[first - 1], columns) != Fit::Title) {
        --first;
    }
    return first;
}

/// By most of the cells that leave no doubt or, unless it `mustBeSure`, of all. `Either` if there are none.
DecimalMark markOf(Column& column, const Cells& cells, bool mustBeSure) {
    const auto bare = [&column](Cell cell) { return cell.isTyped ? "" : column.bare(cell); };
    column.hasHundreds = std::ranges::any_of(cells, matches<R"(^-?\d{3,}$)">, bare);
    int votes = 0; // for the comma
    for (const std::string& cell : cells | std::views::transform(bare)) {
        const bool counts = column.kind == Kind::Number && holdsAny(cell, {".", ","}) && isNumberCell(cell);
        if (counts && !(mustBeSure && matches<R"(^[+-]?[1-9]\d?\d?\D\d{3}$)">(cell))) {
            votes += column.markShownBy(cell) == DecimalMark::Comma ? 1 : -1;
        }
    }
    return votes == 0 ? DecimalMark::Either : (votes > 0 ? DecimalMark::Comma : DecimalMark::Point);
}

void readHead(Column& column, const Cells& cells, char separator, bool isMarkSure) {
    ClockReader clock(DateOrder::Unknown, column.timePattern);
    for (const Cell cell : column.kind == Kind::Text ? Cells() : cells) {
        const std::optional<Stamp> stamp = column.kind == Kind::Clock ? clock(cell) : std::nullopt;
        const DecimalMark mark = cell.isTyped ? DecimalMark::Point : column.mark;
        column.head.push_back(stamp ? stamp->value() : numberInCell(column.bare(cell), mark).value_or(NAN));
    }
    column.hasUnclearDate = !clock.unclearDate().empty();
    column.refusesGroups = !column.holdsWholeNumbers() && column.typicalSize() < 10.0 && !column.rises();
    // As a decimal mark, a point is no surprise between commas, nor a comma between semicolons.
    const auto areAll = [&cells](char mark) {
        return std::ranges::all_of(cells, [mark](Cell cell) { return !cell.isTyped && couldBeGrouped(cell, mark); });
    };
    column.mayBeGrouped = (areAll(',') && (separator == ',' || column.mark == DecimalMark::Point)) ||
                          (areAll('.') && (separator == ';' || column.mark == DecimalMark::Comma));
    column.hasOpenMark = !isMarkSure && (areAll(',') || areAll('.'));
}

DecimalMark markNamed(std::string_view name, DecimalMark otherwise) {
    return name == "point" ? DecimalMark::Point : (name == "comma" ? DecimalMark::Comma : otherwise);
}

void takeGivenFormats(Table& table, const Head& head) {
    std::size_t widest = 0;
    std::ranges::for_each(head.rows, [&widest](const Row& row) { widest = std::max(widest, row.cells.size()); });
    for (std::string_view rest = table.options.table.columns; !trimmed(rest).empty();) {
        const Match part = match<R"(^\s*([1-9]\d{0,3})\s*=\s*(.*?)\s*$)">(cutAt(rest, ";"));
        const auto number = static_cast<std::size_t>(toNumber(part[1]).value_or(0.0));
        if (number > widest || !(secondsPer(part[2]) || matches<"(?-i)%|^(?:text|point|comma|time)$">(part[2]))) {
            throw Error(fmt::format("a column's format must be such as 1=ms, with a number up to {} and ", widest) +
                        "text, point, comma, a unit of time, time or a pattern");
        }
        const std::string& format = table.givenFormats[number - 1] = part[2];
        table.columns.resize(std::max(table.columns.size(), number));
        Column& column = table.columns[number - 1];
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
    table.firstRow = given.empty() ? firstRowOf(rows, table.columns) : indexWhere(rows, isAsked);
    if (table.firstRow >= rows.size() || table.columns.empty()) {
        const std::size_t first = indexWhere(rows, [](const Row& row) { return !trimmed(row.line).empty(); });
        const std::string start = first < rows.size() ? printable(trimmed(rows[first].line).substr(0, 80)) : "";
        throw Error(given.empty() || table.columns.empty()
                        ? "this is text without rows of numbers; it starts with \"" + start + '"'
                        : fmt::format("the first row must be one of the first {} lines", rows.size()));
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
    // A sensor whose columns end early has none in the probes.
    const std::size_t width = head.rows[std::min(table.firstRow + 50, head.rows.size() - 1)].filled().size();
    table.columns.resize(std::clamp(width, table.columns.size(), limits::mostChannels));
    std::vector<Row> samples;
    std::ranges::copy_if(head.rows | std::views::drop(table.firstRow), std::back_inserter(samples), isFilled,
                         &Row::line);
    // A column's mark is the one given, or that which it shows for sure, or another column, or the likelier one.
    const DecimalMark given = markNamed(table.options.table.decimalMark, DecimalMark::Either);
    const auto settle = [](DecimalMark& mark, DecimalMark next) { mark = mark == DecimalMark::Either ? next : mark; };
    DecimalMark common = given;
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        Column& column = table.columns[i];
        const Cells cells = cellsInColumn(samples, i);
        // A column that is empty where the kinds were judged may still hold numbers.
        if (column.kind == Kind::Text && !table.givenFormats.contains(i) && !cells.empty() &&
            std::ranges::find(cells, Kind::Text, kindOf) == cells.end()) {
            column.kind = std::ranges::max(cells | std::views::transform(kindOf)).value_or(Kind::Text);
        }
        settle(column.mark, given);
        settle(column.mark, markOf(column, cells, true));
        settle(common, column.mark);
    }
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        const Cells cells = cellsInColumn(samples, i);
        settle(table.columns[i].mark, common != DecimalMark::Either ? common : markOf(table.columns[i], cells, false));
        settle(table.columns[i].mark, table.separator == ',' ? DecimalMark::Point : DecimalMark::Either);
        readHead(table.columns[i], cells, table.separator, common != DecimalMark::Either);
        table.columns[i].mayBeGrouped &= given == DecimalMark::Either && !table.givenFormats.contains(i);
    }
}

} // namespace ecgait
