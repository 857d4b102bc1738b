#include "core/signal/text.h"

#include <boost/locale/encoding_utf.hpp>
#include <boost/locale/utf.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace ecgait {

std::string_view cutAt(std::string_view& text, std::string_view separators) {
    const std::string_view part = takeUpTo(text, text.find_first_of(separators));
    takeUpTo(text, 1);
    return part;
}

std::string replaced(std::string text, std::string_view part, std::string_view replacement) {
    for (std::size_t place = 0; (place = text.find(part, place)) != std::string::npos; place += replacement.size()) {
        text.replace(place, part.size(), replacement);
    }
    return text;
}

std::string_view withoutUtf8Mark(std::string_view text) {
    return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

std::string lowered(std::string_view text) {
    std::string lower(text);
    std::ranges::transform(lower, lower.begin(),
                           [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
    return lower;
}

bool isUtf8(std::string_view bytes) {
    namespace utf = boost::locale::utf;
    for (const char *next = bytes.data(), *end = next + bytes.size(); next != end;) {
        const utf::code_point point = utf::utf_traits<char>::decode(next, end);
        if (point == utf::illegal || point == utf::incomplete) {
            return false;
        }
    }
    return true;
}

std::string fromWindows1252(std::string_view bytes) {
    constexpr std::u32string_view from0x80 = U"€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";
    static_assert(from0x80.size() == 32);
    std::string text;
    for (const char byte : bytes) {
        const char32_t code = static_cast<unsigned char>(byte);
        boost::locale::utf::utf_traits<char>::encode(code >= 0x80 && code < 0xA0 ? from0x80[code - 0x80] : code,
                                                     std::back_inserter(text));
    }
    return text;
}

std::string toUtf8(std::string_view bytes) { return isUtf8(bytes) ? std::string(bytes) : fromWindows1252(bytes); }

std::string printable(std::string_view bytes) {
    std::u32string text = boost::locale::conv::utf_to_utf<char32_t>(toUtf8(bytes));
    std::ranges::replace_if(text, steersDisplay, U' ');
    return boost::locale::conv::utf_to_utf<char>(text);
}

std::optional<double> toNumber(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0.0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

} // namespace ecgait
