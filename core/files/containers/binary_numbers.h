#pragma once

#include "core/signal/bytes.h"

#include <algorithm>
#include <bit>
#include <string>

namespace ecgait {

/// How a file stores one number.
struct BinaryNumber {
    char kind = 'i'; ///< "i" with a sign, "u" without, or "f" for floating point
    std::size_t width = 2;
    bool isBigEndian = false;

    [[nodiscard]] bool isKnown() const {
        return kind == 'f' ? width == 4 || width == 8
                           : (kind == 'i' || kind == 'u') && width <= 8 && std::has_single_bit(width);
    }

    /// The one that starts at this byte.
    [[nodiscard]] double at(std::string_view all, std::size_t place) const {
        std::string bytes(all.substr(place, width));
        if (isBigEndian) {
            std::ranges::reverse(bytes);
        }
        const std::uint64_t bits = littleEndian(bytes);
        if (kind == 'f') {
            return width == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits)) : std::bit_cast<double>(bits);
        }
        return kind == 'u'
                   ? static_cast<double>(bits)
                   : static_cast<double>(width == 8 ? static_cast<std::int64_t>(bits) : signedLittleEndian(bytes));
    }
};

} // namespace ecgait
