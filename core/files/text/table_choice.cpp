#include "core/files/leg_channels.h"
#include "core/files/text/table_rows.h"

namespace ecgait {
namespace {

using Axes = std::array<std::size_t, 3>;

std::optional<std::string> unitByGravity(const Table& table, std::span<const std::size_t> axes) {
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
    const auto before = static_cast<std::size_t>(std::ranges::count(heading.substr(0, heading.find(",x,y,z,")), ','));
    const std::size_t first = table.hasNames ? before : std::max<std::size_t>(channels.size(), 4) - 3;
    const Axes axes{first, first + 1, first + 2};
    const bool fit =
        first + 3 <= channels.size() && std::ranges::all_of(channels.subspan(first, 3), &ChannelInfo::isSignal);
    return fit && (table.hasNames || unitByGravity(table, axes).value_or("mg") != "mg") ? std::optional(axes)
                                                                                        : std::nullopt;
}

/// What the dialect and the labels leave open: the axes, and the one signal that is left unless it is something else.
ChannelChoice likelyChoice(const Table& table) {
    const std::vector<ChannelInfo> others = withoutLegs(table.channels, table.options);
    std::optional<Axes> axes = table.known.acceleration ? table.known.acceleration : labelledAcceleration(others);
    axes = axes ? axes : unlabelledAxes(table, others);
    std::vector<std::size_t> left;
    for (std::size_t i = 0; i < others.size(); ++i) {
        pushIf(left, others[i].isSignal && (!axes || std::ranges::count(*axes, i) == 0), i);
    }
    if (table.isMotion) { // three signals are its axes, whatever they are called
        return {{}, !axes && left.size() == 3 ? Axes{left[0], left[1], left[2]} : axes};
    }
    const auto isUnreadEcg = [](const auto& each) {
        return !each.isSignal && millivoltsPer(each.unit) && namesEcg(each.label);
    };
    const bool isOnly = left.size() == 1 && couldBeEcg(others[left[0]]) && std::ranges::none_of(others, isUnreadEcg);
    return {isOnly && !table.known.ecg && !table.needsEcg ? left[0] : table.known.ecg, axes};
}

void settleUnit(Table& table, const ChosenSignal& chosen) {
    Column& column = table.columns[chosen.indices[0]];
    const auto hasUnit = [&](std::size_t axis) { return gPer(table.channels[axis].unit).has_value(); };
    const bool lacksG = chosen.stream == Stream::Acceleration && !std::ranges::all_of(chosen.indices, hasUnit);
    if (const std::optional<std::string> unit = lacksG ? unitByGravity(table, chosen.indices) : std::nullopt) {
        std::ranges::for_each(chosen.indices, [&](std::size_t axis) { table.channels[axis].unit = *unit; });
        table.note("{} are taken as an accelerometer in {}, as they feel gravity in that unit",
                   describeOrigin(table.channels, chosen.indices, "column"), *unit);
    }
    if (chosen.stream != Stream::Ecg || column.head.empty()) {
        return;
    }
    const std::string& unit = table.channels[chosen.indices[0]].unit;
    if (unit.empty() && !column.holdsWholeNumbers()) {
        table.note("the file does not give the ECG's unit, so it is shown as counts{}", wordsFor(Remedy::GiveEcgUnit));
    }
    // No ECG has thousands of millivolts, or swings by only a few microvolts.
    const bool isTooLarge = column.mayBeGrouped && column.typicalSize() >= 1000.0 && millivoltsPer(unit) >= 1.0;
    const auto [lowest, highest] = std::ranges::minmax(column.head);
    const bool isTooSmall = column.hasOpenMark && millivoltsPer(unit) == 1e-3 && highest - lowest < 10.0;
    if (isTooLarge || (isTooSmall && column.typicalSize() < 10.0)) { // on a larger offset, it may be a quiet start
        column.mark = column.mark == DecimalMark::Comma ? DecimalMark::Point : DecimalMark::Comma;
        column.head[0] *= isTooLarge ? 1e-3 : 1e3;
        column.refusesGroups = false;
    }
    if (column.mayBeGrouped || isTooSmall) {
        table.note("the ECG's first value was read as {:g}, but its mark may group thousands or start decimals{}",
                   column.head[0], wordsFor(Remedy::DescribeTable));
    }
}

} // namespace

TableRows chooseColumns(Table& table) {
    const ReadOptions& options = table.options;
    // A drifting signal may rise like a clock.
    if (options.ecgColumn && static_cast<std::size_t>(*options.ecgColumn) - 1 == table.clock &&
        table.columns[*table.clock].kind == Column::Kind::Number && !table.hasNames && options.rate) {
        table.channels[*std::exchange(table.clock, std::nullopt)].isSignal = true;
    }
    const ChannelChoice likely = likelyChoice(table);
    ChannelChoice& choice = table.known = chooseChannels(table.channels, options, table.notes, likely);
    choice.ecg = table.isMotion ? std::nullopt : choice.ecg;
    const bool suffices = table.isMotion ? choice.acceleration.has_value() : table.hasNames && !table.needsEcg;
    if (!choice.ecg && !suffices && choice.legs.empty()) {
        throw noEcgAmong(table.channels);
    }
    table.ecgAddends.resize(choice.ecg == likely.ecg ? table.ecgAddends.size() : 0);
    if (choice.acceleration && std::ranges::count(*choice.acceleration, choice.ecg) > 0) {
        choice.acceleration.reset();
    }
    applyUnits(table.channels, choice.signals(), options);
    TableRows rows;
    for (const ChosenSignal& chosen : choice.signals()) {
        settleUnit(table, chosen);
        if (const std::optional<Scaling> scaling = scalingOf(table.channels, chosen, table.notes)) {
            for (auto factor = scaling->factors.begin(); const std::size_t index : chosen.indices) {
                table.columns[index].gain *= *factor;
                table.columns[index].bias *= *factor++;
            }
            table.signals.push_back(chosen);
            rows.signals.push_back({chosen.stream, scaling->unit, {}, Hertz(1.0), {}, chosen.place});
        }
    }
    return !rows.signals.empty() ? rows : throw Error("there is no usable signal: " + table.notes.back());
}

} // namespace ecgait
