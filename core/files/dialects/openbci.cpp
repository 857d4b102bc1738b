#include "core/files/dialects/dialects.h"
#include "core/signal/text.h"

namespace ecgait {

bool asOpenBci(Table& table) {
    if (table.preamble.empty() || !table.preamble[0].starts_with("%OpenBCI Raw") || table.columns.size() < 3) {
        return false;
    }
    table.format = "openbci";
    table.needsEcg = true;
    table.notes.clear();
    // Older versions name no columns: the sample's number, 4, 8 or 16 voltages, three axes, and perhaps the time.
    const std::size_t end = table.clock.value_or(0) > 4 ? *table.clock : table.columns.size();
    const std::size_t axes =
        table.hasNames ? table.find("accel channel 0").value_or(0) : (end % 4 == 0 && end > 4 ? end - 3 : 0);
    for (std::size_t i = 1; i < table.columns.size(); ++i) {
        if (table.hasNames ? holds(table.channels[i].label, "EXG") : i < (axes > 0 ? axes : end)) {
            table.channels[i].unit = "µV";
            table.channels[i].isSignal = true;
        }
    }
    // It writes zeros between the accelerometer's samples, and while that is off.
    const auto isOn = [](const Column& column) {
        return std::ranges::any_of(column.head, [](double value) { return value != 0.0; });
    };
    if (axes > 0 && axes + 3 <= table.columns.size() &&
        std::ranges::any_of(std::span(table.columns).subspan(axes, 3), isOn)) {
        table.known.acceleration = {axes, axes + 1, axes + 2};
        for (const std::size_t axis : *table.known.acceleration) {
            table.channels[axis].unit = "g";
            table.columns[axis].invalid = 0.0;
        }
    }
    table.channels[0].isSignal = false;
    // Its times are those of arrival, so only the sample's number shows a loss. A Ganglion counts to 200.
    const std::vector<double>& numbers = table.columns[0].head;
    if (table.rate && numbers.size() > 9 && table.columns[0].holdsWholeNumbers() && numbers[5] != numbers[7]) {
        table.countsPairs = numbers[5] == numbers[6] || numbers[6] == numbers[7];
        table.arrivals = table.clock == 0 ? std::nullopt : table.clock;
        table.clock = 0;
        if (table.arrivals && !table.columns[*table.arrivals].head.empty() &&
            isEpochTime(table.columns[*table.arrivals].head[0])) {
            table.start = StartTime{table.columns[*table.arrivals].head[0], 0};
        }
        // Unless its zeros come in pairs too, a Ganglion's turn has one sample more.
        const bool hasPairOfZeros = !std::ranges::search_n(numbers, 2, 0.0).empty();
        const bool hasLoneZero = !hasPairOfZeros && std::ranges::count(numbers, 0.0) > 0;
        const bool isGanglion = std::ranges::max(numbers) <= 200.0 && *table.rate == Hertz(200.0);
        table.counterWrap = table.countsPairs ? (hasLoneZero ? 201.0 : 200.0) : (isGanglion ? 201.0 : 256.0);
    }
    return true;
}

} // namespace ecgait
