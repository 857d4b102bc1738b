// Rows of numbers that are no samples, or are out of order.
#include "core/files/text/table_rows.h"
#include "core/signal/statistics.h"

namespace ecgait {
namespace {

constexpr std::size_t mostRowsOfSettings = 3;

bool startsWhole(const Column& column) { return !column.head.empty() && column.head[0] == std::floor(column.head[0]); }

/// Such as a row of sample counts, gains or offsets below the names.
bool startsWithoutTime(const Table& table) {
    const auto next = std::views::drop(1) | std::views::take(5);
    const auto startsOddly = [&next](const Column& column) {
        const auto isNear = [&](double value) {
            return 2 * std::abs(value - column.head[0]) <= std::abs(column.head[0]);
        };
        return startsWhole(column) && std::ranges::none_of(column.head | next, isNear);
    };
    const std::span<const double> times = table.clock ? table.columns[*table.clock].head : std::span<const double>();
    const bool lacksFirst = times.size() > 5 && isNan(times[0]) && std::ranges::none_of(times | next, isNan);
    return lacksFirst && std::ranges::any_of(table.columns, startsOddly);
}

/// Whether its first value lies far from all that follow the first few.
bool startsFarOff(const Column& column) {
    std::vector<double> rest(column.head.begin() + mostRowsOfSettings, column.head.end());
    std::ranges::replace_if(rest, isNan, column.typicalSize());
    const auto [low, high] = std::ranges::minmax(rest);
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
    const bool goBack = times[0] > times[1] || (times[0] == times[1] && times[2] > times[1]);
    const bool haveDecimals = std::ranges::none_of(table.columns, &Column::holdsWholeNumbers);
    return table.clock ? goBack && (areFarOff || areNumbered) : areFarOff || (areNumbered && haveDecimals);
}

/// Returns how many it has left out. The signals beyond `signalCount` stay as they are.
template <typename Test>
std::size_t keepRows(TableRows& rows, Test test, bool isReversed = false,
                     std::size_t signalCount = limits::mostChannels) {
    std::vector<std::size_t> kept;
    std::ranges::copy_if(std::views::iota(std::size_t{0}, rows.count), std::back_inserter(kept), test);
    if (kept.size() == rows.count && !isReversed) {
        return 0;
    }
    std::reverse(kept.begin(), isReversed ? kept.end() : kept.begin());
    const auto pick = [&]<typename Value>(std::vector<Value>& values) {
        const std::vector<Value> all = std::exchange(values, {});
        const std::size_t width = all.size() / rows.count;
        for (const std::size_t row : kept) {
            std::ranges::copy(std::span(all).subspan(row * width, width), std::back_inserter(values));
        }
    };
    pick(rows.stamps);
    std::ranges::for_each(rows.signals | std::views::take(signalCount), pick, &SampleBlock::values);
    const auto move = [&](std::size_t& row) {
        const auto place = static_cast<std::size_t>(std::lower_bound(kept.begin(), kept.end() - 1, row) - kept.begin());
        row = isReversed ? rows.count - 1 - row : place;
    };
    rows.blockStarts.resize(isReversed ? 0 : rows.blockStarts.size());
    std::ranges::for_each(rows.blockStarts | std::views::keys, move);
    std::ranges::for_each(rows.markers | std::views::keys, move);
    std::ranges::sort(rows.markers);
    return std::exchange(rows.count, kept.size()) - kept.size();
}

/// Some programs say in the first or the last row how many others there are.
void dropCountOfRows(TableRows& rows, Table& table) {
    const std::span<const float> ecg = rows.signals[0].values;
    const Column& column = table.columns[*table.known.ecg];
    const auto count = static_cast<float>(static_cast<double>(rows.count - 1) * column.gain + column.bias);
    const auto isNear = [count](float value) { return std::abs(value - count) < 0.2F * count; };
    const bool isFirst = ecg.front() == count && std::ranges::count_if(ecg.first(100), isNear) == 1;
    if (isFirst || (ecg.back() == count && std::ranges::count_if(ecg.last(100), isNear) == 1)) {
        keepRows(rows, [odd = isFirst ? 0 : rows.count - 1](std::size_t row) { return row != odd; });
        table.note("the {} row counts the {} others, and is no sample", isFirst ? "first" : "last", rows.count);
    }
}

/// A Ganglion gives both samples of a packet its number, and adds 100 while its accelerometer is off. With its older
/// firmware a packet 0 of one sample starts each turn.
void numberSamplesOfPairs(TableRows& rows, double wrap) {
    const std::vector<double> packets = rows.stamps;
    const double lone = wrap - 200.0;
    for (std::size_t row = 0; row < packets.size() && packets.size() > 1; ++row) {
        const double packet = packets[row] + rows.origin.value();
        const bool isSecond = row > 0 ? packets[row - 1] == packets[row] : packets[1] != packets[0];
        rows.stamps[row] = packet < lone ? 0.0 : 2.0 * std::fmod(packet - lone, 100.0) + lone + (isSecond ? 1.0 : 0.0);
    }
}

void dropStrayRows(TableRows& rows, Table& table) {
    const auto fits = [&, wrap = table.counterWrap](std::size_t row) {
        const bool isInside = row > 0 && row + 1 < rows.count;
        return !isInside || std::fmod(rows.stamps[row + 1] - rows.stamps[row - 1] + wrap, wrap) != 1.0;
    };
    const std::size_t strays = keepRows(rows, fits);
    table.noteCount("{} rows stand between samples whose numbers follow each other, and were left out", strays);
}

} // namespace

void dropLeadingRows(Table& table, const Head& head) {
    for (std::size_t count = 0; count <= mostRowsOfSettings && isFilled(head.rows[table.firstRow].line); ++count) {
        const Row& row = head.rows[table.firstRow];
        if (count == 0 ? startsWithoutTime(table) : startsWithSettings(table)) {
            table.note("line {} {}, and was not taken as a sample: \"{}\"", row.number,
                       count == 0 ? "has no time" : "is unlike all that follow", printable(row.line.substr(0, 60)));
            table.dropFirstRow();
        }
    }
}

void tidyRows(TableRows& rows, Table& table) {
    // Rows that share a time may be in either order.
    const bool neverRise = table.clock && std::ranges::adjacent_find(rows.stamps, std::less()) == rows.stamps.end();
    const Column times{.head = neverRise ? rows.stamps : std::vector<double>()};
    if (!table.clock && table.known.ecg && rows.count >= 100) {
        dropCountOfRows(rows, table);
    } else if (table.countsPairs) {
        numberSamplesOfPairs(rows, table.counterWrap);
    } else if (table.clock && table.counterWrap > 0.0) {
        dropStrayRows(rows, table);
    } else if (rows.count > 10 && 10 * times.stepsDown() >= 9 * rows.count) {
        const auto all = [](std::size_t /*row*/) { return true; };
        keepRows(rows, all, true);
        table.note("the newest row comes first, so the rows were read from the last upwards");
    }
}

std::vector<double> takeForeignRows(TableRows& rows, Table& table) {
    const std::vector<float>& ecg = rows.signals[0].values;
    std::array<std::vector<double>, 2> steps; // from row to row, and across rows that lack the ECG
    for (std::size_t row = 0, last = SIZE_MAX; row < std::min<std::size_t>(rows.stamps.size(), 200'000); ++row) {
        if (!std::isnan(ecg[row] + rows.stamps[row])) {
            pushIf(steps.at(last + 1 == row ? 0 : 1), last < row, rows.stamps[row] - rows.stamps[std::min(last, row)]);
            last = row;
        }
    }
    // They are another sensor's if the ECG goes on evenly across most of them.
    if (steps[1].size() < 3 || steps[0].empty() || !(valueAtShare(steps[1], 0.8) < 1.5 * valueAtShare(steps[0], 0.5))) {
        return {};
    }
    std::vector<double> all = rows.stamps;
    const auto hasEcg = [&ecg](std::size_t row) { return !isNan(ecg[row]); };
    const std::size_t others = keepRows(rows, hasEcg, false, 1);
    table.note("{} rows between the ECG's hold other values, and were not taken as its samples", others);
    return all;
}

} // namespace ecgait
