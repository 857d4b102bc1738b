#include "core/files/text/table.h"

namespace ecgait {
namespace {

constexpr std::size_t mostRowsOfSettings = 3;

bool startsWhole(const Column& column) { return !column.head.empty() && column.head[0] == std::floor(column.head[0]); }

/// Such as a row of sample counts, gains or offsets below the names.
bool startsWithoutTime(const Table& table) {
    const auto next = std::views::drop(1) | std::views::take(5);
    const auto startsOddly = [&next](const Column& column) {
        const auto isNear = [&](double value) {
            return std::abs(value - column.head[0]) <= 0.5 * std::abs(column.head[0]);
        };
        return startsWhole(column) && std::ranges::none_of(column.head | next, isNear);
    };
    const std::span<const double> times = table.clock ? table.columns[*table.clock].head : std::span<const double>();
    return times.size() > 5 && std::isnan(times[0]) && std::ranges::any_of(table.columns, startsOddly) &&
           std::ranges::none_of(times | next, [](double time) { return std::isnan(time); });
}

/// Whether its first value lies far from all that follow the first few.
bool startsFarOff(const Column& column) {
    const auto [low, high] = std::ranges::minmax(column.head | std::views::drop(mostRowsOfSettings) |
                                                 std::views::transform([usual = column.typicalSize()](double value) {
                                                     return std::isnan(value) ? usual : value;
                                                 }));
    return std::max(low - column.head[0], column.head[0] - high) > 5.0 * (high - low);
}

/// Such as the rate, the start, the channels' numbers or their lengths, written as if they were samples.
bool startsWithSettings(const Table& table) {
    constexpr std::size_t fewestRows = 500; // fewer may show no beat, and then one is far off
    bool areFarOff = true;
    bool areNumbered = table.columns.size() > 1;
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        const Column& column = table.columns[i];
        if (column.kind != Column::Kind::Number || column.head.size() < fewestRows || !startsWhole(column)) {
            return false;
        }
        const double first = table.columns[0].head[0];
        areFarOff = areFarOff && (i == table.clock || startsFarOff(column));
        areNumbered = areNumbered && first <= 1.0 && column.head[0] == first + static_cast<double>(i);
    }
    const std::vector<double>& times = table.columns[table.clock.value_or(0)].head;
    return table.clock
               ? (areFarOff || areNumbered) && (times[0] > times[1] || (times[0] == times[1] && times[2] > times[1]))
               : areFarOff || (areNumbered && std::ranges::none_of(table.columns, &Column::holdsWholeNumbers));
}

} // namespace

void dropLeadingRows(Table& table, const Head& head) {
    for (std::size_t count = 0; count < mostRowsOfSettings && isFilled(head.rows[table.firstRow].line); ++count) {
        const bool lacksTime = count == 0 && startsWithoutTime(table);
        if (!lacksTime && !startsWithSettings(table)) {
            return;
        }
        const Row& row = head.rows[table.firstRow];
        table.note("line {} {}, and was not taken as a sample: \"{}\"", row.number,
                   lacksTime ? "has no time" : "is unlike all that follow", printable(trimmed(row.line).substr(0, 60)));
        table.dropFirstRow();
    }
}

} // namespace ecgait
