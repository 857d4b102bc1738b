#pragma once
// Home-built belts: a stream of bytes, from a serial port or a Bluetooth module that stands in for one.
#include "core/sources/belts/device_kinds.h"

namespace ecgait {

/// Tells the open protocol from lines of text by what arrives. It never sends.
[[nodiscard]] std::unique_ptr<DeviceProtocol> byteStreamProtocol(const BeltOptions& options);

[[nodiscard]] DeviceKind serialBridge(std::string key, std::string label, std::string_view service,
                                      std::vector<std::string> namePrefixes = {});

} // namespace ecgait
