#include "core/files/text/table_rows.h"

#include "core/signal/statistics.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

/// Each step beyond the usual one is a loss.
std::vector<RowSegment> segmentsOfCounter(std::span<const double> counts, double wrap, Hertz rate) {
    std::vector<double> steps(counts.size(), 1.0);
    for (std::size_t row = 1; row < counts.size(); ++row) {
        steps[row] = std::fmax(std::fmod(counts[row] - counts[row - 1] + wrap, wrap), 1.0);
    }
    const double usual = valueAtShare(steps, 0.1);
    std::vector<RowSegment> segments{{0, counts.size(), {}, rate}};
    double place = 0.0;
    for (std::size_t row = 1; row < counts.size(); ++row) {
        place += std::max(steps[row] / usual, 1.0);
        if (steps[row] > usual) {
            segments.push_back({row, std::exchange(segments.back().last, row), place / rate, rate});
        }
    }
    return segments;
}

NeedsChoice unknownRate(const Table& table, std::optional<double> step) {
    const std::string cause =
        !table.clock ? "there is no column of times, so the rate is unknown"
                     : fmt::format("column {} does not tell the rate{}", describeChannel(table.channels, *table.clock),
                                   step ? fmt::format(": it steps by {:g}, in no known unit", *step) : "");
    return {Error(cause, Remedy::GiveRate), table.channels};
}

/// A sensor's own stamps know better than its nominal rate. Times of arrival do not, unless they are far from it.
std::optional<Hertz> statedRateIfBetter(const Table& table, Hertz measured, bool isExact,
                                        std::vector<std::string>& notes) {
    if (!table.rate || !table.doubtAboutRate.empty()) {
        return std::nullopt;
    }
    const double apart = std::abs(measured / *table.rate - 1.0);
    const bool isBetter = !isExact && apart < 0.05;
    if (apart > (isBetter ? 0.001 : 0.005)) {
        notes.push_back(fmt::format(
            "the file states {:g} Hz, and its times give {:.6g} Hz; {}{}", table.rate->count(), measured.count(),
            isBetter ? "the stated rate is used, as the times are uneven" : "the times are used",
            wordsFor(Remedy::ChangeRate)));
    }
    return isBetter ? table.rate : std::nullopt;
}

std::optional<StartTime> startOf(const TableRows& rows, const Table& table, double tick,
                                 std::vector<std::string>& notes) {
    // MATLAB counts its days from the year 0.
    const double days =
        rows.origin.value() + (rows.origin.value() > 1e5 ? -693'960.0 : (table.countsFrom1904 ? 1462.0 : 0.0));
    const double seconds = tick == secondsInDay ? secondsOfSheetDate(days) : rows.origin.value() * tick;
    if (tick == 0.0 || (table.start && !table.isStartFromTitle)) {
        return table.start;
    }
    if (rows.clock.knowsDate()) {
        return StartTime{seconds, rows.clock.zoneOffset()};
    }
    if (!rows.clock.unclearDate().empty()) {
        notes.push_back(fmt::format("the date {} may have its day or its month first, so the start is left unknown{}",
                                    rows.clock.unclearDate(), wordsFor(Remedy::GiveDateOrder)));
        return std::nullopt;
    }
    return isEpochTime(seconds)
               ? std::optional(StartTime{seconds, tick == secondsInDay ? std::nullopt : std::optional(0)})
               : table.start;
}

/// Moves each block to the time that stands above it, unless its rows' own times have put it there. A counter that
/// wraps can hide only whole turns.
void placeBlocks(const TableRows& rows, double wrap, std::vector<RowSegment>& segments,
                 std::vector<std::string>& notes) {
    constexpr Seconds shortestPause{2.0}; // such times are often whole seconds
    constexpr std::size_t mostBlocks = 10'000;
    std::size_t moved = 0;
    for (const auto& [row, start] : std::span(rows.blockStarts).first(std::min(rows.blockStarts.size(), mostBlocks))) {
        auto own = std::ranges::upper_bound(segments, row, {}, &RowSegment::last);
        if (own == segments.end() || row == 0) {
            continue;
        }
        const Seconds time = own->start + static_cast<double>(row - own->first) / own->rate;
        const Seconds late = segments.front().start + start - time;
        const Seconds turn = wrap / own->rate;
        if (const Seconds pause = wrap > 0.0 ? std::round(late / turn) * turn : late;
            pause > (wrap > 0.0 ? Seconds{} : shortestPause)) {
            if (own->first < row) {
                const RowSegment rest{row, std::exchange(own->last, row), time, own->rate};
                own = segments.insert(own + 1, rest);
            }
            std::for_each(own, segments.end(), [pause](RowSegment& segment) { segment.start += pause; });
            ++moved;
        }
    }
    if (moved > 0) {
        notes.push_back(fmt::format("{} blocks of rows were placed by the time that stands above each", moved));
    }
}

TableAxis axisOfRows(TableRows& rows, const Table& table, const ReadOptions& options, std::vector<std::string>& notes) {
    if (const std::optional<Hertz> rate = options.rate ? options.rate : table.rate;
        table.counterWrap > 0.0 && table.clock && rate && rows.count > 0) {
        checkRate(*rate);
        return {segmentsOfCounter(rows.stamps, table.counterWrap, *rate),
                {},
                "the samples' numbers, at the rate stated",
                table.start};
    }
    // The first and the last tick of a slow clock cover an unknown part of their time.
    std::size_t ticks = 0;
    for (std::size_t row = 1; row < rows.stamps.size() && ticks < 3; ++row) {
        ticks += rows.stamps[row] == rows.stamps[row - 1] ? 0 : 1;
    }
    const std::optional<double> step = ticks < 3 && rows.count > 500 ? std::nullopt : usualStep(rows.stamps);
    const std::optional<double> tick = step ? secondsPerTick(table, *step, options, notes) : std::nullopt;
    std::optional<Hertz> rate = options.rate ? options.rate : (tick ? std::nullopt : table.rate);
    if (!tick && !rate) {
        throw unknownRate(table, step);
    }
    if (rate) {
        checkRate(*rate);
    }
    if (rate && !options.rate && !table.doubtAboutRate.empty()) {
        notes.push_back(table.doubtAboutRate + wordsFor(Remedy::ChangeRate));
    }
    TableAxis axis{{},
                   tick,
                   options.rate ? "the rate given" : "the rate that the file states",
                   startOf(rows, table, tick.value_or(rows.clock.knowsDate() ? 1.0 : 0.0), notes)};
    if (!step) {
        axis.segments = {{0, rows.count, {}, *rate}};
        return axis;
    }
    const double scale = tick ? *tick : 1.0 / (*step * rate->count());
    for (double& stamp : rows.stamps) {
        stamp *= scale;
    }
    const bool areArrivals = stampPacketsAtFirstSample(rows.stamps, rows.origin.value() * scale);
    StampedAxis stamped = axisOfStamps(rows.stamps, !tick || table.hasUnroundedTimes, notes);
    axis.segments = std::move(stamped.segments);
    const Hertz measured = std::ranges::max(axis.segments, {}, [](const RowSegment& segment) {
                               return segment.last - segment.first;
                           }).rate;
    if (tick && rate && std::abs(measured / *rate - 1.0) > 0.001) {
        notes.push_back(fmt::format("the times give {:.6g} Hz, but the file is read at {:g} Hz as asked",
                                    measured.count(), rate->count()));
    }
    rate = rate ? rate : statedRateIfBetter(table, measured, stamped.isExact && !areArrivals, notes);
    if (!rate && !(measured >= limits::lowestRate && measured <= limits::highestRate)) {
        throw NeedsChoice(
            Error(fmt::format("the times in column {} give a rate of {:g} Hz, so their unit is probably wrong",
                              describeChannel(table.channels, *table.clock), measured.count()),
                  Remedy::GiveRate),
            table.channels);
    }
    if (!rate) {
        axis.timing = "the times in column " + describeChannel(table.channels, *table.clock);
        return axis;
    }
    for (RowSegment& segment : axis.segments) {
        segment = {segment.first, segment.last, segment.start * (measured / *rate),
                   segment.rate == measured ? *rate : Hertz(rate->count() * (segment.rate / measured))};
    }
    return axis;
}

} // namespace

TableAxis axisOf(TableRows& rows, const Table& table, const ReadOptions& options, std::vector<std::string>& notes) {
    TableAxis axis = axisOfRows(rows, table, options, notes);
    placeBlocks(rows, table.counterWrap, axis.segments, notes);
    return axis;
}

} // namespace ecgait
