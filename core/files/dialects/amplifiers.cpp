// The tables of the programs that come with laboratory amplifiers and pocket recorders.
#include "core/files/dialects/dialects.h"

namespace ecgait {
namespace {

/// OpenBCI's times are those of arrival, so only the sample's number shows a loss. A Ganglion counts to 200.
void takeOpenBciCounter(Table& table) {
    const std::vector<double>& numbers = table.columns[0].head;
    table.countsPairs = numbers[5] == numbers[6] || numbers[6] == numbers[7];
    table.arrivals = table.clock == 0 ? std::nullopt : table.clock;
    table.clock = 0;
    const std::vector<double>& arrivals = table.columns[table.arrivals.value_or(0)].head;
    table.start = !arrivals.empty() && isEpochTime(arrivals[0]) ? StartTime{arrivals[0], 0} : table.start;
    // Unless its zeros come in pairs too, a Ganglion's turn has one sample more.
    const bool hasLoneZero = std::ranges::search_n(numbers, 2, 0.0).empty() && std::ranges::count(numbers, 0.0) > 0;
    const bool isGanglion = std::ranges::max(numbers) <= 200.0 && *table.rate == Hertz(200.0);
    table.counterWrap = table.countsPairs ? (hasLoneZero ? 201.0 : 200.0) : (isGanglion ? 201.0 : 256.0);
}

} // namespace

std::string_view asOpenBci(Table& table) {
    const std::size_t count = table.columns.size();
    if (table.preamble.empty() || !table.preamble[0].starts_with("%OpenBCI Raw") || count < 3) {
        return {};
    }
    table.needsEcg = true;
    // Older versions name no columns: the sample's number, 4, 8 or 16 voltages, three axes, and perhaps the time.
    const std::size_t end = table.clock.value_or(0) > 4 ? *table.clock : count;
    const std::size_t axes =
        table.hasNames ? table.find("accel channel 0").value_or(end) : (end % 4 == 0 && end > 4 ? end - 3 : end);
    // It writes zeros between the accelerometer's samples, and while that is off.
    const auto isOn = [](const Column& each) { return std::ranges::count(each.head, 0.0) < std::ssize(each.head); };
    const bool hasAxes =
        axes != end && axes + 3 <= count && std::ranges::any_of(std::span(table.columns).subspan(axes, 3), isOn);
    table.known.acceleration = hasAxes ? std::array{axes, axes + 1, axes + 2} : table.known.acceleration;
    for (std::size_t i = 1; i < count; ++i) {
        if (ChannelInfo& channel = table.channels[i]; table.hasNames ? holds(channel.label, "EXG") : i < axes) {
            channel = {channel.label, "µV"};
        } else if (hasAxes && i - axes < 3) {
            channel.unit = "g";
            table.columns[i].invalid = 0.0;
        }
    }
    table.channels[0].isSignal = false;
    if (const Column& first = table.columns[0];
        table.rate && first.head.size() > 9 && first.holdsWholeNumbers() && first.head[5] != first.head[7]) {
        takeOpenBciCounter(table);
    }
    return "openbci";
}

// AcqKnowledge writes the interval, the number of channels, and then a line each for every channel's name and unit.
std::string_view asBiopac(Table& table) {
    const std::span<const std::string> lines(std::ranges::find_if(table.preamble, matches<"sec/sample">),
                                             table.preamble.end());
    const auto count = static_cast<std::size_t>(
        toNumber(match<R"(^"? *(\d{1,4}) channel)">(lines.size() > 1 ? lines[1] : "")[1]).value_or(0.0));
    const std::size_t first = table.columns.size() - count; // after the times, if there are any
    if (count == 0 || first > 1 || (first == 1 && table.clock != 0) || lines.size() < 2 + 2 * count) {
        return {};
    }
    const auto textAt = [&](std::size_t line) { return printable(match<R"(^"?\s*(.*?)[\s,;"]*$)">(lines[line])[1]); };
    for (std::size_t i = 0; i < count; ++i) {
        table.channels[first + i] = {textAt(2 + 2 * i), textAt(3 + 2 * i),
                                     table.columns[first + i].kind == Column::Kind::Number};
    }
    table.hasNames = true;
    table.mostCells = table.columns.size();
    table.clock = first == 1 ? table.clock : std::nullopt;
    // Without a column of times, the row of sample counts differs from samples only by being whole.
    const auto startsWithCount = [](const Column& column) {
        return column.head.size() > 1 && column.head[0] >= static_cast<double>(column.head.size() - 1) &&
               column.head[0] == std::floor(column.head[0]);
    };
    if (!table.clock && std::ranges::any_of(table.columns, startsWithCount)) {
        table.dropFirstRow();
    }
    return "biopac";
}

std::string_view asShimmer(Table& table) {
    if (std::ranges::none_of(table.channels, matches<"(?-i)_(?:UN)?CAL$">, &ChannelInfo::label)) {
        return {};
    }
    table.needsEcg = true;
    // The user names the device, and that name may hold anything, "ECG" too. So only the rest is looked at.
    const std::string_view device = match<"^(.*)Timestamp">(table.channels[table.clock.value_or(0)].label)[1];
    for (ChannelInfo& channel : table.channels) {
        channel.role = channel.label.substr(channel.label.starts_with(device) ? device.size() : 0);
        channel.unit = channel.unit == "no_units" ? "counts" : channel.unit;
    }
    // The low-noise accelerometer ends at 2 g, which a runner exceeds.
    const std::array axes{table.find("accel_wr_x_cal"), table.find("accel_wr_y_cal"), table.find("accel_wr_z_cal")};
    table.known.acceleration =
        axes[0] && axes[1] && axes[2] ? std::array{*axes[0], *axes[1], *axes[2]} : table.known.acceleration;
    return "shimmer";
}

std::string_view asAttys(Table& table) {
    const std::size_t count = table.columns.size();
    // attys-scope opens with "# ", the time and a Bluetooth address.
    const bool isScope =
        count >= 9 && table.preamble.size() == 1 && matches<"^# 1(?:[^:]*:){5}[^:]*$">(table.preamble[0]);
    // AttysECG gives volts, and then the heart rate at each beat with 0 in between.
    const Column& last = table.columns.back();
    const bool hasBeats = !last.head.empty() && last.typicalSize() == 0.0 &&
                          std::ranges::none_of(last.head, [](double value) { return value != 0.0 && value < 10.0; });
    const bool inVolts = (count == 8 || count == 3) && table.columns[1].typicalSize() <= (count == 3 ? 0.002 : 0.02);
    if (table.clock != 0 || (!isScope && (table.hasNames || !inVolts || !hasBeats))) {
        return {};
    }
    std::string_view names =
        isScope      ? "time:s,acc x:m/s2,acc y:m/s2,acc z:m/s2,mag x:T,mag y:T,mag z:T,channel 1:V,channel 2:V"
        : count == 3 ? "time:s,II:V,beats/min"
                     : "time:s,I:V,II:V,III:V,aVR:V,aVL:V,aVF:V,beats/min";
    for (auto channel = table.channels.begin(); !names.empty(); ++channel) {
        std::string_view unit = cutAt(names, ",");
        const std::string label(cutAt(unit, ":"));
        *channel = {label, std::string(unit), !unit.empty() && unit != "s"};
    }
    table.needsEcg = true;
    table.hasNames = true;
    table.known.ecg = isScope ? table.known.ecg : (count == 3 ? 1 : 2);
    return "attys";
}

// One long row: the kind of record, the rate, the lead, the counts in a millivolt, and then the samples.
std::string_view asLepu(Table& table) {
    if (table.preamble.size() != 3 || !table.preamble[0].starts_with("F-") || !toNumber(table.preamble[1]) ||
        table.columns.size() != 1 || table.columns[0].head.empty() || !(table.columns[0].head[0] > 0.0)) {
        return {};
    }
    table.rate = Hertz(toNumber(table.preamble[1]).value_or(0.0));
    table.channels[0].unit = "mV";
    table.columns[0].gain = 1.0 / table.columns[0].head[0];
    table.dropFirstRow();
    return "lepu";
}

} // namespace ecgait
