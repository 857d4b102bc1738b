#include "core/files/text/cells.h"

#include "core/signal/text.h"

#include <boost/locale/encoding_utf.hpp>
#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace ecgait {
namespace {

/// Characters that follow each other as their plain forms do in ASCII. A plain form of 0 is left out.
struct OtherForms {
    char32_t first;
    char32_t plain;
    char32_t count = 1;
};

constexpr auto otherForms = std::to_array<OtherForms>(
    {{U'！', '!', 94}, {U'٠', '0', 10}, {U'۰', '0', 10}, {U'०', '0', 10}, {U'٫', '.'}, {U'٬', 0},    {U'−', '-'},
     {U'‐', '-'},      {U'‑', '-'},     {U'‒', '-'},     {U'–', '-'},     {U'—', '-'}, {U'’', '\''}, {0xA0, ' '},
     {0x202F, ' '},    {0x2009, ' '},   {0x200B, 0},     {0x200E, 0},     {0x200F, 0}, {0x61C, 0},   {0xFEFF, 0}});

/// With groups of thousands, other digits or a decimal mark that is still open.
std::optional<double> numberInFull(std::string_view cell, DecimalMark mark) {
    constexpr std::size_t longestNumber = 64;
    if (cell.size() > longestNumber) {
        return std::nullopt;
    }
    std::string text = replaced(withPlainDigits(cell), " ", "'");
    text.erase(text.find_last_not_of('\'') + 1);
    text.erase(0, text.find_first_not_of('\''));
    if (mark == DecimalMark::Either) {
        const std::size_t last = text.find_last_of(".,");
        const bool isRepeated = last != std::string::npos && text.find(text[last]) != last; // so it groups
        mark = last != std::string::npos && (text[last] == ',') != isRepeated ? DecimalMark::Comma : DecimalMark::Point;
    }
    const char decimal = mark == DecimalMark::Comma ? ',' : '.';
    for (const char group : {mark == DecimalMark::Comma ? '.' : ',', '\''}) {
        if (text.find(group) != std::string::npos &&
            (!couldBeGrouped(text.substr(0, text.find(decimal)), group) || text.rfind(group) > text.find(decimal))) {
            return std::nullopt;
        }
        std::erase(text, group);
    }
    std::ranges::replace(text, decimal, '.');
    return toNumber(text);
}

} // namespace

bool isFilled(std::string_view line) {
    line = trimmed(line);
    return line.find_first_not_of(",;\t |\"\x1A") != std::string_view::npos &&
           (!line.starts_with('#') || holds(line.substr(0, 8), "!")) && !line.starts_with('%') &&
           !line.starts_with("//");
}

bool isComment(std::string_view firstCell) {
    return (firstCell.starts_with('#') && !isMissingCell(firstCell) && !firstCell.ends_with('!')) ||
           firstCell.starts_with('%') || firstCell.starts_with("//");
}

bool isLeadOffMark(std::string_view cell) {
    constexpr std::array marks{"lo",           "lod",           "leadoff",   "leadsoff",
                               "electrodeoff", "electrodesoff", "nocontact", "nosignal"};
    if (cell.empty() || cell.size() > 20 || isDigit(cell.back())) {
        return false;
    }
    std::string letters = lowered(cell);
    std::erase_if(letters, [](char c) { return holds(" _-!.", {&c, 1}); });
    return letters.empty() ? cell.front() == '!' : std::ranges::find(marks, letters) != marks.end();
}

bool isMissingCell(std::string_view cell) {
    constexpr std::array words{"", "nan", "-nan", "na", "n/a", "#n/a", "#nv", "null", "none", "-", "--", "?", "."};
    return (cell.size() < 5 && std::ranges::find(words, lowered(cell)) != words.end()) || isLeadOffMark(cell);
}

std::string withPlainDigits(std::string_view text) {
    if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; })) {
        return std::string(text);
    }
    std::u32string plain;
    for (const char32_t c : boost::locale::conv::utf_to_utf<char32_t>(toUtf8(text))) {
        const auto* forms =
            std::ranges::find_if(otherForms, [c](OtherForms each) { return c - each.first < each.count; });
        plain += forms == otherForms.end() ? c : forms->plain + (c - forms->first);
    }
    std::erase(plain, 0);
    return boost::locale::conv::utf_to_utf<char>(plain);
}

bool couldBeGrouped(std::string_view cell, char mark) {
    cell.remove_prefix(cell.starts_with('-') || cell.starts_with('+') ? 1 : 0);
    if (cell.size() < 5 || cell.size() % 4 == 0 || cell.front() == '0') {
        return false;
    }
    for (std::size_t i = 0; i < cell.size(); ++i) {
        if ((cell.size() - i) % 4 == 0 ? cell[i] != mark : !isDigit(cell[i])) {
            return false;
        }
    }
    return true;
}

bool isNumberCell(std::string_view cell) { return numberInCell(cell).has_value(); }

[[gnu::flatten]] double plainNumberIn(std::string_view cell, DecimalMark mark) {
    double value = NAN;
    const fast_float::parse_options format(fast_float::chars_format::general, mark == DecimalMark::Comma ? ',' : '.');
    const char* end = fast_float::from_chars_advanced(cell.begin(), cell.end(), value, format).ptr;
    return end == cell.end() && std::isfinite(value) && !cell.ends_with(',') ? value : NAN;
}

std::optional<double> numberInCell(std::string_view cell, DecimalMark mark) {
    const double plain = plainNumberIn(cell, mark);
    return !std::isnan(plain) ? plain : (cell.empty() || cell.ends_with(',') ? std::nullopt : numberInFull(cell, mark));
}

} // namespace ecgait
