#include "core/files/text/cells.h"

#include "core/files/text/pattern.h"
#include "core/signal/text.h"

#include <boost/locale/encoding_utf.hpp>
#include <fast_float/fast_float.h>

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

} // namespace

bool isFilled(std::string_view line) { return matches<R"([^,;\s|"\x1A\0])">(line) && !isComment(line); }

bool isComment(std::string_view line) { return matches<R"(^\s*(?:%|//|#(?!n/a|nv\b|[^\s,;]{1,14}[!?])))">(line); }

bool isLeadOffMark(std::string_view cell) {
    return matches<R"(^(?:!|[\s_!.-]*+(?:lod?|(?:lead|electrode)s?.?off|no.?(?:contact|signal)))[\s_!.-]*$)">(cell);
}

bool isMissingCell(std::string_view cell) {
    return matches<R"(^(?:-?nan|n/?a|#n/a|#nv|null|none|--?|[?.]|)$)">(cell) || isLeadOffMark(cell);
}

std::string withPlainDigits(std::string_view text) {
    if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; })) {
        return std::string(text);
    }
    std::u32string plain;
    for (const char32_t c : boost::locale::conv::utf_to_utf<char32_t>(toUtf8(text))) {
        const auto* forms = std::ranges::find_if(otherForms, [c](auto each) { return c - each.first < each.count; });
        plain += forms == otherForms.end() ? c : forms->plain + (c - forms->first);
    }
    std::erase(plain, 0);
    return boost::locale::conv::utf_to_utf<char>(plain);
}

bool couldBeGrouped(std::string_view cell, char mark) {
    return match<R"(^[+-]?[1-9]\d?\d?(\D)\d{3}(?:\1\d{3})*$)">(cell)[1].starts_with(mark);
}

[[gnu::flatten]] double plainNumberIn(std::string_view cell, DecimalMark mark) {
    double value = NAN;
    const fast_float::parse_options format(fast_float::chars_format::general, mark == DecimalMark::Comma ? ',' : '.');
    const char* end = fast_float::from_chars_advanced(cell.begin(), cell.end(), value, format).ptr;
    return end == cell.end() && std::isfinite(value) && !cell.ends_with(',') ? value : NAN;
}

std::optional<double> numberInCell(std::string_view cell, DecimalMark mark) {
    constexpr std::size_t longestNumber = 64;
    double value = plainNumberIn(cell, mark);
    if (std::isnan(value) && !cell.empty() && cell.size() <= longestNumber) {
        std::string text(trimmed(withPlainDigits(cell)));
        if (mark == DecimalMark::Either) { // the last mark is the decimal one, unless it comes twice
            mark = matches<R"(^[^,]*,[^.,]*$|\..*\.)">(text) ? DecimalMark::Comma : DecimalMark::Point;
        }
        const char decimal = mark == DecimalMark::Comma ? ',' : '.';
        if (const Match grouped = match<R"(^[+-]?[1-9]\d?\d?([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?$)">(text);
            grouped && grouped[1][0] != decimal) {
            std::erase(text, char{grouped[1][0]});
        }
        value = plainNumberIn(match<R"(^\+(?!-))">(text).rest, mark);
    }
    return std::isnan(value) ? std::nullopt : std::optional(value);
}

} // namespace ecgait
