#include "core/files/dialects/dialects.h"

namespace ecgait {

bool asZephyr(Table& table) {
    const bool isAccelerometer = table.heading() == "time,vertical,lateral,sagittal";
    if (!isAccelerometer && table.heading() != "time,ecgwaveform") {
        return false;
    }
    table.format = "zephyr";
    table.dateOrder = DateOrder::DayFirst;
    std::ranges::for_each(table.columns, [](Column& column) { column.invalid = 4095.0; });
    if (!isAccelerometer) {
        table.companions = siblingOf(table.folder, table.name, "_ECG", "_Accel");
        return true;
    }
    table.known.acceleration = {1, 2, 3};
    // The BioHarness 3 stores twelve bits.
    constexpr double countsPerG = 83.0;
    for (std::size_t axis = 1; axis <= 3 && table.columns[axis].typicalSize() > 2048.0 - 4.0 * countsPerG; ++axis) {
        table.columns[axis].gain = 1.0 / countsPerG;
        table.columns[axis].bias = -2048.0 / countsPerG;
        table.channels[axis].unit = "g";
    }
    return true;
}

} // namespace ecgait
