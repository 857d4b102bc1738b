#include "core/files/text/table.h"

#include "core/files/leg_channels.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

using Axes = std::array<std::size_t, 3>;

std::optional<std::string> unitByGravity(const Table& table, const Axes& axes) {
    std::vector<float> sizes;
    for (std::size_t row = 0;
         std::ranges::all_of(axes, [&](std::size_t axis) { return row < table.columns[axis].head.size(); }); ++row) {
        sizes.push_back(static_cast<float>(std::hypot(
            table.columns[axes[0]].head[row], table.columns[axes[1]].head[row], table.columns[axes[2]].head[row])));
    }
    return unitOfGravity(std::move(sizes));
}

/// Columns called x, y and z or, in a table without names, the last three if they feel gravity.
std::optional<Axes> unlabelledAxes(const Table& table, std::span<const ChannelInfo> channels) {
    const std::size_t count = table.columns.size();
    for (std::size_t first = table.hasNames ? 0 : std::max<std::size_t>(count, 3) - 3; first + 3 <= count; ++first) {
        const Axes axes{first, first + 1, first + 2};
        const bool fit = std::ranges::all_of(axes, [&](std::size_t axis) {
            return channels[axis].isSignal &&
                   (!table.hasNames ||
                    lowered(table.channels[axis].label) == std::string(1, static_cast<char>('x' + axis - first)));
        });
        if (fit && (table.hasNames || (count > 3 && unitByGravity(table, axes).value_or("mg") != "mg"))) {
            return axes;
        }
    }
    return std::nullopt;
}

/// The one signal that is left, unless its name says that it is something else.
std::optional<std::size_t> onlySignal(std::span<const ChannelInfo> channels, const std::optional<Axes>& axes) {
    std::vector<std::size_t> left;
    for (std::size_t i = 0; i < channels.size(); ++i) {
        if (!channels[i].isSignal && millivoltsPer(channels[i].unit) && namesEcg(channels[i].label)) {
            return std::nullopt; // the ECG is there, but cannot be read
        }
        if (channels[i].isSignal && (!axes || std::ranges::count(*axes, i) == 0)) {
            left.push_back(i);
        }
    }
    return left.size() == 1 && couldBeEcg(channels[left[0]]) ? std::optional(left[0]) : std::nullopt;
}

void scale(Column& column, double factor) {
    column.gain *= factor;
    column.bias *= factor;
}

bool scaleAxes(Table& table, const Axes& axes, Place place, const ReadOptions& options,
               std::vector<std::string>& notes) {
    const bool isStated =
        std::ranges::all_of(axes, [&](std::size_t axis) { return gPer(table.channels[axis].unit).has_value(); });
    std::optional<std::string> unit = isStated && place != Place::Chest ? std::nullopt : options.accelerationUnit;
    if (!unit && !isStated) {
        unit = unitByGravity(table, axes);
        const std::string origin = describeOrigin(table.channels, axes, "column");
        notes.push_back(unit ? fmt::format("{} are taken as an accelerometer in {}, as they feel gravity in that unit",
                                           origin, *unit)
                             : fmt::format("the accelerometer in {} was left out, as its unit is unknown{}", origin,
                                           wordsFor(Remedy::GiveAccelerationUnit)));
        if (!unit) {
            return false;
        }
    }
    for (const std::size_t axis : axes) {
        scale(table.columns[axis], gPer(unit.value_or(table.channels[axis].unit)).value_or(1.0));
    }
    return true;
}

} // namespace

Unit chooseColumns(Table& table, const ReadOptions& options, std::vector<std::string>& notes) {
    if (options.ecgColumn && static_cast<std::size_t>(*options.ecgColumn) - 1 == table.clock &&
        table.columns[*table.clock].kind == Column::Kind::Number && !table.hasNames && options.rate) {
        table.channels[*std::exchange(table.clock, std::nullopt)].isSignal =
            true; // a drifting signal may rise like a clock
    }
    const std::vector<ChannelInfo> others = withoutLegs(table.channels, options);
    ChannelChoice fallback{table.known.ecg,
                           table.known.acceleration ? table.known.acceleration : labelledAcceleration(others)};
    fallback.acceleration = fallback.acceleration ? fallback.acceleration : unlabelledAxes(table, others);
    fallback.ecg = fallback.ecg || table.needsEcg ? fallback.ecg : onlySignal(others, fallback.acceleration);
    const ChannelChoice before = std::exchange(table.known, chooseChannels(table.channels, options, notes, fallback));
    ChannelChoice& choice = table.known;
    if (!choice.ecg && (table.needsEcg || !table.hasNames) && choice.legs.empty()) {
        throw noEcgAmong(table.channels, table.hint);
    }
    if (choice.ecg != before.ecg) {
        table.ecgAddends.clear();
    }
    if (choice.acceleration && ((choice.ecg && std::ranges::count(*choice.acceleration, *choice.ecg) > 0) ||
                                !scaleAxes(table, *choice.acceleration, Place::Chest, options, notes))) {
        choice.acceleration.reset();
    }
    std::erase_if(choice.legs, [&](const ChosenSignal& leg) {
        return leg.stream == Stream::Acceleration &&
               !scaleAxes(table, {leg.indices[0], leg.indices[1], leg.indices[2]}, leg.place, options, notes);
    });
    if (!choice.ecg) {
        if (choice.signals().empty()) {
            throw Error("there is no usable signal: " + notes.back());
        }
        return Unit::Counts;
    }
    const std::string& stated = table.channels[*choice.ecg].unit;
    if (stated.empty() && !options.ecgUnit && !table.columns[*choice.ecg].holdsWholeNumbers()) {
        notes.push_back("the file does not give the ECG's unit, so it is shown as counts" +
                        wordsFor(Remedy::GiveEcgUnit));
    }
    if (const Column& column = table.columns[*choice.ecg]; column.mayBeGrouped && !column.head.empty()) {
        notes.push_back(fmt::format("the ECG's first value was read as {:.3f}, but its mark may group thousands, which "
                                    "would make it {:.0f}; only the scale depends on that",
                                    column.head[0], 1000.0 * column.head[0]));
    }
    const auto [unit, factor] = ecgScale(options.ecgUnit.value_or(stated), notes);
    scale(table.columns[*choice.ecg], factor);
    return unit;
}

void expectAccelerometer(Table& table) {
    table.needsEcg = false;
    std::vector<std::size_t> signals;
    for (std::size_t i = 0; i < table.channels.size(); ++i) {
        if (table.channels[i].isSignal && !namesLeg(table.channels[i])) {
            signals.push_back(i);
        }
    }
    if (!table.known.acceleration && !labelledAcceleration(table.channels) && signals.size() == 3) {
        table.known.acceleration = {signals[0], signals[1], signals[2]};
    }
    table.hasNames = table.hasNames || table.known.acceleration;
}

std::optional<double> secondsPerTick(const Table& table, double step, const ReadOptions& options,
                                     std::vector<std::string>& notes) {
    const Column& column = table.columns[*table.clock];
    if (column.kind == Column::Kind::Clock) {
        // "10:15" is hours and minutes if no ECG is as fast as minutes and seconds would make it.
        return column.timePattern == "%M:%S" && step < 1.0 / 5900.0 ? 60.0 : 1.0;
    }
    if (const auto stated =
            table.secondsPerTick ? table.secondsPerTick : secondsPer(table.channels[*table.clock].unit)) {
        return stated;
    }
    if (const std::vector<std::string> words = wordsOf(table.channels[*table.clock].label);
        words.size() == 2 && (words[1] == "h" || words[1] == "hr") && step < 1e-4) {
        return 3600.0;
    }
    if (holds(lowered(table.channels[*table.clock].label), "ticks") && std::abs(column.typicalSize() - 6.4e17) < 1e16) {
        return 1e-7; // .NET counts them from the year 1
    }
    for (const std::string_view unit : {"s", "ms", "µs", "ns"}) {
        const double tick = secondsPer(unit).value_or(1.0);
        if (isEpochTime(column.typicalSize() * tick) && step * tick < 0.5) {
            return tick;
        }
    }
    // The units are a thousandfold apart, so only one gives a rate that an ECG can have. Steps of 1 may count rows.
    for (const std::string_view unit : {"s", "ms", "µs", "ns"}) {
        const double hz = 1.0 / (step * secondsPer(unit).value_or(1.0));
        // Beside a stated rate, whole steps may be the ticks of any clock.
        const bool agrees = table.rate && std::abs(Hertz(hz) / *table.rate - 1.0) < 0.05;
        const bool mayGuess = !table.rate || !table.doubtAboutRate.empty() || unit == "s";
        if (hz > 19.9 && hz < 10001.0 && std::abs(step - 1.0) > 1e-3 && !options.rate && (agrees || mayGuess)) {
            if (unit != "s" && !agrees) {
                notes.push_back(fmt::format("the times have no unit and were taken as {}, which gives {:.4g} Hz{}",
                                            unit, hz, wordsFor(Remedy::ChangeRate)));
            }
            return secondsPer(unit);
        }
    }
    if (const double hz = 1.0 / (step * secondsInDay); hz > 19.9 && hz < 10001.0 && column.typicalSize() < 1e6) {
        return secondsInDay;
    }
    return std::nullopt;
}

} // namespace ecgait
