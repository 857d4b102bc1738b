#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ecgait {

/// Up to eight bytes as an unsigned number, the lowest first.
[[nodiscard]] constexpr std::uint64_t littleEndian(std::string_view bytes) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        value |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << (8 * i);
    }
    return value;
}

[[nodiscard]] inline std::uint64_t bigEndian(std::string_view bytes) {
    return littleEndian(std::string(bytes.rbegin(), bytes.rend()));
}

/// The lowest `bits` (1 to 63) of a value, read as two's complement.
[[nodiscard]] constexpr std::int64_t signExtended(std::uint64_t value, unsigned bits) {
    const std::uint64_t sign = std::uint64_t{1} << (bits - 1);
    return static_cast<std::int64_t>((value & (2 * sign - 1)) ^ sign) - static_cast<std::int64_t>(sign);
}

[[nodiscard]] constexpr std::int64_t signedLittleEndian(std::string_view bytes) {
    return signExtended(littleEndian(bytes), 8 * static_cast<unsigned>(bytes.size()));
}

inline void appendLittleEndian(std::string& bytes, std::int64_t value, std::size_t width) {
    for (std::size_t i = 0; i < width; ++i) {
        bytes += static_cast<char>(static_cast<std::uint64_t>(value) >> (8 * i));
    }
}

} // namespace ecgait
