#include "core/sources/belts/found_device.h"

namespace ecgait {

std::string FoundDevice::kindInWords() const {
    if (address.kind == SourceAddress::Kind::Serial) {
        return "Serial port";
    }
    return kind ? kind->label : (address.kind == SourceAddress::Kind::Lsl ? "LSL stream" : "");
}

std::string FoundDevice::signalInWords() const {
    if (address.kind != SourceAddress::Kind::Bluetooth) {
        return {};
    }
    return signalDbm ? std::to_string(*signalDbm) + " dBm" : "not seen yet";
}

int FoundDevice::rank() const {
    if (address.kind != SourceAddress::Kind::Bluetooth) {
        return 1;
    }
    if (kind) {
        return kind->isTreadmill ? 2 : 0;
    }
    return name.empty() ? 4 : 3;
}

} // namespace ecgait
