#include "core/files/text/table_rows.h"
#include "core/signal/statistics.h"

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

/// The unit of a clock that steps by `step` from row to row, as far as its column says.
std::optional<double> statedTick(const Table& table, double step) {
    const Column& column = table.columns[*table.clock];
    const ChannelInfo& channel = table.channels[*table.clock];
    if (column.kind == Column::Kind::Clock) {
        // "10:15" is hours and minutes if no ECG is as fast as minutes and seconds would make it.
        return column.timePattern == "%M:%S" && step < 1.0 / 5900.0 ? 60.0 : 1.0;
    }
    const std::optional<double> ofUnit = table.secondsPerTick ? table.secondsPerTick : secondsPer(channel.unit);
    const bool isDotNet = matches<"ticks">(channel.label) && std::abs(column.typicalSize() - 6.4e17) < 1e16;
    const bool isInHours = matches<R"(^[a-z]+[\W_]+hr?\W*$)">(channel.label) && step < 1e-4;
    return !ofUnit && (isDotNet || isInHours) ? (isInHours ? 3600.0 : 1e-7) : ofUnit;
}

/// The units are a thousandfold apart, so only one gives a date of this century, or a rate that an ECG can have.
std::optional<double> guessedTick(Table& table, double step) {
    const double size = table.columns[*table.clock].typicalSize();
    const auto givesRate = [step](double tick) { return step * tick < 1.0 / 19.9 && step * tick > 1.0 / 10001.0; };
    if (step * tickOfEpoch(size) < 0.5) {
        return tickOfEpoch(size);
    }
    for (const auto& [unit, tick] : {std::pair("s", 1.0), {"ms", 1e-3}, {"µs", 1e-6}, {"ns", 1e-9}}) {
        // Steps of 1 may count rows. Beside a stated rate, whole steps may be the ticks of any clock.
        const double hz = 1.0 / (step * tick);
        const bool isSure = tick == 1.0 || (table.rate && std::abs(Hertz(hz) / *table.rate - 1.0) < 0.05);
        const bool mayGuess = !table.options.rate && (isSure || !table.rate || !table.doubtAboutRate.empty());
        if (mayGuess && givesRate(tick) && std::abs(step - 1.0) > 1e-3) {
            const auto note =
                fmt::format("the times have no unit and were taken as {}, which gives {:.4g} Hz", unit, hz);
            pushIf(table.notes, !isSure, note + wordsFor(Remedy::ChangeRate));
            return tick;
        }
    }
    return givesRate(secondsInDay) && size < 1e6 ? std::optional(secondsInDay) : std::nullopt;
}

/// A sensor's own stamps know better than its nominal rate. Times of arrival do not, unless they are far from it.
std::optional<Hertz> statedRateIfBetter(Table& table, Hertz measured, bool isExact) {
    const double apart = table.rate && table.doubtAboutRate.empty() ? std::abs(measured / *table.rate - 1.0) : NAN;
    const bool isBetter = !isExact && apart < 0.05;
    if (apart > (isBetter ? 0.001 : 0.005)) {
        table.note("the file states {:g} Hz, and its times give {:.6g} Hz; {}{}", table.rate->count(), measured.count(),
                   isBetter ? "the stated rate is used, as the times are uneven" : "the times are used",
                   wordsFor(Remedy::ChangeRate));
    }
    return isBetter ? table.rate : std::nullopt;
}

std::optional<StartTime> startOf(const TableRows& rows, Table& table, double tick) {
    const double first = rows.origin.value();
    const double days = first > 1e5 ? first - 693'960.0 : first + (table.countsFrom1904 ? 1462.0 : 0.0); // as in MATLAB
    const double seconds = tick == secondsInDay ? secondsOfSheetDate(days) : first * tick;
    if (tick == 0.0 || (table.start && !table.isStartFromTitle)) {
        return table.start;
    }
    if (!rows.clock.unclearDate().empty()) {
        table.note("the date {} may have its day or its month first, so the start is left unknown{}",
                   rows.clock.unclearDate(), wordsFor(Remedy::GiveDateOrder));
        return std::nullopt;
    }
    const std::optional<int> zone = rows.clock.knowsDate() || tick == secondsInDay ? rows.clock.zoneOffset() : 0;
    return rows.clock.knowsDate() || isEpochTime(seconds) ? StartTime{seconds, zone} : table.start;
}

/// Moves each block to the time that stands above it, unless its rows' own times have put it there. A counter that
/// wraps can hide only whole turns.
void placeBlocks(TableRows& rows, Table& table) {
    constexpr Seconds shortestPause{2.0}; // such times are often whole seconds
    constexpr std::size_t mostBlocks = 10'000;
    std::vector<RowSegment>& segments = rows.segments;
    std::size_t moved = 0;
    for (const auto& [row, start] : rows.blockStarts | std::views::take(mostBlocks)) {
        auto own = std::ranges::upper_bound(segments, row, {}, &RowSegment::last);
        const Seconds time = own == segments.end() || row == 0 ? Seconds(NAN) : rows.timeOf(row);
        const Seconds late = segments.front().start + start - time;
        const Seconds turn = table.counterWrap / segments.front().rate;
        const Seconds pause = table.counterWrap > 0.0 ? std::round(late / turn) * turn : late;
        if (pause > (table.counterWrap > 0.0 ? Seconds{} : shortestPause)) {
            const RowSegment rest{row, std::exchange(own->last, row), time, own->rate};
            own = segments.insert(own->first < row ? own + 1 : segments.erase(own), rest);
            std::for_each(own, segments.end(), [pause](RowSegment& segment) { segment.start += pause; });
            ++moved;
        }
    }
    table.noteCount("{} blocks of rows were placed by the time that stands above each", moved);
}

/// The stamps are in seconds. A `rate` that is known already stretches them.
void placeByStamps(TableRows& rows, Table& table, std::optional<Hertz> rate, double origin) {
    origin = table.holdsPackets ? NAN : origin; // so that it cannot seem to be a clock's round tick
    const bool areArrivals = !table.stampsFirstSample && stampPacketsAtFirstSample(rows.stamps, origin, table.notes);
    auto [segments, isExact] = axisOfStamps(rows.stamps, !table.secondsPerTick || table.hasUnroundedTimes, table.notes);
    const Hertz found = std::ranges::max(segments, {}, [](RowSegment each) { return each.last - each.first; }).rate;
    const std::string times = "the times in column " + describeChannel(table.channels, *table.clock);
    if (table.secondsPerTick && rate && std::abs(found / *rate - 1.0) > 0.001) {
        table.note("the times give {:.6g} Hz, but the file is read at {:g} Hz as asked", found.count(), rate->count());
    }
    rate = rate ? rate : statedRateIfBetter(table, found, isExact && !areArrivals);
    if (!rate && !(found >= limits::lowestRate && found <= limits::highestRate)) {
        const std::string cause = fmt::format("{} give a rate of {:g} Hz", times, found.count());
        throw NeedsChoice(Error(cause + ", so their unit is probably wrong", Remedy::GiveRate), table.channels);
    }
    table.timing = rate ? table.timing : times;
    for (const auto& [first, last, start, own] : segments) {
        const Hertz asked = rate ? Hertz(rate->count() * (own / found)) : own;
        rows.segments.push_back({first, last, start * (own / asked), asked});
    }
}

} // namespace

void placeRows(TableRows& rows, Table& table) {
    const std::optional<Hertz> asked = table.options.rate;
    const bool isCounted = table.counterWrap > 0.0 && table.clock && (asked || table.rate) && rows.count > 0;
    // The first and the last tick of a slow clock cover an unknown part of their time.
    std::size_t ticks = 0;
    for (std::size_t row = 1; row < rows.stamps.size() && ticks < 3; ++row) {
        ticks += rows.stamps[row] == rows.stamps[row - 1] ? 0 : 1;
    }
    const auto step = isCounted || (ticks < 3 && rows.count > 500) ? std::nullopt : usualStep(rows.stamps);
    std::optional<double> tick = step ? statedTick(table, *step) : std::nullopt;
    tick = step && !tick ? guessedTick(table, *step) : tick;
    const std::optional<Hertz> rate = asked || tick ? asked : table.rate;
    if (!tick && !rate) {
        const std::string steps = step ? fmt::format(": it steps by {:g}, in no known unit", *step) : "";
        const std::string cause =
            !table.clock ? "there is no column of times, so the rate is unknown"
                         : "column " + describeChannel(table.channels, *table.clock) + " does not tell the rate";
        throw NeedsChoice(Error(cause + steps, Remedy::GiveRate), table.channels);
    }
    table.secondsPerTick = tick;
    checkRate(rate.value_or(limits::lowestRate));
    pushIf(table.notes, rate && !asked && !table.doubtAboutRate.empty(),
           table.doubtAboutRate + wordsFor(Remedy::ChangeRate));
    table.timing = asked ? "the rate given" : "the rate that the file states";
    table.start = startOf(rows, table, tick.value_or(rows.clock.knowsDate() && !isCounted ? 1.0 : 0.0));
    if (step) {
        const double scale = tick ? *tick : 1.0 / (*step * rate->count());
        std::ranges::for_each(rows.stamps, [scale](double& stamp) { stamp *= scale; });
        placeByStamps(rows, table, rate, rows.origin.value() * scale);
    } else if (isCounted) {
        rows.segments = segmentsOfCounter(rows.stamps, table.counterWrap, *rate);
        table.timing = "the samples' numbers, at the rate stated";
    } else {
        rows.segments = {{0, rows.count, {}, *rate}};
    }
    placeBlocks(rows, table);
}

} // namespace ecgait
