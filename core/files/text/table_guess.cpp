#include "core/files/dialects/dialects.h"
#include "core/files/layouts/layouts.h"

namespace ecgait {
namespace {

/// Returns the head of the rows that come of them.
std::unique_ptr<Head> applyLayouts(Table& table) {
    const std::string asked = table.options.table.layout;
    auto head = std::make_unique<Head>(table.rows);
    std::vector<std::string_view> names;
    for (const auto& [name, apply] : layouts) {
        table.isAsked = holds(asked, name);
        if (RowSource rows =
                !head->probes.empty() && (asked.empty() || table.isAsked) ? apply(*head, table) : nullptr) {
            head = std::make_unique<Head>(table.rows = std::move(rows));
            names.push_back(name);
        }
    }
    table.description.layout = names.empty() ? "plain" : fmt::to_string(fmt::join(names, "+"));
    if (!asked.empty() && asked != table.description.layout) {
        throw Error(fmt::format("its rows do not have the layout \"{}\"", printable(asked)));
    }
    return head;
}

void takeGivenClock(Table& table) {
    for (const auto& [index, format] : givenFormats(table)) {
        const bool isTime = format != "text" && format != "point" && format != "comma";
        table.channels[index].isSignal = !isTime && format != "text";
        if (isTime || table.clock == index) {
            table.clock = isTime ? std::optional(index) : std::nullopt;
            table.secondsPerTick = format == "time" ? table.secondsPerTick : secondsPer(format);
            table.counterWrap = format == "time" ? table.counterWrap : 0.0;
            table.countsPairs = table.countsPairs && table.counterWrap > 0.0;
        }
    }
}

std::string formatOfColumn(const Table& table, std::size_t index) {
    const Column& column = table.columns[index];
    if (index == table.clock) {
        const std::string& unit = table.channels[index].unit;
        return !column.timePattern.empty() ? column.timePattern : (secondsPer(unit) ? unit : "time");
    }
    return column.kind != Column::Kind::Number ? "text" : (column.mark == DecimalMark::Comma ? "comma" : "point");
}

TableDescription descriptionOf(const Table& table, const Head& head) {
    TableDescription found{table.description};
    const auto rows = std::span(head.rows).subspan(std::min(table.firstRow, head.rows.size() - 1));
    found.format.decimalMark =
        std::ranges::count(table.columns, DecimalMark::Comma, &Column::mark) > 0 ? "comma" : "point";
    found.format.firstRow = std::to_string(rows[0].number);
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        found.format.columns += fmt::format("{}{}={}", i > 0 ? ";" : "", i + 1, formatOfColumn(table, i));
        found.names.push_back(table.channels[i].label);
    }
    for (const Row& row : rows | std::views::take(8)) {
        std::ranges::transform(row.filled(), std::back_inserter(found.firstRows.emplace_back()), printable);
    }
    return found;
}

} // namespace

std::map<std::size_t, std::string> givenFormats(const Table& table) {
    std::map<std::size_t, std::string> formats;
    for (std::string_view rest = table.options.table.columns; !trimmed(rest).empty();) {
        const Match part = match<R"(^\s*([1-9]\d{0,3})\s*=\s*(.*?)\s*$)">(cutAt(rest, ";"));
        const auto number = static_cast<std::size_t>(toNumber(part[1]).value_or(0.0));
        if (number > table.columns.size() ||
            !(secondsPer(part[2]) || matches<"(?-i)%|^(?:text|point|comma|time)$">(part[2]))) {
            throw Error(fmt::format("a column's format must be such as 1=ms, with a number up to {} and text, point, "
                                    "comma, a unit of time, time or a pattern",
                                    table.columns.size()));
        }
        formats[number - 1] = part[2];
    }
    return formats;
}

void guessTable(Table& table) {
    const Table before = table;
    const TableFormat& given = before.options.table;
    const std::unique_ptr<Head> head = applyLayouts(table);
    surveyColumns(table, *head);
    labelColumns(table, std::span(head->rows).first(table.preamble.size()));
    readStatements(table, *head);
    if (table.separator == ',' && table.file != nullptr && given.separator.empty() &&
        isOneSplitColumn(table, std::span(head->rows).subspan(table.firstRow))) {
        table = before; // its commas are no separators, so the guess starts afresh
        table.options.table.separator = "none";
        static_cast<TableInput&>(table) = rowsOfText(*before.file, table.options.table);
        guessTable(table);
        return;
    }
    const std::size_t firstRow = table.firstRow;
    if (given.firstRow.empty()) {
        dropLeadingRows(table, *head);
    }
    static_cast<void>(std::ranges::any_of(dialects, [&](auto fillIn) { return fillIn(table); }));
    table.firstRow = given.firstRow.empty() ? table.firstRow : firstRow;
    takeGivenClock(table);
    table.dateOrder = table.options.dateOrder == DateOrder::Unknown ? table.dateOrder : table.options.dateOrder;
    if (table.options.onTable) {
        table.options.onTable(descriptionOf(table, *head));
    }
}

} // namespace ecgait
