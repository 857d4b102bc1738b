#include "core/files/dialects/dialects.h"
#include "core/files/layouts/layouts.h"
#include "core/signal/text.h"

#include <fmt/format.h>

namespace ecgait {
namespace {

/// Returns the head of the rows that come of them.
std::unique_ptr<Head> applyLayouts(Reshaping& reshaping) {
    const std::string asked = reshaping.options.table.layout;
    auto head = std::make_unique<Head>(reshaping.input.rows);
    std::vector<std::string_view> names;
    for (const auto& [name, apply] : layouts) {
        reshaping.isAsked = holds(asked, name);
        if (RowSource rows =
                !head->probes.empty() && (asked.empty() || reshaping.isAsked) ? apply(*head, reshaping) : RowSource()) {
            head = std::make_unique<Head>(reshaping.input.rows = std::move(rows));
            names.push_back(name);
        }
    }
    reshaping.input.description.layout = names.empty() ? "plain" : fmt::to_string(fmt::join(names, "+"));
    if (!asked.empty() && asked != reshaping.input.description.layout) {
        throw Error(fmt::format("its rows do not have the layout \"{}\"", printable(asked)));
    }
    return head;
}

void takeGivenClock(Table& table, std::string_view given) {
    for (const auto& [index, format] : formatsOfColumns(given, table.columns.size())) {
        const bool isTime = format != "text" && format != "point" && format != "comma";
        table.channels[index].isSignal = !isTime && format != "text";
        if (isTime || table.clock == index) {
            table.clock = isTime ? std::optional(index) : std::nullopt;
            table.secondsPerTick = secondsPer(format);
            table.counterWrap = format == "time" ? table.counterWrap : 0.0;
            table.countsPairs = table.countsPairs && table.counterWrap > 0.0;
        }
    }
}

TableDescription descriptionOf(const Table& table, const Head& head) {
    TableDescription found{table.description};
    const auto rows = std::span(head.rows).subspan(std::min(table.firstRow, head.rows.size() - 1));
    const bool hasCommas = std::ranges::count(table.columns, DecimalMark::Comma, &Column::mark) > 0;
    found.format.decimalMark = hasCommas ? "comma" : "point";
    found.format.firstRow = std::to_string(rows[0].number);
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        const Column& column = table.columns[i];
        std::string format =
            column.kind == Column::Kind::Text ? "text" : (column.mark == DecimalMark::Comma ? "comma" : "point");
        if (i == table.clock) {
            format = column.kind == Column::Kind::Clock
                         ? column.timePattern
                         : (secondsPer(table.channels[i].unit) ? table.channels[i].unit : "time");
        }
        found.format.columns += fmt::format("{}{}={}", i > 0 ? ";" : "", i + 1,
                                            column.kind == Column::Kind::Clock && i != table.clock ? "text" : format);
        found.names.push_back(table.channels[i].label);
    }
    for (const Row& row : rows.first(std::min<std::size_t>(rows.size(), 8))) {
        std::ranges::transform(row.filled(), std::back_inserter(found.firstRows.emplace_back()), printable);
    }
    return found;
}

} // namespace

std::optional<Table> guessTable(Reshaping& reshaping) {
    const TableFormat given = reshaping.options.table;
    const std::unique_ptr<Head> head = applyLayouts(reshaping);
    Table table;
    static_cast<TableInput&>(table) = reshaping.input;
    surveyColumns(table, *head, given);
    labelColumns(table, std::span(head->rows).first(table.preamble.size()));
    readStatements(table, *head);
    if (!reshaping.options.ecgUnit) {
        readGain(table);
    }
    if (table.separator == ',' && table.file != nullptr && given.separator.empty() &&
        isOneSplitColumn(table, std::span(head->rows).subspan(table.firstRow))) {
        return std::nullopt;
    }
    if (given.firstRow.empty()) {
        dropLeadingRows(table, *head);
    }
    const std::size_t firstRow = table.firstRow;
    applyDialects(table);
    table.firstRow = given.firstRow.empty() ? table.firstRow : firstRow;
    takeGivenClock(table, given.columns);
    table.dateOrder = reshaping.options.dateOrder == DateOrder::Unknown ? table.dateOrder : reshaping.options.dateOrder;
    table.markers = reshaping.markers.empty() ? table.markers : table.find(reshaping.markers);
    if (reshaping.options.onTable) {
        reshaping.options.onTable(descriptionOf(table, *head));
    }
    return table;
}

} // namespace ecgait
