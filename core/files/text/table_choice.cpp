#include "core/files/leg_channels.h"
#include "core/files/text/table_rows.h"

namespace ecgait {
namespace {

using Axes = std::array<std::size_t, 3>;

std::optional<std::string> unitByGravity(const Table& table, const Axes& axes) {
    const std::array heads{table.columns[axes[0]].head, table.columns[axes[1]].head, table.columns[axes[2]].head};
    std::vector<float> sizes;
    for (std::size_t row = 0; row < std::min({heads[0].size(), heads[1].size(), heads[2].size()}); ++row) {
        sizes.push_back(static_cast<float>(std::hypot(heads[0][row], heads[1][row], heads[2][row])));
    }
    return unitOfGravity(std::move(sizes));
}

/// Columns called x, y and z or, in a table without names, the last three if they feel gravity.
std::optional<Axes> unlabelledAxes(const Table& table, std::span<const ChannelInfo> channels) {
    const std::string heading = ',' + table.heading() + ',';
    const std::string before = heading.substr(0, heading.find(",x,y,z,"));
    const std::size_t first = table.hasNames ? static_cast<std::size_t>(std::ranges::count(before, ','))
                                             : std::max<std::size_t>(channels.size(), 4) - 3;
    const Axes axes{first, first + 1, first + 2};
    const bool fit =
        first + 3 <= channels.size() && std::ranges::all_of(channels.subspan(first, 3), &ChannelInfo::isSignal);
    return fit && (table.hasNames || unitByGravity(table, axes).value_or("mg") != "mg") ? std::optional(axes)
                                                                                        : std::nullopt;
}

/// The one signal that is left, unless its name says that it is something else.
std::optional<std::size_t> onlySignal(std::span<const ChannelInfo> channels, const std::optional<Axes>& axes) {
    std::vector<std::size_t> left;
    for (std::size_t i = 0; i < channels.size(); ++i) {
        if (!channels[i].isSignal && millivoltsPer(channels[i].unit) && namesEcg(channels[i].label)) {
            return std::nullopt; // the ECG is there, but cannot be read
        }
        left.insert(left.end(), channels[i].isSignal && (!axes || std::ranges::count(*axes, i) == 0) ? 1 : 0, i);
    }
    return left.size() == 1 && couldBeEcg(channels[left[0]]) ? std::optional(left[0]) : std::nullopt;
}

void scale(Column& column, double factor) {
    column.gain *= factor;
    column.bias *= factor;
}

bool scaleAxes(Table& table, const Axes& axes, Place place) {
    const bool isStated =
        std::ranges::all_of(axes, [&](std::size_t i) { return gPer(table.channels[i].unit).has_value(); });
    std::optional<std::string> unit = isStated && place != Place::Chest ? std::nullopt : table.options.accelerationUnit;
    if (const std::string origin = describeOrigin(table.channels, axes, "column"); !unit && !isStated) {
        if (unit = unitByGravity(table, axes); !unit) {
            table.note("the accelerometer in {} was left out, as its unit is unknown{}", origin,
                       wordsFor(Remedy::GiveAccelerationUnit));
            return false;
        }
        table.note("{} are taken as an accelerometer in {}, as they feel gravity in that unit", origin, *unit);
    }
    for (const std::size_t axis : axes) {
        scale(table.columns[axis], gPer(unit.value_or(table.channels[axis].unit)).value_or(1.0));
    }
    return true;
}

Unit scaleEcg(Table& table, std::size_t index) {
    Column& column = table.columns[index];
    const std::string stated = table.options.ecgUnit.value_or(table.channels[index].unit);
    if (stated.empty() && !column.holdsWholeNumbers()) {
        table.note("the file does not give the ECG's unit, so it is shown as counts{}", wordsFor(Remedy::GiveEcgUnit));
    }
    if (column.mayBeGrouped && !column.head.empty()) {
        table.note("the ECG's first value was read as {:.3f}, but its mark may group thousands, which would make it "
                   "{:.0f}; only the scale depends on that",
                   column.head[0], 1000.0 * column.head[0]);
    }
    const auto [unit, factor] = ecgScale(stated, table.notes);
    scale(column, factor);
    return unit;
}

} // namespace

Unit chooseColumns(Table& table) {
    const ReadOptions& options = table.options;
    // A drifting signal may rise like a clock.
    if (options.ecgColumn && static_cast<std::size_t>(*options.ecgColumn) - 1 == table.clock &&
        table.columns[*table.clock].kind == Column::Kind::Number && !table.hasNames && options.rate) {
        table.channels[*std::exchange(table.clock, std::nullopt)].isSignal = true;
    }
    const std::vector<ChannelInfo> others = withoutLegs(table.channels, options);
    ChannelChoice& choice = table.known;
    ChannelChoice fallback{choice.ecg, choice.acceleration ? choice.acceleration : labelledAcceleration(others)};
    fallback.acceleration = fallback.acceleration ? fallback.acceleration : unlabelledAxes(table, others);
    fallback.ecg = fallback.ecg || table.needsEcg ? fallback.ecg : onlySignal(others, fallback.acceleration);
    choice = chooseChannels(table.channels, options, table.notes, fallback);
    if (!choice.ecg && (table.needsEcg || !table.hasNames) && choice.legs.empty()) {
        throw noEcgAmong(table.channels, table.hint);
    }
    table.ecgAddends.resize(choice.ecg == fallback.ecg ? table.ecgAddends.size() : 0);
    if (choice.acceleration && (std::ranges::count(*choice.acceleration, choice.ecg) > 0 ||
                                !scaleAxes(table, *choice.acceleration, Place::Chest))) {
        choice.acceleration.reset();
    }
    std::erase_if(choice.legs, [&](const ChosenSignal& leg) {
        return leg.stream == Stream::Acceleration &&
               !scaleAxes(table, {leg.indices[0], leg.indices[1], leg.indices[2]}, leg.place);
    });
    if (choice.signals().empty()) {
        throw Error("there is no usable signal: " + table.notes.back());
    }
    return choice.ecg ? scaleEcg(table, *choice.ecg) : Unit::Counts;
}

void expectAccelerometer(Table& table) {
    table.needsEcg = false;
    std::vector<std::size_t> signals;
    for (std::size_t i = 0; i < table.channels.size(); ++i) {
        signals.insert(signals.end(), table.channels[i].isSignal && !namesLeg(table.channels[i]) ? 1 : 0, i);
    }
    if (!table.known.acceleration && !labelledAcceleration(table.channels) && signals.size() == 3) {
        table.known.acceleration = {signals[0], signals[1], signals[2]};
    }
    table.hasNames = table.hasNames || table.known.acceleration;
}

} // namespace ecgait
