// With a comma as the separator too, "0,05" falls into two whole numbers. A spreadsheet may have saved them so.
#include "core/files/layouts/layouts.h"

namespace ecgait {
namespace {

/// Whether the second cells are the first's decimals. Their last digits are then noise, and neither stay nor count.
bool holdsDecimals(std::span<const Row> rows, bool hasNames) {
    std::size_t pairs = 0;
    std::size_t others = 0;
    bool isTelling = false; // "05" beside an unpadded number is a fraction; "-0" may also be a rounded one
    bool haveOneDigit = true;
    std::array<std::size_t, 10> steps{};
    for (char last = '0'; const Row& row : rows) {
        if (const Match pair = match<R"(^\s*(?|([-+]?(?:0|[1-9]\d*)),(\d+)|(-?\d),(\d+e[-+]?\d+))\s*$)">(row.line)) {
            ++pairs;
            isTelling = isTelling || matches<R"(^0\d|e)">(pair[2]) || (!hasNames && pair[1] == "-0");
            haveOneDigit = haveOneDigit && pair[2].size() == 1;
            ++steps.at(static_cast<std::size_t>(10 + pair[2].back() - std::exchange(last, pair[2].back())) % 10);
        } else if (row.cells.size() > 1 && isFilled(row.line) && !std::ranges::all_of(row.cells, isMissingCell) &&
                   ++others > rows.size() / 50) {
            return false;
        }
    }
    const bool isNoise = pairs > 50 && 2 * std::ranges::max(steps) < pairs;
    return others <= pairs / 50 && ((isTelling && (isNoise || !hasNames)) || (haveOneDigit && isNoise));
}

} // namespace

bool isOneSplitColumn(const Table& table, std::span<const Row> rows) {
    const auto isPair = [](const std::string& line) { return isFilled(line) && holds(line, ","); };
    const bool hasTwo = table.hasNames && table.mostCells == 2 && !millivoltsPer(table.channels[1].label);
    const bool isNamed = hasTwo && std::ranges::count_if(table.preamble, isPair) < 2;
    if (!table.columns[0].rises() && !(isNamed && namesEcg(table.channels[0].label)) && holdsDecimals(rows, isNamed)) {
        return true;
    }
    const bool exceedsNames = table.hasNames && table.columns.size() > table.mostCells;
    const auto cells = rows | std::views::transform(&Row::cells) | std::views::join;
    const bool hasDecimals = std::ranges::any_of(cells, matches<R"(^[-+]?[\d.,' ]*[.,]\d+(?:e[-+]?\d+)?$)">);
    const auto hasOddDigits = matches<R"((?:^|,)[" ]*(?:-0[" ]*,[" ]*|(?:-?\d|\d\d)[" ]*,[" ]*0)\d+[" ]*(?:,|$))">;
    if (!exceedsNames && (table.hasNames || hasDecimals || std::ranges::none_of(rows, hasOddDigits, &Row::line))) {
        return false;
    }
    if (table.columns.size() > 2 || table.columns[0].kind != Column::Kind::Number || hasDecimals) {
        throw Error(fmt::format("the rows from line {} on have {} cells{}, so commas seem to mark both decimals and "
                                "columns; save the file with semicolons or with decimal points",
                                rows[0].number, table.columns.size(),
                                exceedsNames ? fmt::format(" under {} names", table.mostCells) : ""));
    }
    return true;
}

// An Apple Watch's microvolts. Their thousandths are noise, which no second channel is.
RowSource fromSplitNumbers(const Head& head, Table& table) {
    const auto statesMicrovolts = [](const Row& row) {
        return std::ranges::none_of(row.at(1), isDigit) && millivoltsPer(row.at(1)) == 1e-3 && !isUnit(row.at(0));
    };
    const auto isWhole = [](const Row& row) { return !holdsAny(row.at(0), {".", ","}) && isNumberCell(row.at(0)); };
    const auto decimalsIn = [isWhole](const Row& row) {
        return isWhole(row) && std::ranges::none_of(row.at(2), isDigit) ? match<R"(^\d+$)">(row.at(1))[0] : "";
    };
    double steps = 0.0;
    for (double last = 0.0; const Row& row : head.run) {
        const double thousandths = decimalsIn(row).size() <= 3 ? toNumber(decimalsIn(row)).value_or(last) : last;
        steps += std::abs(thousandths - std::exchange(last, thousandths)) / static_cast<double>(head.run.size());
    }
    const bool isSplit = head.run.size() >= 50 && steps >= 200.0 && std::ranges::any_of(head.rows, statesMicrovolts);
    if (!isSplit && !table.isAsked) {
        return {};
    }
    const bool keepsZeros = std::ranges::any_of(head.rows, matches<R"(^0\d)">, decimalsIn);
    pushIf(table.notes, !keepsZeros,
           "a spreadsheet has cut the numbers at their decimal commas, so only whole microvolts were read; the file as "
           "it was exported is better");
    return [=, rows = table.rows](const RowSink& sink) {
        rows([&](const Row& row) {
            const std::string number =
                fmt::format("{}.{}0", withPlainDigits(row.at(0)), keepsZeros ? decimalsIn(row) : "");
            const std::string title = statesMicrovolts(row) ? "Unit: µV" : row.text();
            sink(isWhole(row) ? Row{{Cell(number, true)}, {}, row.number, row.isUnfinished}
                              : Row{{match<R"(^(?:.*[^,;\t])?)">(title)[0]}, title, row.number});
        });
    };
}

} // namespace ecgait
