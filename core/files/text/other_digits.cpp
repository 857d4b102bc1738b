#include "core/files/text/other_digits.h"

#include <algorithm>
#include <array>

namespace ecgait {
namespace {

/// Characters that follow each other in UTF-8 as their plain forms do in ASCII.
struct OtherForms {
    std::string_view first;
    char plain;
    int count;
};

/// The plain form of the digit or letter that the text starts with, and its length in bytes: 0 if there is none.
std::pair<char, std::size_t> otherDigitAt(std::string_view text) {
    static constexpr auto forms = std::to_array<OtherForms>(
        {{"０", '0', 10}, {"٠", '0', 10}, {"۰", '0', 10}, {"०", '0', 10}, {"Ａ", 'A', 26}, {"ａ", 'a', 26}});
    for (const auto& [first, plain, count] : forms) {
        const std::size_t last = first.size() - 1;
        if (text.size() > last && text.starts_with(first.substr(0, last))) {
            if (const int place = text[last] - first[last]; place >= 0 && place < count) {
                return {static_cast<char>(plain + place), first.size()};
            }
        }
    }
    return {'\0', 0};
}

bool isAscii(char c) { return static_cast<unsigned char>(c) < 0x80; }

} // namespace

bool hasOtherDigits(std::string_view text) {
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (!isAscii(text[i]) && otherDigitAt(text.substr(i)).second > 0) {
            return true;
        }
    }
    return false;
}

std::string withPlainDigits(std::string_view text) {
    static constexpr auto signs = std::to_array<std::pair<std::string_view, std::string_view>>({{"．", "."},
                                                                                                {"，", ","},
                                                                                                {"－", "-"},
                                                                                                {"＋", "+"},
                                                                                                {"：", ":"},
                                                                                                {"٫", "."},
                                                                                                {"٬", ""},
                                                                                                {"\xE2\x80\x8B", ""},
                                                                                                {"\xE2\x80\x8E", ""},
                                                                                                {"\xE2\x80\x8F", ""},
                                                                                                {"\xD8\x9C", ""},
                                                                                                {"\xEF\xBB\xBF", ""}});
    std::string plain;
    while (!text.empty()) {
        const auto ascii = static_cast<std::size_t>(std::ranges::find_if_not(text, isAscii) - text.begin());
        plain += text.substr(0, ascii);
        text.remove_prefix(ascii);
        const auto* sign =
            std::ranges::find_if(signs, [text](const auto& each) { return text.starts_with(each.first); });
        if (const auto [digit, length] = otherDigitAt(text); length > 0) {
            plain += digit;
            text.remove_prefix(length);
        } else if (!text.empty()) {
            plain += sign != signs.end() ? sign->second : text.substr(0, 1);
            text.remove_prefix(sign != signs.end() ? sign->first.size() : 1);
        }
    }
    return plain;
}

} // namespace ecgait
