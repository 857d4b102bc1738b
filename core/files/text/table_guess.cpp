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
        const bool isTried = !head->probes.empty() && (asked.empty() || table.isAsked);
        if (RowSource rows = isTried ? apply(*head, table) : nullptr) {
            head = std::make_unique<Head>(table.rows = std::move(rows));
            names.emplace_back(name);
        }
    }
    table.description.layout = names.empty() ? "plain" : fmt::to_string(fmt::join(names, "+"));
    if (!asked.empty() && asked != table.description.layout) {
        throw Error(fmt::format("its rows do not have the layout \"{}\"", printable(asked)));
    }
    return head;
}

void takeGivenClock(Table& table) {
    for (const auto& [index, format] : table.givenFormats) {
        const bool isTime = format != "text" && format != "point" && format != "comma";
        bool& isSignal = table.channels[index].isSignal;
        isSignal = !isTime && format != "text" && (isSignal || table.clock == index);
        if (isTime || table.clock == index) {
            table.secondsPerTick = format == "time" && table.clock == index ? table.secondsPerTick : secondsPer(format);
            table.clock = isTime ? std::optional(index) : std::nullopt;
            table.counterWrap = format == "time" ? table.counterWrap : 0.0;
            table.countsPairs = table.countsPairs && table.counterWrap > 0.0;
        }
    }
}

std::string formatOfColumn(const Table& table, std::size_t index) {
    const Column& column = table.columns[index];
    if (index == table.clock) {
        const std::string unit = secondsPer(table.channels[index].unit) ? table.channels[index].unit : "time";
        return !column.timePattern.empty() && !column.hasUnclearDate ? column.timePattern : unit;
    }
    return column.kind != Column::Kind::Number ? "text" : (column.mark == DecimalMark::Comma ? "comma" : "point");
}

} // namespace

void showTable(Table& table) {
    TableFormat& format = table.shown.format = table.description;
    format.decimalMark = std::ranges::count(table.columns, DecimalMark::Comma, &Column::mark) > 0 ? "comma" : "point";
    table.shown.names.clear();
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        format.columns += fmt::format("{}{}={}", i > 0 ? ";" : "", i + 1, formatOfColumn(table, i));
        table.shown.names.push_back(table.channels[i].label);
    }
    if (table.options.onTable) {
        table.options.onTable(table.shown);
    }
}

void guessTable(Table& table) {
    const Table before = table;
    const TableFormat& given = before.options.table;
    const std::unique_ptr<Head> head = applyLayouts(table);
    const std::size_t notesOfLayouts = table.notes.size();
    surveyColumns(table, *head);
    labelColumns(table, std::span(head->rows).first(table.preamble.size()));
    findClock(table);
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
    std::string_view maker;
    for (const auto fillIn : dialects) {
        maker = maker.empty() ? fillIn(table) : maker;
    }
    table.format = maker.empty() ? table.format : maker;
    if (matches<"biopac|lepu|openbci|opensignals">(maker)) { // their titles are no surprise
        table.notes.resize(notesOfLayouts);
    }
    table.firstRow = given.firstRow.empty() ? table.firstRow : firstRow;
    takeGivenClock(table);
    table.dateOrder = table.options.dateOrder == DateOrder::Unknown ? table.dateOrder : table.options.dateOrder;
    const auto rows = std::span(head->rows).subspan(std::min(table.firstRow, head->rows.size() - 1));
    const auto shareStamp = [clock = table.clock.value_or(0)](const Row& one, const Row& next) {
        return one.number != next.number && one.at(clock) == next.at(clock);
    };
    table.holdsPackets = std::ranges::adjacent_find(rows, shareStamp) == rows.end();
    table.description.firstRow = std::to_string(rows[0].number);
    for (const Row& row : rows | std::views::take(8)) {
        std::ranges::transform(row.filled(), std::back_inserter(table.shown.firstRows.emplace_back()), printable);
    }
    showTable(table);
}

} // namespace ecgait
