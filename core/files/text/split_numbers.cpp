// With a comma as the separator too, "0,05" falls into two whole numbers. A spreadsheet may have saved them so.
#include "core/files/layouts/layouts.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace ecgait {
namespace {

bool isAllDigits(std::string_view cell) { return !cell.empty() && std::ranges::all_of(cell, isDigit); }
bool isZeroPadded(std::string_view cell) { return cell.size() > 1 && cell[0] == '0' && isDigit(cell[1]); }
bool isWholeNumber(std::string_view cell) { return !holdsAny(cell, {".", ","}) && isNumberCell(cell); }

bool hasOddDigits(const Row& row) {
    return std::ranges::adjacent_find(row.cells, [](Cell first, Cell second) {
               return isAllDigits(second) && first.size() <= 2 && isNumberCell(first) &&
                      (first == "-0" || isZeroPadded(second));
           }) != row.cells.end();
}

/// Whether the second cells are the decimals of the first. Their last digits are then noise, and neither stay nor
/// count.
bool holdsDecimals(std::span<const Row> rows, bool hasNames) {
    std::size_t pairs = 0;
    std::size_t others = 0;
    bool isTelling = false; // "05" beside an unpadded number is a fraction; "-0" may also be a rounded one
    std::size_t longest = 0;
    std::array<std::size_t, 10> steps{};
    int last = 0;
    for (const Row& row : rows) {
        const auto [whole, rest] = std::pair(row.at(0), row.at(1));
        const bool isPair =
            row.cells.size() == 2 && isWholeNumber(whole) && !isZeroPadded(whole) && !holdsAny(row.line, {", ", "\""});
        const bool hasExponent =
            whole.size() <= 2 && holds(lowered(rest), "e") && isWholeNumber(rest); // as in 1,29E-04
        if (isPair && (isAllDigits(rest) || hasExponent)) {
            ++pairs;
            isTelling = isTelling || hasExponent || isZeroPadded(rest) || (!hasNames && whole == "-0");
            longest = std::max(longest, rest.size());
            ++steps.at(static_cast<std::size_t>(10 + (rest.back() - '0') - std::exchange(last, rest.back() - '0')) %
                       10);
        } else {
            others +=
                row.cells.size() > 1 && isFilled(row.line) && !std::ranges::all_of(row.cells, isMissingCell) ? 1 : 0;
        }
    }
    const bool isNoise = pairs > 50 && 2 * std::ranges::max(steps) < pairs;
    return others <= pairs / 50 && ((isTelling && (isNoise || !hasNames)) || (longest == 1 && isNoise));
}

} // namespace

bool isOneSplitColumn(const Table& table, std::span<const Row> rows) {
    const bool hasPairsAbove = std::ranges::count_if(table.preamble, [](const std::string& line) {
                                   return isFilled(line) && holds(line, ",");
                               }) > 1;
    const bool hasTwoNames =
        table.hasNames && table.mostCells == 2 && !hasPairsAbove && !millivoltsPer(table.channels[1].label);
    if (!table.columns[0].rises() && !(hasTwoNames && namesEcg(table.channels[0].label)) &&
        holdsDecimals(rows, hasTwoNames)) {
        return true;
    }
    const bool exceedsNames = table.hasNames && table.columns.size() > table.mostCells;
    const bool hasDecimals =
        shareOf(rows, [](const Row& row) {
            return std::ranges::any_of(row.cells, [](Cell cell) { return isNumberCell(cell) && !isWholeNumber(cell); });
        }) > 0.0;
    if (!exceedsNames && (table.hasNames || hasDecimals || std::ranges::none_of(rows, hasOddDigits))) {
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
RowSource fromSplitNumbers(const Head& head, Reshaping& reshaping) {
    const auto statesMicrovolts = [](const Row& row) {
        return !millivoltsPer(row.at(0)) && !secondsPer(row.at(0)) && millivoltsPer(row.at(1)) == 1e-3;
    };
    const auto decimalsIn = [](const Row& row) {
        const bool isSplit =
            isWholeNumber(row.at(0)) && std::ranges::none_of(row.at(2), isDigit) && isAllDigits(row.at(1));
        return isSplit ? row.at(1) : Cell();
    };
    double steps = 0.0;
    for (double last = 0.0; const Row& row : head.run) {
        const double thousandths = decimalsIn(row).size() <= 3 ? toNumber(decimalsIn(row)).value_or(last) : last;
        steps += std::abs(thousandths - std::exchange(last, thousandths));
    }
    if (!reshaping.isAsked && (std::ranges::none_of(head.rows, statesMicrovolts) || head.run.size() < 50 ||
                               steps < 200.0 * static_cast<double>(head.run.size()))) {
        return {};
    }
    const bool keepsZeros =
        std::ranges::any_of(head.rows, [&](const Row& row) { return isZeroPadded(decimalsIn(row)); });
    if (!keepsZeros) {
        reshaping.notes["split"] = "a spreadsheet has cut the numbers at their decimal commas, so only whole "
                                   "microvolts were read; the file as it was exported is better";
    }
    return [=, rows = reshaping.input.rows](const RowSink& sink) {
        rows([&](const Row& row) {
            const std::string text = row.text();
            const std::string number =
                fmt::format("{}.{}0", withPlainDigits(row.at(0)), keepsZeros ? std::string_view(decimalsIn(row)) : "");
            const std::string_view title = statesMicrovolts(row)
                                               ? "Unit: µV"
                                               : std::string_view(text).substr(0, text.find_last_not_of(",;\t") + 1);
            sink(isWholeNumber(row.at(0)) ? Row{{Cell(number, true)}, {}, row.number, row.isUnfinished}
                                          : Row{{title}, title, row.number});
        });
    };
}

} // namespace ecgait
