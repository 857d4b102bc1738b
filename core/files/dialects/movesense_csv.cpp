#include "core/files/dialects/dialects.h"
#include "core/signal/sensor_scales.h"
#include "core/signal/text.h"

namespace ecgait {

bool asMovesenseCsv(Table& table) {
    const std::string name = lowered(table.name);
    if (table.heading() == "timestamp,sample") {
        const bool inCounts = table.columns[1].holdsWholeNumbers();
        table.channels[1] = {"sample", inCounts ? "mV" : ""};
        table.columns[1].gain = inCounts ? movesenseMillivoltsPerCount : 1.0;
        table.known.ecg = 1;
        table.companions = siblingOf(table.folder, table.name, "ecg_stream", "acc_stream");
    } else if (table.heading() == "timestamp,x,y,z" && holds(name, "_stream")) {
        // The gyroscope's file looks the same.
        if (!holds(name, "acc")) {
            throw Error("by its name this Movesense file holds no ECG; open the one that ends in _ecg_stream");
        }
        for (std::size_t axis = 1; axis <= 3; ++axis) {
            table.channels[axis].unit = "m/s2";
        }
        table.needsEcg = true;
    } else if (name.starts_with("movesenseecg") && table.columns.size() == 2 && table.clock == 0) {
        table.format = "movesense";
        table.channels[1].unit = table.channels[1].unit.empty() ? "mV" : table.channels[1].unit;
        table.known.ecg = 1;
        return true;
    } else {
        return false;
    }
    table.format = "movesense";
    table.clock = 0;
    table.secondsPerTick = table.columns[0].holdsWholeNumbers() && table.columns[0].typicalSize() < 1e14
                               ? std::optional(1e-3)
                               : std::nullopt;
    return true;
}

} // namespace ecgait
