#pragma once
#include <optional>
#include <string>
#include <string_view>

namespace ecgait {

[[nodiscard]] constexpr bool isDigit(char c) { return c >= '0' && c <= '9'; }
[[nodiscard]] constexpr bool holds(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

/// Without blanks, line ends and NUL bytes at either end.
[[nodiscard]] constexpr std::string_view trimmed(std::string_view text) {
    const auto isBlank = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n' || c == '\0'; };
    while (!text.empty() && isBlank(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && isBlank(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}
/// Takes the text before the first of the `separators` off the front, and that separator too.
std::string_view cutAt(std::string_view& text, std::string_view separators);
/// Takes that many bytes off the front, or as many as there are.
constexpr std::string_view takeUpTo(std::string_view& text, std::size_t count) {
    const std::string_view front = text.substr(0, count);
    text.remove_prefix(front.size());
    return front;
}
[[nodiscard]] std::string replaced(std::string text, std::string_view part, std::string_view replacement);
[[nodiscard]] std::string_view withoutUtf8Mark(std::string_view text);
/// ASCII letters only, whatever the locale.
[[nodiscard]] std::string lowered(std::string_view text);

[[nodiscard]] bool isUtf8(std::string_view bytes);
[[nodiscard]] std::string fromWindows1252(std::string_view bytes);
/// From bytes in UTF-8 or Windows-1252.
[[nodiscard]] std::string toUtf8(std::string_view bytes);
/// Whether a terminal would obey the character, or a window turn the text around or break its line.
[[nodiscard]] constexpr bool steersDisplay(char32_t c) {
    return c < 0x20 || (c >= 0x7F && c <= 0x9F) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}
/// One line of UTF-8 that is safe to show, from bytes in UTF-8 or Windows-1252.
[[nodiscard]] std::string printable(std::string_view bytes);

/// The whole text as a finite number with a decimal point, whatever the locale.
[[nodiscard]] std::optional<double> toNumber(std::string_view text);

} // namespace ecgait
