#include "core/files/text/cells.h"

#include "core/files/text/other_digits.h"
#include "core/signal/text.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ecgait {
namespace {

constexpr std::size_t longestNumber = 64;

bool isBlank(char c) { return c == ' ' || c == '\t'; }

/// From the opening quote to the closing one, or nothing.
std::size_t quotedLength(std::string_view text) {
    for (std::size_t i = 1; i < text.size(); ++i) {
        if (text[i] == text[0] && (++i == text.size() || text[i] != text[0])) {
            return i;
        }
    }
    return 0;
}

/// With ASCII for other scripts' digits and for dashes, and an apostrophe for whatever blank groups the digits.
std::string plainSpelling(std::string_view original) {
    constexpr auto spellings = std::to_array<std::pair<std::string_view, char>>({{"−", '-'},
                                                                                 {"–", '-'},
                                                                                 {"‐", '-'},
                                                                                 {"‑", '-'},
                                                                                 {"‒", '-'},
                                                                                 {"—", '-'},
                                                                                 {"\xC2\xA0", '\''},
                                                                                 {"\xE2\x80\xAF", '\''},
                                                                                 {"\xE2\x80\x89", '\''},
                                                                                 {"’", '\''},
                                                                                 {"\xA0", '\''},
                                                                                 {"\x96", '-'},
                                                                                 {" ", '\''}});
    const std::string withDigits = withPlainDigits(original);
    std::string_view cell = withDigits;
    std::string text;
    while (!cell.empty()) {
        const auto* found =
            isDigit(cell.front()) ? spellings.end() : std::ranges::find_if(spellings, [cell](const auto& spelling) {
                return cell.starts_with(spelling.first);
            });
        text += found != spellings.end() ? found->second : cell.front();
        cell.remove_prefix(found != spellings.end() ? found->first.size() : 1);
    }
    text.erase(text.find_last_not_of('\'') + 1);
    text.erase(0, text.find_first_not_of('\''));
    return text;
}

/// Most cells are a few digits with one mark. Those and their power of ten are exact, and so is the quotient.
/// NaN for any other: copying an optional stalls the processor.
double shortDecimal(std::string_view cell, char mark) {
    constexpr std::array powers{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
    const bool isNegative = cell.starts_with('-');
    cell.remove_prefix(isNegative ? 1 : 0);
    if (cell.empty() || cell.size() > powers.size() || !isDigit(cell.back())) {
        return NAN;
    }
    std::int64_t digits = 0;
    std::size_t decimals = 0;
    for (std::size_t i = 0; i < cell.size(); ++i) {
        if (isDigit(cell[i])) {
            digits = 10 * digits + (cell[i] - '0');
        } else if (cell[i] == mark && decimals == 0) {
            decimals = cell.size() - 1 - i;
        } else {
            return NAN;
        }
    }
    return static_cast<double>(digits * (1 - 2 * static_cast<int>(isNegative))) / powers[decimals];
}

} // namespace

void splitCells(std::string_view line, char separator, std::vector<std::string_view>& cells) {
    cells.clear();
    line = separator == ' ' ? trimmed(line) : line;
    for (bool more = true; more;) {
        while (!line.empty() && isBlank(line.front()) && (line.front() != separator || separator == ' ')) {
            line.remove_prefix(1);
        }
        const std::size_t quoted = line.starts_with('"') || line.starts_with('\'') ? quotedLength(line) : 0;
        const std::size_t end =
            separator == ' '
                ? static_cast<std::size_t>(std::find_if(line.begin() + quoted, line.end(), isBlank) - line.begin())
                : std::min(line.find(separator, quoted), line.size());
        const std::string_view cell = trimmed(line.substr(0, end));
        cells.push_back(quoted > 0 && cell.size() == quoted ? trimmed(cell.substr(1, quoted - 2)) : cell);
        more = end < line.size();
        line.remove_prefix(std::min(end + 1, line.size()));
    }
}

std::vector<std::string_view> cellsOf(std::string_view line, char separator) {
    std::vector<std::string_view> cells;
    splitCells(line, separator, cells);
    return cells;
}

void dropEmptyLastCells(std::vector<std::string_view>& cells) {
    while (!cells.empty() && cells.back().empty()) {
        cells.pop_back();
    }
}

std::string textOfCell(std::string_view cell) { return replaced(printable(cell), "\"\"", "\""); }

bool isNumberCell(std::string_view cell) { return numberInCell(cell).has_value(); }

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

std::optional<double> numberInCell(std::string_view cell, DecimalMark mark) {
    if (const double value = shortDecimal(cell, mark == DecimalMark::Comma ? ',' : '.'); !std::isnan(value)) {
        return value;
    }
    if (mark != DecimalMark::Comma || cell.find('.') == std::string_view::npos) {
        if (const std::optional<double> plain = toNumber(cell)) {
            return plain;
        }
    }
    if (cell.size() > longestNumber || cell.ends_with(',')) {
        return std::nullopt;
    }
    std::string text = std::ranges::all_of(cell, [](char c) { return c > '\'' && c < 0x7F; }) ? std::string(cell)
                                                                                              : plainSpelling(cell);
    if (mark == DecimalMark::Either) {
        const std::size_t last = text.find_last_of(".,");
        const bool isRepeated = last != std::string::npos && text.find(text[last]) != last; // so it groups
        mark = last != std::string::npos && (text[last] == ',') != isRepeated ? DecimalMark::Comma : DecimalMark::Point;
    }
    const char decimal = mark == DecimalMark::Comma ? ',' : '.';
    for (const char group : {mark == DecimalMark::Comma ? '.' : ',', '\''}) {
        if (text.find(group) != std::string::npos) {
            if (!couldBeGrouped(std::string_view(text).substr(0, text.find(decimal)), group) ||
                text.rfind(group) > text.find(decimal)) {
                return std::nullopt;
            }
            std::erase(text, group);
        }
    }
    std::ranges::replace(text, decimal, '.');
    return toNumber(text);
}

} // namespace ecgait
