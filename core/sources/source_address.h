#pragma once
#include <cstdint>
#include <string>
#include <string_view>

namespace ecgait {

/// What a user asked for with `demo`, `demo:legs`, `replay:FILE`, `ble:ADDRESS`, `serial:PORT`, `capture:FILE` or
/// `lsl:NAME`.
struct SourceAddress {
    enum class Kind : std::uint8_t { Demo, Replay, Bluetooth, Serial, Capture, Lsl };

    Kind kind = Kind::Demo;
    std::string target;

    bool operator==(const SourceAddress&) const = default;

    /// Throws `Error` for anything else.
    [[nodiscard]] static SourceAddress parse(std::string_view text);
    /// What `parse` reads.
    [[nodiscard]] std::string text() const;
    [[nodiscard]] bool isDevice() const { return kind == Kind::Bluetooth || kind == Kind::Serial; }
    /// A device, or a capture of one.
    [[nodiscard]] bool isBelt() const { return isDevice() || kind == Kind::Capture; }
};

/// In capitals, as BlueZ has it. Throws `Error` unless it is six pairs of hex digits with colons between them.
[[nodiscard]] std::string bluetoothAddress(std::string_view text);

} // namespace ecgait
