#include "core/files/dialects/dialects.h"
#include "core/signal/text.h"

#include <algorithm>

namespace ecgait {

bool asShimmer(Table& table) {
    const auto isItsName = [](const ChannelInfo& channel) {
        return channel.label.ends_with("_CAL") || channel.label.ends_with("_UNCAL");
    };
    if (!std::ranges::any_of(table.channels, isItsName)) {
        return false;
    }
    table.format = "shimmer";
    table.needsEcg = true;
    // The user names the device, and that name may hold anything, "ECG" too. So only the rest is looked at.
    const std::size_t deviceLength =
        table.clock ? table.channels[*table.clock].label.rfind("Timestamp") : std::string::npos;
    const std::string device =
        deviceLength == std::string::npos ? "" : table.channels[*table.clock].label.substr(0, deviceLength);
    for (ChannelInfo& channel : table.channels) {
        channel.role = channel.label.starts_with(device) ? channel.label.substr(device.size()) : channel.label;
        channel.unit = channel.unit == "no_units" ? "counts" : channel.unit;
    }
    // The low-noise accelerometer ends at 2 g, which a runner exceeds.
    const auto x = table.find("accel_wr_x_cal");
    const auto y = table.find("accel_wr_y_cal");
    const auto z = table.find("accel_wr_z_cal");
    if (x && y && z) {
        table.known.acceleration = {*x, *y, *z};
    }
    return true;
}

} // namespace ecgait
