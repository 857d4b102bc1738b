// The tables of the chest belts' own apps.
#include "core/files/dialects/dialects.h"
#include "core/signal/sensor_scales.h"

namespace ecgait {
namespace {

/// Names run Polar_H10_DEVICE_DATE_TIME_STREAM.txt, and each stream's file has its own time.
std::vector<std::string> polarAccelerometerFiles(const Table& ecg) {
    constexpr std::size_t mostTried = 3;
    const auto partsOf = match<R"(^(.*)(\d{8}.\d\d)(\d\d)(\d\d).[a-z]{3}(?:\.[^.]*)?$)">;
    const auto momentOf = [](const Match& parts) {
        return ClockReader()(fmt::format("{}:{}:{}", parts[2], parts[3], parts[4])).value_or(Stamp{0, NAN}).value();
    };
    const Match own = partsOf(ecg.name);
    std::multimap<double, std::string> found;
    for (const std::string& name : ecg.folder.names()) {
        // The sensor's clock restarts, so another day's stamps may overlap too.
        const double distance = own ? std::abs(momentOf(partsOf(name)) - momentOf(own)) : 0.0;
        if (matches<"acc">(name) && name != ecg.name && (!own || partsOf(name)[1] == own[1]) && distance < 6 * 3600.0) {
            found.emplace(distance, name);
        }
    }
    std::vector<std::string> names;
    std::ranges::copy(found | std::views::values | std::views::take(own || found.size() == 1 ? mostTried : 0),
                      std::back_inserter(names));
    return names;
}

} // namespace

std::string_view asPolarSensorLogger(Table& table) {
    const std::optional<std::size_t> sensorClock = table.find("sensor timestamp");
    const std::optional<std::size_t> phoneClock = table.find("phone timestamp");
    if (!sensorClock && !phoneClock) {
        return {};
    }
    if (!table.find(table.isMotion ? "[mg]" : "ecg")) {
        throw Error("this Polar Sensor Logger file holds no ECG but \"" + table.channels.back().label +
                    "\"; open the one that ends in _ECG, and the one that ends in _ACC is read with it");
    }
    table.clock = sensorClock ? sensorClock : table.clock;
    table.companions = polarAccelerometerFiles(table);
    // The sensor's clock is often unset.
    if (const Column& phone = table.columns[phoneClock.value_or(0)];
        phone.kind == Column::Kind::Clock && !phone.head.empty() && phone.head[0] > 1e6) {
        table.start = StartTime{phone.head[0], std::nullopt};
        table.isStartFromTitle = false;
    }
    return "polar-sensor-logger";
}

std::string_view asEcgLogger(Table& table) {
    constexpr std::size_t itsColumns = 5;
    const bool hasItsNames =
        table.hasNames ? matches<"^time,ecg(?:,|$)">(table.heading()) : table.columns.size() <= itsColumns;
    if (!hasItsNames || table.columns.size() < 2 || !isEpochTime(1e-9 * table.columns[0].typicalSize()) ||
        table.columns[1].holdsWholeNumbers()) {
        return {};
    }
    table.mostCells = table.hasNames ? table.mostCells : itsColumns;
    table.channels[1].unit = "mV";
    table.clock = 0;
    table.secondsPerTick = 1e-9;
    table.known.ecg = 1;
    table.markers = {table.hasNames ? table.find("marker").value_or(SIZE_MAX) : itsColumns - 1};
    return "ecg-logger";
}

// A stamp is that of a packet's first sample, in milliseconds. Whole numbers are counts, or in "mV" streams microvolts.
std::string_view asMovesense(Table& table) {
    const bool isJson = table.format == "movesense";
    if (const std::size_t first = isJson ? 0 : 1;
        isJson ? matches<"samples$">(table.channels[0].label) : table.heading() == "timestamp,sample") {
        ChannelInfo& ecg = table.channels[first];
        if (ecg.unit.empty() && !table.options.ecgUnit && (isJson || table.columns[first].holdsWholeNumbers())) {
            table.columns[first].gain = matches<"mv">(ecg.label) ? 1e-3 : movesenseMillivoltsPerCount;
            ecg.unit = "mV";
        }
        table.known.ecg = first;
        table.companions = siblingOf(table.folder, table.name, "ecg_stream", "acc_stream");
    } else if (isJson ? table.columns.size() > 2
                      : table.heading() == "timestamp,x,y,z" && matches<"_stream">(table.name)) {
        if (!isJson && !matches<"acc">(table.name)) { // the gyroscope's file looks the same
            throw Error("by its name this Movesense file holds no ECG; open the one that ends in _ecg_stream");
        }
        auto& axes = table.known.acceleration.emplace(std::array{first, first + 1, first + 2});
        std::ranges::sort(axes, {}, [&](std::size_t axis) { return table.channels[axis].label; });
        std::ranges::for_each(axes, [&](std::size_t axis) { table.channels[axis].unit = "m/s2"; });
        table.needsEcg = true;
    } else if (matches<"^movesenseecg">(table.name) && table.columns.size() == 2 && table.clock == 0) {
        table.channels[1].unit = table.channels[1].unit.empty() ? "mV" : table.channels[1].unit;
        table.known.ecg = 1;
        return "movesense";
    } else {
        return {};
    }
    if (const auto clock = table.find("timestamp"); clock && table.columns[*clock].stepsUp() > 0) {
        const Column& stamps = table.columns[*(table.clock = clock)];
        table.secondsPerTick = stamps.holdsWholeNumbers() && stamps.typicalSize() < 1e14 ? 1e-3 : table.secondsPerTick;
        table.hasUnroundedTimes = isJson;
        table.stampsFirstSample = true;
        pushIf(table.notes, isJson && std::exchange(table.options.rate, {}),
               "the rate given was ignored: this file's own times hold");
        // The JSON's start is that of the counter.
        table.start = isJson && table.start ? StartTime{table.start->seconds + 1e-3 * std::fmax(stamps.head[0], 0.0), 0}
                                            : table.start;
    }
    return "movesense";
}

std::string_view asZephyr(Table& table) {
    const bool isAccelerometer = table.heading() == "time,vertical,lateral,sagittal";
    if (!isAccelerometer && table.heading() != "time,ecgwaveform") {
        return {};
    }
    table.dateOrder = DateOrder::DayFirst;
    table.companions = siblingOf(table.folder, table.name, "_ECG", "_Accel");
    table.known.acceleration = isAccelerometer ? std::array<std::size_t, 3>{1, 2, 3} : table.known.acceleration;
    constexpr double countsPerG = 83.0; // the BioHarness 3 stores twelve bits
    for (std::size_t i = 1; i < table.columns.size(); ++i) {
        table.columns[i].invalid = 4095.0;
        if (isAccelerometer && table.columns[i].typicalSize() > 2048.0 - 4.0 * countsPerG) {
            table.columns[i].gain = 1.0 / countsPerG;
            table.columns[i].bias = -2048.0 / countsPerG;
            table.channels[i].unit = "g";
        }
    }
    return "zephyr";
}

} // namespace ecgait
