#include "core/files/dialects/dialects.h"
#include "core/files/json_depth.h"

#include <nlohmann/json.hpp>

namespace ecgait {
namespace {

using Json = nlohmann::ordered_json; // the devices' columns follow in this order
using Texts = std::vector<std::string>;

/// By the maker's formula for the ECG, and its usual counts at -1 g and 1 g.
void convert(Column& column, ChannelInfo& channel, bool isEcg, double bits, bool isBitalino) {
    if (!column.holdsWholeNumbers()) {
        channel.unit = isEcg ? "mV" : "";
    } else if (bits >= 1.0 && bits <= 32.0) {
        const double reach = isEcg ? (isBitalino ? 3.3 / 1.1 : 3.0 / 1.019) / 2.0 : 1.0;
        const double low = isEcg ? 0.0 : (isBitalino ? 400.0 / 1024 : 28000.0 / 65536); // as shares of the range
        const double high = isEcg ? 1.0 : (isBitalino ? 608.0 / 1024 : 38000.0 / 65536);
        column.gain = 2.0 * reach / (high - low) / std::exp2(bits);
        column.bias = -reach - 2.0 * reach * low / (high - low);
        channel.unit = isEcg ? "mV" : "g";
    }
}

/// Returns the number of its columns.
std::size_t addDevice(const Json& device, std::size_t first, Table& table, std::vector<std::size_t>& axes) {
    const auto columns = device.at("column").get<Texts>();
    const auto types = device.at("sensor").get<Texts>();
    const auto labels = device.value("label", Texts());
    const auto bits = device.value("resolution", std::vector<double>());
    if (types.size() > columns.size() || first + columns.size() > table.channels.size()) {
        throw Error(fmt::format("the OpenSignals header names more columns than the rows' {}", table.channels.size()));
    }
    for (std::size_t i = 0; i < columns.size(); ++i) {
        table.channels[first + i] = {printable(columns[i]), "", false};
    }
    // The analogue columns come last, in the order of the sensors. Where its labels name columns, those say more.
    const auto isUnique = [&](const std::string& label) {
        return std::ranges::count(columns, label) == 1 && std::ranges::count(labels, label) == 1;
    };
    const bool hasLabels = labels.size() == types.size() && std::ranges::all_of(labels, isUnique);
    for (std::size_t k = 0; k < types.size(); ++k) {
        const auto isOwn = [&](const std::string& column) { return column == labels[k]; };
        const std::size_t fromEnd = hasLabels ? columns.size() - indexWhere(columns, isOwn) : types.size() - k;
        const std::size_t index = first + columns.size() - fromEnd;
        const std::string type = printable(types[k]);
        ChannelInfo& channel = table.channels[index];
        channel = {channel.label == type ? type : channel.label + ' ' + type, "", true, type};
        const bool isAxis = axes.size() < 3 && matches<"acc|^xyz$">(type);
        pushIf(axes, isAxis, index);
        if (isAxis || matches<"^ecg">(type)) {
            convert(table.columns[index], channel, !isAxis, fromEnd <= bits.size() ? bits[bits.size() - fromEnd] : 0.0,
                    matches<"bitalino">(device.value("device", "")));
        }
    }
    return columns.size();
}

} // namespace

std::string_view asOpenSignals(Table& table) try {
    const auto title = std::ranges::find_if(table.preamble, matches<"OpenSignals Text File Format">);
    if (table.preamble.end() - title < 2) {
        return {};
    }
    const std::string_view text = match<"^[^{]*">(title[1]).rest;
    checkJsonDepth(text);
    const Json header = Json::parse(text);
    const Json& first =
        header.is_object() && !header.empty() ? header.front() : throw Error("the OpenSignals header names no device");
    std::vector<std::size_t> axes;
    for (std::size_t column = 0; const Json& device : header) {
        column += addDevice(device, column, table, axes);
    }
    table.needsEcg = true;
    table.hasNames = true;
    table.mostCells = SIZE_MAX;
    table.known.acceleration = axes.size() == 3 ? std::array{axes[0], axes[1], axes[2]} : table.known.acceleration;
    table.rate = Hertz(first.at("sampling rate").get<double>());
    table.clock = table.channels[0].label == "nSeq" ? std::optional<std::size_t>(0) : std::nullopt;
    table.counterWrap = matches<"^(?!.*riot).*bitalino">(first.value("device", "")) ? 16.0 : 65536.0;
    const auto start = ClockReader()(first.value("date", "") + ' ' + first.value("time", ""));
    table.start = start ? StartTime{start->value(), std::nullopt} : table.start;
    return "opensignals";
} catch (const Json::exception& error) {
    throw Error("the OpenSignals header is damaged: " + printable(error.what()));
}

} // namespace ecgait
