#include "core/files/layouts/layouts.h"

#include "core/files/text/cells.h"
#include "core/files/text/text_input.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {

LaidOutText::LaidOutText(InputFile& file) : m_file(&file) {
    constexpr std::size_t mostLines = 1000;
    constexpr std::size_t mostProbes = 200;
    TextInput(file).appendTo(m_start);
    for (std::string_view rest = m_start; !rest.empty() && m_head.size() < mostLines;) {
        if (const std::string_view line = takeLine(rest); !trimmed(line).empty()) {
            m_head.push_back(line);
        }
    }
    std::ranges::copy_if(m_head, std::back_inserter(m_probes),
                         [](std::string_view line) { return std::ranges::any_of(line, isDigit); });
    m_probes.erase(m_probes.begin(), m_probes.begin() + std::ssize(m_probes) / 2);
    m_probes.resize(std::min(m_probes.size(), mostProbes));
}

std::string LaidOutText::whole() const {
    std::string text;
    for (TextInput input(*m_file); input.appendTo(text);) {
        checkPlainSize(text);
    }
    return text;
}

std::string LaidOutText::withEachLine(const std::function<std::string(std::string_view)>& change) const {
    const std::string text = whole();
    std::string table;
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view before = rest;
        const std::string_view line = takeLine(rest);
        table += change(line);
        table += before.substr(line.size(), before.size() - line.size() - rest.size());
        checkPlainSize(table);
    }
    return table;
}

std::string_view takeLine(std::string_view& text) {
    constexpr std::size_t longestWrapped = 1U << 16U;
    const auto endFrom = [&text](std::size_t from) {
        return static_cast<std::size_t>(
            std::find_if(text.begin() + from, text.end(), [](char c) { return c == '\n' || c == '\r'; }) -
            text.begin());
    };
    std::size_t end = endFrom(0);
    if (const std::size_t open = text.substr(0, end).rfind("\"[");
        open != std::string_view::npos && !holds(text.substr(open, end - open), "]")) {
        const std::size_t close = text.substr(open, longestWrapped).find("]\""); // NumPy wraps its lists
        end = close == std::string_view::npos ? end : endFrom(open + close);
    }
    const std::string_view line = text.substr(0, end);
    text.remove_prefix(std::min(text.size(), end + (text.substr(end).starts_with("\r\n") ? 2 : 1)));
    return line;
}

char commonSeparator(std::span<const std::string_view> lines) {
    for (const char separator : {';', '\t', '|', ','}) {
        const auto isDivided = [&](std::string_view line) { return cellsOf(line, separator).size() > 1; };
        if (2 * std::ranges::count_if(lines, isDivided) > std::ssize(lines)) {
            return separator;
        }
    }
    return ' ';
}

std::string plainCell(std::string_view text) {
    std::string cell = printable(trimmed(text));
    std::ranges::replace(cell, ';', ',');
    std::ranges::replace(cell, '"', '\'');
    return cell;
}

void checkPlainSize(const std::string& table) {
    if (table.size() > limits::largestUnpacked) {
        throw Error(fmt::format("a file of this kind is read in memory, and passes the limit of {} MiB; save it as a "
                                "table with one row for each sample",
                                limits::largestUnpacked >> 20U));
    }
}

std::optional<InputFile> asPlainTable(InputFile& file, ReadOptions& options, Reshaping& reshaping) {
    std::optional<InputFile> plain;
    std::optional<LaidOutText> text(std::in_place, file);
    // One layout may hold another, such as packets among other types of row.
    for (const auto layout :
         {fromOtherDigits, fromWrappedLines, fromBookkeepersNegatives, fromSplitMicrovolts, fromLabChart, fromTeleplot,
          fromSerialLog, fromRecordTypes, fromUnitsInCells, fromPackets, fromLongRows}) {
        if (std::optional<std::string> table = text->probes().empty() && layout != fromOtherDigits
                                                   ? std::nullopt
                                                   : layout(*text, options, reshaping)) {
            text.emplace(plain.emplace(file.withBytes(std::move(*table))));
        }
    }
    return plain;
}

} // namespace ecgait
