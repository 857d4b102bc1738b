#pragma once
// The Polar H10, over Polar Measurement Data (PMD).
#include "core/sources/belts/device_kinds.h"

#include <map>

namespace ecgait {

struct PolarFrame {
    std::uint64_t stamp = 0; ///< of the last sample, in nanoseconds
    SampleBlock block;       ///< in mV or g, without start and rate
};

/// The values on offer for each setting's id.
using PolarSettings = std::map<int, std::vector<double>>;

/// Nothing for a frame that is damaged or of an unknown type. `scale` is the stream's factor for delta frames.
[[nodiscard]] std::optional<PolarFrame> decodePolarFrame(std::string_view bytes, double scale = 1.0);
/// From the parameters of a response.
[[nodiscard]] PolarSettings decodePolarSettings(std::string_view bytes);
[[nodiscard]] std::string polarStartCommand(Stream stream, const PolarSettings& chosen);

[[nodiscard]] DeviceKind polarH10();

} // namespace ecgait
