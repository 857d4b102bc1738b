#include "core/files/dialects/dialects.h"
#include "core/signal/text.h"

#include <algorithm>

namespace ecgait {
namespace {

/// Names run Polar_H10_DEVICE_DATE_TIME_STREAM.txt, and each stream's file has its own time.
std::vector<std::string> accelerometerFiles(const Table& ecg) {
    constexpr std::size_t mostTried = 3;
    static constexpr std::size_t tailLength = std::string_view("20210516_080846_ECG").size();
    const auto deviceOf = [](const std::string& stem) {
        return stem.substr(0, stem.size() - std::min(stem.size(), tailLength));
    };
    const auto momentOf = [&](const std::string& stem) {
        const std::string tail = stem.substr(deviceOf(stem).size()) + std::string(tailLength, ' ');
        return ClockReader()(tail.substr(0, 8) + ' ' + tail.substr(9, 2) + ':' + tail.substr(11, 2) + ':' +
                             tail.substr(13, 2));
    };
    const std::string own = withEnding(ecg.name, "");
    std::vector<std::pair<double, std::string>> found;
    for (const std::string& name : ecg.folder.names()) {
        const std::string stem = withEnding(name, "");
        const bool isDated = momentOf(own) && momentOf(stem);
        if (holds(lowered(stem), "acc") && stem != own && (!isDated || deviceOf(stem) == deviceOf(own))) {
            found.emplace_back(isDated ? std::abs(*momentOf(stem) - *momentOf(own)) : HUGE_VAL, name);
        }
    }
    std::ranges::sort(found);
    std::vector<std::string> names;
    for (const auto& [distance, name] : found) {
        // The sensor's clock restarts, so another day's stamps may overlap too.
        if (names.size() < mostTried &&
            (distance < 6 * 3600.0 || (distance == HUGE_VAL && !momentOf(own) && found.size() == 1))) {
            names.push_back(name);
        }
    }
    return names;
}

} // namespace

bool asPolarSensorLogger(Table& table) {
    const std::optional<std::size_t> sensorClock = table.find("sensor timestamp");
    const std::optional<std::size_t> phoneClock = table.find("phone timestamp");
    if (!sensorClock && !phoneClock) {
        return false;
    }
    if (!table.find("ecg") && !table.find("[mg]")) {
        throw Error("this Polar Sensor Logger file holds no ECG but \"" + table.channels.back().label +
                    "\"; open the one that ends in _ECG");
    }
    table.format = "polar-sensor-logger";
    table.needsEcg = true;
    table.hint = "open the file that ends in _ECG, and this one is read with it";
    table.clock = sensorClock ? sensorClock : table.clock;
    table.companions = accelerometerFiles(table);
    // The sensor's clock is often unset.
    if (phoneClock && table.columns[*phoneClock].kind == Column::Kind::Clock &&
        table.columns[*phoneClock].head.front() > 1e6) {
        table.start = StartTime{table.columns[*phoneClock].head.front(), std::nullopt};
    }
    return true;
}

} // namespace ecgait
