#pragma once
// The Bluetooth SIG's Heart Rate and Fitness Machine services.
#include "core/sources/belts/device_kinds.h"

namespace ecgait {

struct HeartRateMeasurement {
    int bpm = 0;
    std::optional<bool> touchesSkin; ///< nothing if the belt cannot sense it
    std::optional<int> kilojoules;
    std::vector<Seconds> beatIntervals;
};

/// One notification; a treadmill may spread a record over several.
struct TreadmillData {
    std::optional<double> kmh;
    std::optional<double> metres;
    std::optional<double> inclinePercent;
    std::optional<double> rampDegrees;
    std::optional<double> heartBpm;
    std::optional<double> elapsedSeconds;
};

[[nodiscard]] std::optional<HeartRateMeasurement> decodeHeartRate(std::string_view bytes);
[[nodiscard]] std::optional<TreadmillData> decodeTreadmillData(std::string_view bytes);

/// It has no characteristic for commands, so nothing can be written that would move the treadmill.
[[nodiscard]] DeviceKind treadmill();

} // namespace ecgait
