#include "core/sources/source_address.h"

#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <array>
#include <cctype>

namespace ecgait {

SourceAddress SourceAddress::parse(std::string_view text) {
    if (text == "demo" || text == "demo:legs") {
        return {Kind::Demo, text == "demo" ? "" : "legs"};
    }
    std::string_view target = text;
    const std::string_view scheme = cutAt(target, ":");
    for (const Kind known : {Kind::Replay, Kind::Bluetooth, Kind::Serial, Kind::Capture, Kind::Lsl}) {
        if (scheme == SourceAddress{known}.text() && !target.empty()) {
            return {known, known == Kind::Bluetooth ? bluetoothAddress(target) : std::string(target)};
        }
    }
    throw Error(fmt::format(
        "\"{}\" is not a source: use demo, demo:legs, replay:FILE, ble:ADDRESS, serial:PORT, capture:FILE or lsl:NAME",
        printable(text)));
}

std::string SourceAddress::text() const {
    constexpr std::array schemes{"demo", "replay", "ble", "serial", "capture", "lsl"};
    return schemes.at(static_cast<std::size_t>(kind)) + (target.empty() ? "" : ':' + target);
}

std::string bluetoothAddress(std::string_view text) {
    std::string address(text);
    bool valid = address.size() == 17;
    for (std::size_t i = 0; valid && i < address.size(); ++i) {
        const auto letter = static_cast<unsigned char>(address[i]);
        valid = i % 3 == 2 ? letter == ':' : std::isxdigit(letter) != 0;
        address[i] = static_cast<char>(std::toupper(letter));
    }
    if (!valid) {
        throw Error(fmt::format("\"{}\" is not a Bluetooth address such as A0:9E:1A:12:34:56", printable(text)),
                    Remedy::ListBelts);
    }
    return address;
}

} // namespace ecgait
