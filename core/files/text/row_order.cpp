// Rows of numbers that are no samples, or are out of order.
#include "core/files/text/table_rows.h"
#include "core/signal/statistics.h"

#include <fmt/core.h>

#include <numeric>

namespace ecgait {
namespace {

template <typename Test> std::vector<std::size_t> rowsWhere(const TableRows& rows, Test test) {
    std::vector<std::size_t> kept(rows.count);
    std::iota(kept.begin(), kept.end(), 0);
    std::erase_if(kept, std::not_fn(test));
    return kept;
}

/// Some programs say in the first or the last row how many others there are.
void dropCountOfRows(TableRows& rows, const Column& column, std::vector<std::string>& notes) {
    const std::span<const float> ecg = rows.signals[0];
    const auto count = static_cast<float>(static_cast<double>(rows.count - 1) * column.gain + column.bias);
    const auto isNear = [count](float value) { return std::abs(value - count) < 0.2F * count; };
    const bool isFirst = ecg.front() == count && std::ranges::count_if(ecg.first(100), isNear) == 1;
    if (isFirst || (ecg.back() == count && std::ranges::count_if(ecg.last(100), isNear) == 1)) {
        rows.keep(rowsWhere(rows, [odd = isFirst ? 0 : rows.count - 1](std::size_t row) { return row != odd; }));
        notes.push_back(fmt::format("the {} row counts the {} others, and was not taken as a sample",
                                    isFirst ? "first" : "last", rows.count));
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

void dropStrayRows(TableRows& rows, double wrap, std::vector<std::string>& notes) {
    const std::vector<std::size_t> kept = rowsWhere(rows, [&](std::size_t row) {
        return row == 0 || row + 1 == rows.count ||
               std::fmod(rows.stamps[row + 1] - rows.stamps[row - 1] + wrap, wrap) != 1.0;
    });
    if (kept.size() < rows.count) {
        notes.push_back(fmt::format("{} rows stand between samples whose numbers follow each other, and were left out",
                                    rows.count - kept.size()));
        rows.keep(kept);
    }
}

/// Whether the ECG goes on evenly across most of the rows that lack it.
bool hasForeignRows(const TableRows& rows) {
    std::vector<double> steps;
    std::vector<double> bridges;
    std::optional<std::size_t> last;
    for (std::size_t row = 0; row < std::min<std::size_t>(rows.stamps.size(), 200'000); ++row) {
        if (!std::isnan(rows.signals[0][row] + rows.stamps[row])) {
            if (last) {
                (*last + 1 == row ? steps : bridges).push_back(rows.stamps[row] - rows.stamps[*last]);
            }
            last = row;
        }
    }
    const double usual = bridges.size() < 3 || steps.empty() ? NAN : valueAtShare(steps, 0.5);
    return !std::isnan(usual) &&
           5 * std::ranges::count_if(bridges, [&](double bridge) { return bridge < 1.5 * usual; }) >=
               4 * std::ssize(bridges);
}

} // namespace

void TableRows::keep(std::span<const std::size_t> rows, std::size_t signalCount) {
    const auto pick = [&]<typename Value>(std::vector<Value>& values) {
        const std::size_t width = values.size() / count;
        std::vector<Value> picked;
        for (const std::size_t row : rows) {
            std::ranges::copy(std::span(values).subspan(row * width, width), std::back_inserter(picked));
        }
        values = std::move(picked);
    };
    pick(stamps);
    std::ranges::for_each(std::span(signals).first(std::min(signalCount, signals.size())), pick);
    const bool isReversed = !std::ranges::is_sorted(rows);
    const auto placeOf = [&](std::size_t row) {
        return isReversed ? count - 1 - row
                          : std::min(static_cast<std::size_t>(std::ranges::lower_bound(rows, row) - rows.begin()),
                                     rows.size() - 1);
    };
    std::ranges::for_each(markers, [&](auto& marker) { marker.first = placeOf(marker.first); });
    std::ranges::for_each(blockStarts, [&](auto& block) { block.first = isReversed ? 0 : placeOf(block.first); });
    std::ranges::sort(markers);
    count = rows.size();
}

void tidyRows(TableRows& rows, const Table& table, std::vector<std::string>& notes) {
    if (!table.clock && table.known.ecg && rows.count >= 100) {
        dropCountOfRows(rows, table.columns[*table.known.ecg], notes);
    } else if (table.countsPairs) {
        numberSamplesOfPairs(rows, table.counterWrap);
    } else if (table.clock && table.counterWrap > 0.0) {
        dropStrayRows(rows, table.counterWrap, notes);
    } else if (rows.count > 10 && table.clock &&
               std::ranges::adjacent_find(rows.stamps, std::less()) == rows.stamps.end()) {
        // Rows that share a time may be in either order.
        if (10 * rowsWhere(rows, [&](std::size_t row) { return row > 0 && rows.stamps[row] < rows.stamps[row - 1]; })
                     .size() >=
            9 * rows.count) {
            std::vector<std::size_t> order(rows.count);
            std::iota(order.rbegin(), order.rend(), 0);
            rows.keep(order);
            notes.emplace_back("the newest row comes first, so the rows were read from the last upwards");
        }
    }
}

std::optional<std::vector<double>> takeForeignRows(TableRows& rows, std::vector<std::string>& notes) {
    if (!hasForeignRows(rows)) {
        return std::nullopt;
    }
    std::vector<double> all = rows.stamps;
    rows.keep(rowsWhere(rows, [&](std::size_t row) { return !std::isnan(rows.signals[0][row]); }), 1);
    notes.push_back(fmt::format("{} rows between the ECG's hold other values, and were not taken as its samples",
                                all.size() - rows.count));
    return all;
}

} // namespace ecgait
