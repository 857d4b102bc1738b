#pragma once
#include "core/signal/bytes.h"

namespace ecgait {

/// Takes little-endian numbers off the front of a packet. Past the end they are 0, and `overran` says so.
class ByteReader {
public:
    explicit ByteReader(std::string_view bytes) : m_rest(bytes) {}

    std::string_view take(std::size_t count) {
        m_overran = m_overran || count > m_rest.size();
        const std::string_view taken = m_rest.substr(0, count);
        m_rest.remove_prefix(taken.size());
        return taken.size() == count ? taken : std::string_view();
    }
    std::uint64_t number(std::size_t width) { return littleEndian(take(width)); }
    std::int64_t signedNumber(std::size_t width) {
        return signExtended(number(width), 8 * static_cast<unsigned>(width));
    }
    float scaled(std::size_t width, double factor) {
        return static_cast<float>(static_cast<double>(signedNumber(width)) * factor);
    }

    [[nodiscard]] std::string_view rest() const { return m_rest; }
    [[nodiscard]] std::size_t left() const { return m_rest.size(); }
    [[nodiscard]] bool overran() const { return m_overran; }

private:
    std::string_view m_rest;
    bool m_overran = false;
};

} // namespace ecgait
