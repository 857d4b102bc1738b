#include "core/files/text/table.h"

#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

/// Such as a row of sample counts, gains or offsets below the names.
bool startsWithoutTime(const Table& table) {
    static constexpr std::size_t rowsLookedAt = 5;
    const std::span<const double> times = table.clock ? table.columns[*table.clock].head : std::span<const double>();
    const auto startsOddly = [](const Column& column) {
        const std::span rest = std::span(column.head).subspan(std::min<std::size_t>(column.head.size(), 1));
        return !rest.empty() && column.head[0] == std::floor(column.head[0]) &&
               std::ranges::none_of(rest.first(std::min(rest.size(), rowsLookedAt)), [&](double value) {
                   return std::abs(value - column.head[0]) <= 0.5 * std::abs(column.head[0]);
               });
    };
    return times.size() > rowsLookedAt && std::isnan(times[0]) && std::ranges::any_of(table.columns, startsOddly) &&
           std::ranges::none_of(times.subspan(1, rowsLookedAt), [](double time) { return std::isnan(time); });
}

constexpr std::size_t mostRowsOfSettings = 3;

/// Whether its first value is a whole number far from all that follow the first few.
bool startsFarOff(const Column& column) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const double value : std::span(column.head).subspan(mostRowsOfSettings)) {
        low = std::fmin(low, value);
        high = std::fmax(high, value);
    }
    const double first = column.head[0];
    return first == std::floor(first) && std::max(low - first, first - high) > 5.0 * (high - low);
}

/// Such as the rate, the start, the channels' numbers or their lengths, written as if they were samples.
bool startsWithSettings(const Table& table) {
    constexpr std::size_t fewestRows = 500; // fewer may show no beat, and then one is far off
    bool allAreFarOff = true;
    bool areNumbered = table.columns.size() > 1;
    bool areWhole = true;
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        const Column& column = table.columns[i];
        if (column.kind != Column::Kind::Number || column.head.size() < fewestRows) {
            return false;
        }
        allAreFarOff = allAreFarOff && (i == table.clock || startsFarOff(column));
        areNumbered = areNumbered && table.columns[0].head[0] <= 1.0 &&
                      column.head[0] == table.columns[0].head[0] + static_cast<double>(i);
        areWhole = areWhole && column.head[0] == std::floor(column.head[0]);
    }
    if (!table.clock) {
        return allAreFarOff ||
               (areNumbered && areWhole && std::ranges::none_of(table.columns, &Column::holdsWholeNumbers));
    }
    const std::vector<double>& times = table.columns[*table.clock].head;
    return areWhole && (times[0] > times[1] || (times[0] == times[1] && times[2] > times[1])) &&
           (allAreFarOff || areNumbered);
}

} // namespace

void dropLeadingRows(Table& table, const Head& head) {
    const auto drop = [&](std::string_view reason) {
        table.notes.push_back(fmt::format("line {} {}, and was not taken as a sample: \"{}\"",
                                          head.rows[table.firstRow].number, reason,
                                          printable(trimmed(head.rows[table.firstRow].line).substr(0, 60))));
        table.dropFirstRow();
    };
    if (startsWithoutTime(table)) {
        drop("has no time");
    }
    for (std::size_t row = 0;
         row < mostRowsOfSettings && isFilled(head.rows[table.firstRow].line) && startsWithSettings(table); ++row) {
        drop("is unlike all that follow");
    }
}

} // namespace ecgait
