#include "core/files/dialects/dialects.h"
#include "core/signal/text.h"

#include <algorithm>

namespace ecgait {
namespace {

void name(Table& table, std::initializer_list<ChannelInfo> channels) {
    std::ranges::copy(channels, table.channels.begin());
    table.format = "attys";
    table.clock = 0;
    table.secondsPerTick = 1.0;
    table.needsEcg = true;
    table.hasNames = true;
}

/// AttysECG gives the heart rate at each beat, and 0 in between.
bool isBeatColumn(const Column& column) {
    return !column.head.empty() && column.typicalSize() == 0.0 && std::ranges::all_of(column.head, [](double value) {
        return std::isnan(value) || value == 0.0 || value >= 10.0;
    });
}

} // namespace

bool asAttys(Table& table) {
    const ChannelInfo time{"time", "s", false};
    const ChannelInfo beats{"beats/min", "", false};
    const std::size_t count = table.columns.size();
    if (table.clock != 0 || count < 3) {
        return false;
    }
    // attys-scope opens with "# ", the time and a Bluetooth address.
    if (count >= 9 && table.preamble.size() == 1 && table.preamble[0].starts_with("# 1") &&
        std::ranges::count(table.preamble[0], ':') == 5) {
        name(table, {time,
                     {"acc x", "m/s2"},
                     {"acc y", "m/s2"},
                     {"acc z", "m/s2"},
                     {"mag x", "T"},
                     {"mag y", "T"},
                     {"mag z", "T"},
                     {"channel 1", "V"},
                     {"channel 2", "V"}});
        return true;
    }
    constexpr double largestInVolts = 0.02;
    if (table.hasNames || (count != 8 && count != 3) || !isBeatColumn(table.columns.back()) ||
        table.columns[1].typicalSize() > largestInVolts / (count == 3 ? 10.0 : 1.0)) {
        return false;
    }
    if (count == 3) {
        name(table, {time, {"II", "V"}, beats});
    } else {
        name(table, {time, {"I", "V"}, {"II", "V"}, {"III", "V"}, {"aVR", "V"}, {"aVL", "V"}, {"aVF", "V"}, beats});
    }
    table.known.ecg = count == 3 ? 1 : 2;
    return true;
}

} // namespace ecgait
