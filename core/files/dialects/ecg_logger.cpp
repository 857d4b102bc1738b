#include "core/files/dialects/dialects.h"

namespace ecgait {

bool asEcgLogger(Table& table) {
    const bool hasItsNames =
        table.hasNames ? (table.heading() + ',').starts_with("time,ecg,") : table.columns.size() <= 5;
    if (!hasItsNames || table.columns.size() < 2 || !isEpochTime(1e-9 * table.columns[0].typicalSize()) ||
        table.columns[1].holdsWholeNumbers()) {
        return false;
    }
    constexpr std::size_t itsColumns = 5;
    table.format = "ecg-logger";
    table.mostCells = std::max(table.mostCells, table.hasNames ? 0 : itsColumns);
    table.channels[1].unit = "mV";
    table.clock = 0;
    table.secondsPerTick = 1e-9;
    table.known.ecg = 1;
    table.markers = table.hasNames ? table.find("marker") : itsColumns - 1;
    return true;
}

} // namespace ecgait
