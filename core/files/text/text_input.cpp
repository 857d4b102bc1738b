#include "core/files/text/text_input.h"

#include "core/files/read_options.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <boost/locale/encoding_utf.hpp>
#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

constexpr std::size_t pieceSize = 1U << 22U;
constexpr std::size_t longestQuotedBreak = 2000;

std::optional<std::size_t> lowByteOfUtf16(std::string_view start) {
    if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) {
        return start.front() == '\xFF' ? 0 : 1;
    }
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < start.size(); ++i) {
        zeros.at(i % 2) += start[i] == '\0' ? 1 : 0;
    }
    if (std::ranges::max(zeros) * 5 > start.size() * 2 && std::ranges::min(zeros) == 0) {
        return zeros[0] == 0 ? 0 : 1;
    }
    return std::nullopt;
}

std::u16string unitsOf(std::string_view bytes, std::size_t lowByte) {
    std::u16string units(bytes.size() / 2, u'\0');
    for (std::size_t i = 0; i < units.size(); ++i) {
        units[i] = static_cast<char16_t>(static_cast<unsigned char>(bytes[2 * i + lowByte]) +
                                         256 * static_cast<unsigned char>(bytes[2 * i + 1 - lowByte]));
    }
    return units;
}

} // namespace

bool looksLikeText(std::string_view start) {
    const auto isControl = [](auto c) {
        return c >= 0 && c < 0x20 && c != '\t' && c != '\n' && c != '\r' && c != '\f' && c != 0x1A;
    };
    if (const std::optional<std::size_t> lowByte = lowByteOfUtf16(start)) {
        return std::ranges::none_of(unitsOf(start, *lowByte), [&](char16_t unit) { return isControl(int{unit}); });
    }
    // A serial log may open with a few stray bytes, and a power cut may leave zeros at the end.
    const std::string_view text = trimmed(start);
    return !text.empty() && static_cast<std::size_t>(std::ranges::count_if(text, [&](char c) {
                                return isControl(int{static_cast<unsigned char>(c)});
                            })) <= text.size() / 200;
}

TextInput::TextInput(InputFile& file) : m_file(&file), m_lowByte(lowByteOfUtf16(file.read(0, 256))) {}

bool TextInput::appendTo(std::string& text) {
    std::string bytes = m_file->read(m_offset, pieceSize);
    const bool isFirst = m_offset == 0;
    std::size_t used = bytes.size();
    if (m_lowByte) {
        std::u16string units = unitsOf(bytes, *m_lowByte);
        if (used == pieceSize && (units.back() & 0xFC00U) == 0xD800U) { // its other half is in the next piece
            units.pop_back();
            used -= 2;
        }
        bytes = boost::locale::conv::utf_to_utf<char>(units);
    }
    m_offset += used;
    text += isFirst ? withoutUtf8Mark(bytes) : bytes;
    return used > 0;
}

void LineReader::refill() {
    m_text.erase(0, m_next);
    m_next = 0;
    while (!m_ended && m_text.size() <= limits::longestLine + longestQuotedBreak) {
        m_ended = !m_input.appendTo(m_text);
    }
}

std::size_t LineReader::endOfLine(std::size_t from) const {
    const char* const last = m_text.data() + m_text.size();
    const auto isEnd = [](char c) { return c == '\n' || c == '\r'; };
    for (const char* place = m_text.data() + from; place != last; ++place) {
        if (*place > '"') {
            continue;
        }
        if (isEnd(*place)) {
            return static_cast<std::size_t>(place - m_text.data());
        }
        if (*place == '"' &&
            (place == m_text.data() + from || place[-1] == ',' || place[-1] == ';' || place[-1] == '\t')) {
            // A stray quote must not swallow the rows after it, so the cell has to close properly, and soon.
            const std::string_view rest(place + 1,
                                        std::min(static_cast<std::size_t>(last - place - 1), longestQuotedBreak));
            std::size_t close = rest.find('"');
            while (close != std::string_view::npos && rest.substr(close, 2) == "\"\"") {
                close = rest.find('"', close + 2);
            }
            if (close != std::string_view::npos &&
                rest.substr(close + 1, 1).find_first_not_of(",;\t\r\n") == std::string_view::npos) {
                place += close + 1;
            }
        }
    }
    return m_text.size();
}

std::optional<std::string_view> LineReader::next() {
    if (!m_ended && m_text.size() - m_next <= limits::longestLine + longestQuotedBreak) {
        refill();
    }
    if (m_next >= m_text.size()) {
        return std::nullopt;
    }
    ++m_number;
    const std::size_t end = endOfLine(m_next);
    const std::string_view line(m_text.data() + m_next, end - m_next);
    if (line.size() > limits::longestLine && !trimmed(line).empty()) {
        throw Error(fmt::format("line {} is longer than the limit of {} bytes; a table needs one row for each sample",
                                m_number, limits::longestLine));
    }
    m_unfinished = end == m_text.size();
    const std::string_view ending = std::string_view(m_text).substr(end, 3);
    m_next = std::min(m_text.size(), end + (ending == "\r\r\n" ? 3 : (ending.starts_with("\r\n") ? 2 : 1)));
    return line;
}

} // namespace ecgait
