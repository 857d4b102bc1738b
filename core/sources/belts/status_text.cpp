#include "core/sources/belts/status_text.h"

#include <fmt/format.h>

#include <algorithm>

namespace ecgait {

std::string describeFigures(const SourceStatus& status) {
    std::vector<std::string> parts;
    if (status.batteryPercent) {
        parts.push_back(fmt::format("battery {} %", *status.batteryPercent));
    }
    if (status.rate) {
        parts.push_back(fmt::format("{:.1f} Hz", status.rate->count()));
        parts.push_back(status.lossPercent > 0.0 ? fmt::format("{:.1f} % lost", std::max(0.1, status.lossPercent))
                                                 : "no loss");
    }
    if (status.treadmill) {
        const double incline = status.treadmill->inclinePercent.value_or(0.0);
        parts.push_back(fmt::format("treadmill {:.1f} km/h", status.treadmill->kmh) +
                        (incline != 0.0 ? fmt::format(" at {:g} %", incline) : ""));
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

std::string describeTrouble(const SourceStatus& status) {
    return status.problem.empty() ? fmt::format("{}", fmt::join(status.warnings, "; ")) : status.problem;
}

} // namespace ecgait
