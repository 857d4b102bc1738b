// Rows of numbers that are no samples, or are out of order.
#include "core/files/text/table_rows.h"
#include "core/signal/statistics.h"

namespace ecgait {
namespace {

template <typename Test> std::vector<std::size_t> rowsWhere(const TableRows& rows, Test test) {
    std::vector<std::size_t> kept;
    std::ranges::copy_if(std::views::iota(std::size_t{0}, rows.count), std::back_inserter(kept), test);
    return kept;
}

/// Leaves these rows, which rise or fall. The signals beyond `signalCount` stay as they are.
void keepRows(TableRows& rows, std::span<const std::size_t> kept, std::size_t signalCount = limits::mostChannels) {
    const auto pick = [&]<typename Value>(std::vector<Value>& values) {
        const std::vector<Value> all = std::exchange(values, {});
        const std::size_t width = all.size() / rows.count;
        for (const std::size_t row : kept) {
            std::ranges::copy(std::span(all).subspan(row * width, width), std::back_inserter(values));
        }
    };
    pick(rows.stamps);
    std::ranges::for_each(rows.signals | std::views::take(signalCount), pick);
    const bool isReversed = !std::ranges::is_sorted(kept);
    const auto placeOf = [&](std::size_t row) {
        return static_cast<std::size_t>(std::lower_bound(kept.begin(), kept.end() - 1, row) - kept.begin());
    };
    std::ranges::for_each(
        rows.markers, [&](auto& each) { each.first = isReversed ? rows.count - 1 - each.first : placeOf(each.first); });
    std::ranges::for_each(rows.blockStarts, [&](auto& block) { block.first = isReversed ? 0 : placeOf(block.first); });
    std::ranges::sort(rows.markers);
    rows.count = kept.size();
}

/// Some programs say in the first or the last row how many others there are.
void dropCountOfRows(TableRows& rows, Table& table) {
    const std::span<const float> ecg = rows.signals[0];
    const Column& column = table.columns[*table.known.ecg];
    const auto count = static_cast<float>(static_cast<double>(rows.count - 1) * column.gain + column.bias);
    const auto isNear = [count](float value) { return std::abs(value - count) < 0.2F * count; };
    const bool isFirst = ecg.front() == count && std::ranges::count_if(ecg.first(100), isNear) == 1;
    if (isFirst || (ecg.back() == count && std::ranges::count_if(ecg.last(100), isNear) == 1)) {
        keepRows(rows, rowsWhere(rows, [odd = isFirst ? 0 : rows.count - 1](std::size_t row) { return row != odd; }));
        table.note("the {} row counts the {} others, and was not taken as a sample", isFirst ? "first" : "last",
                   rows.count);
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
    const std::vector<std::size_t> kept = rowsWhere(rows, [&, wrap = table.counterWrap](std::size_t row) {
        return row == 0 || row + 1 == rows.count ||
               std::fmod(rows.stamps[row + 1] - rows.stamps[row - 1] + wrap, wrap) != 1.0;
    });
    if (kept.size() < rows.count) {
        table.note("{} rows stand between samples whose numbers follow each other, and were left out",
                   rows.count - kept.size());
        keepRows(rows, kept);
    }
}

} // namespace

void tidyRows(TableRows& rows, Table& table) {
    const auto falls = [&](std::size_t row) { return row > 0 && rows.stamps[row] < rows.stamps[row - 1]; };
    if (!table.clock && table.known.ecg && rows.count >= 100) {
        dropCountOfRows(rows, table);
    } else if (table.countsPairs) {
        numberSamplesOfPairs(rows, table.counterWrap);
    } else if (table.clock && table.counterWrap > 0.0) {
        dropStrayRows(rows, table);
    } else if (rows.count > 10 && table.clock &&
               std::ranges::adjacent_find(rows.stamps, std::less()) == rows.stamps.end() &&
               10 * rowsWhere(rows, falls).size() >= 9 * rows.count) { // rows that share a time may be in either order
        std::vector<std::size_t> order = rowsWhere(rows, [](std::size_t /*row*/) { return true; });
        std::ranges::reverse(order);
        keepRows(rows, order);
        table.note("the newest row comes first, so the rows were read from the last upwards");
    }
}

std::optional<std::vector<double>> takeForeignRows(TableRows& rows, Table& table) {
    std::array<std::vector<double>, 2> steps; // from row to row, and across rows that lack the ECG
    for (std::size_t row = 0, last = SIZE_MAX; row < std::min<std::size_t>(rows.stamps.size(), 200'000); ++row) {
        if (const std::size_t before = last;
            !std::isnan(rows.signals[0][row] + rows.stamps[row]) && std::exchange(last, row) < row) {
            steps.at(before + 1 == row ? 0 : 1).push_back(rows.stamps[row] - rows.stamps[before]);
        }
    }
    // They are another sensor's if the ECG goes on evenly across most of them.
    if (steps[1].size() < 3 || steps[0].empty() || !(valueAtShare(steps[1], 0.8) < 1.5 * valueAtShare(steps[0], 0.5))) {
        return std::nullopt;
    }
    std::vector<double> all = rows.stamps;
    keepRows(rows, rowsWhere(rows, [&](std::size_t row) { return !std::isnan(rows.signals[0][row]); }), 1);
    table.note("{} rows between the ECG's hold other values, and were not taken as its samples",
               all.size() - rows.count);
    return all;
}

} // namespace ecgait
