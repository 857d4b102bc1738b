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
    // Older versions name no columns: the sample's number, the voltages, three axes, and the time.
    const std::size_t axes = table.clock.value_or(0) > 4 ? *table.clock - 3 : table.columns.size();
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        ChannelInfo& channel = table.channels[i];
        if (table.hasNames ? holds(channel.label, "EXG") : i > 0 && i < axes) {
            channel.unit = "µV";
            channel.isSignal = i != table.clock;
        }
    }
    table.channels[0].isSignal = false;
    return true;
}

} // namespace ecgait
