#include "core/files/dialects/dialects.h"
#include "core/files/json_depth.h"
#include "core/signal/text.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace ecgait {
namespace {

using Json = nlohmann::ordered_json; // the devices' columns follow in this order
using Texts = std::vector<std::string>;

struct Sensor {
    std::size_t column;
    std::string type;
    double bits;
    bool isBitalino;
};

/// The analogue columns come last, in the order of `sensor`. Where its labels name columns, those say more.
std::size_t placeOf(std::size_t sensor, const Json& device, const Texts& columns) {
    const auto labels = device.value("label", Texts());
    const auto isUnique = [&](const std::string& label) {
        return std::ranges::count(columns, label) == 1 && std::ranges::count(labels, label) == 1;
    };
    if (labels.size() == device.at("sensor").size() && std::ranges::all_of(labels, isUnique)) {
        return static_cast<std::size_t>(std::ranges::find(columns, labels[sensor]) - columns.begin());
    }
    return columns.size() - device.at("sensor").size() + sensor;
}

void addDevice(const Json& device, std::size_t& firstColumn, Table& table, std::vector<Sensor>& sensors) {
    const auto columns = device.at("column").get<Texts>();
    const auto types = device.at("sensor").get<Texts>();
    const auto bits = device.value("resolution", std::vector<double>());
    if (types.size() > columns.size() || firstColumn + columns.size() > table.channels.size()) {
        throw Error(fmt::format("the OpenSignals header names more columns than the {} that the rows have",
                                table.channels.size()));
    }
    for (std::size_t i = 0; i < columns.size(); ++i) {
        table.channels[firstColumn + i] = {printable(columns[i]), "", false};
    }
    for (std::size_t k = 0; k < types.size(); ++k) {
        const std::size_t place = placeOf(k, device, columns);
        const std::size_t fromEnd = columns.size() - place;
        sensors.push_back({firstColumn + place, lowered(types[k]),
                           fromEnd <= bits.size() ? bits[bits.size() - fromEnd] : 0.0,
                           holds(lowered(device.value("device", "")), "bitalino")});
        ChannelInfo& channel = table.channels[firstColumn + place];
        channel = {channel.label == types[k] ? channel.label : fmt::format("{} {}", channel.label, printable(types[k])),
                   "", true, printable(types[k])};
    }
    firstColumn += columns.size();
}

void convert(const Sensor& sensor, bool isEcg, Table& table) {
    Column& column = table.columns[sensor.column];
    std::string& unit = table.channels[sensor.column].unit;
    if (!column.holdsWholeNumbers()) {
        unit = isEcg ? "mV" : "";
    } else if (sensor.bits >= 1.0 && sensor.bits <= 32.0 && isEcg) {
        const double range = sensor.isBitalino ? 3.3 / 1.1 : 3.0 / 1.019;
        column.gain = range / std::exp2(sensor.bits);
        column.bias = -range / 2.0;
        unit = "mV";
    } else if (sensor.bits >= 1.0 && sensor.bits <= 32.0) {
        // The maker's usual counts at -1 g and 1 g.
        const double scale = std::exp2(sensor.bits - (sensor.isBitalino ? 10.0 : 16.0));
        const double low = scale * (sensor.isBitalino ? 400.0 : 28000.0);
        column.gain = 2.0 / (scale * (sensor.isBitalino ? 608.0 : 38000.0) - low);
        column.bias = -1.0 - low * column.gain;
        unit = "g";
    }
}

void describe(const Json& header, Table& table) {
    std::vector<Sensor> sensors;
    std::size_t column = 0;
    for (const Json& device : header) {
        addDevice(device, column, table, sensors);
    }
    std::vector<std::size_t> axes;
    for (const Sensor& sensor : sensors) {
        const bool isAxis = axes.size() < 3 && (holds(sensor.type, "acc") || sensor.type == "xyz");
        if (isAxis || sensor.type.starts_with("ecg")) {
            convert(sensor, !isAxis, table);
        }
        if (isAxis) {
            axes.push_back(sensor.column);
        }
    }
    if (axes.size() == 3) {
        table.known.acceleration = {axes[0], axes[1], axes[2]};
    }
    const Json& first = header.at(header.begin().key());
    table.rate = Hertz(first.at("sampling rate").get<double>());
    table.clock = table.channels[0].label == "nSeq" ? std::optional<std::size_t>(0) : std::nullopt;
    table.counterWrap =
        holds(lowered(first.value("device", "")), "bitalino") && !holds(lowered(first.value("device", "")), "riot")
            ? 16.0
            : 65536.0;
    if (const auto start = ClockReader()(first.value("date", "") + ' ' + first.value("time", ""))) {
        table.start = StartTime{start->value(), std::nullopt};
    }
}

} // namespace

bool asOpenSignals(Table& table) {
    const auto title = std::ranges::find_if(
        table.preamble, [](const std::string& line) { return holds(line, "OpenSignals Text File Format"); });
    if (table.preamble.end() - title < 2) {
        return false;
    }
    std::string_view text = title[1];
    takeUpTo(text, text.find('{'));
    checkJsonDepth(text);
    table.format = "opensignals";
    table.needsEcg = true;
    table.hasNames = true;
    table.mostCells = SIZE_MAX;
    table.notes.clear();
    try {
        const Json header = Json::parse(text);
        if (!header.is_object() || header.empty()) {
            throw Error("the OpenSignals header names no device");
        }
        describe(header, table);
    } catch (const Json::exception& error) {
        throw Error("the OpenSignals header is damaged: " + printable(error.what()));
    }
    return true;
}

} // namespace ecgait
