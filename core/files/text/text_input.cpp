#include "core/files/text/text_input.h"

#include "core/files/read_options.h"
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <iconv.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr std::size_t pieceSize = 1U << 18U;
constexpr std::size_t longestQuotedBreak = 1U << 16U;

bool isLineEnd(char c) { return c == '\n' || c == '\r'; }

std::size_t lengthOfLine(std::string_view text) {
    bool isInQuotes = false;
    const std::string_view line(text.begin(), std::ranges::find_if(text, [&isInQuotes](char c) {
                                    isInQuotes = isInQuotes != (c == '"');
                                    return isLineEnd(c);
                                }));
    if (!isInQuotes) {
        return line.size();
    }
    // A stray quote must not swallow the rows after it, so the cell has to open and close properly, and soon.
    const std::string_view rest = text.substr(line.size(), holds(line, "\"[") ? longestQuotedBreak : 2000);
    std::size_t close = rest.find('"');
    while (close != std::string_view::npos && rest.substr(close, 2) == "\"\"") {
        close = rest.find('"', close + 2);
    }
    const bool isCell = (line.starts_with('"') || holdsAny(line, {",\"", ";\"", "\t\""})) &&
                        close != std::string_view::npos && holds(",;\t\r\n", rest.substr(close + 1, 1));
    std::string_view after = text.substr(isCell ? line.size() + close + 1 : line.size());
    return text.size() - after.size() + cutAt(after, "\r\n").size();
}

} // namespace

std::string encodingOf(InputFile& file) {
    const std::string start = file.read(0, 1U << 16U);
    for (const std::size_t high : {1U, 0U}) {
        const auto isAscii = [&](std::size_t i) { return start[i + high] == '\0' && start[i + 1 - high] != '\0'; };
        if (start.starts_with(high == 1 ? "\xFF\xFE" : "\xFE\xFF") || (start.size() > 3 && isAscii(0) && isAscii(2))) {
            return high == 1 ? "UTF-16LE" : "UTF-16BE";
        }
    }
    return isUtf8(start.substr(0, start.find_last_of("\r\n,"))) ? "UTF-8" : "Windows-1252";
}

bool looksLikeText(InputFile& file) {
    std::string start;
    TextInput(file).appendTo(start);
    // A serial log may open with a few stray bytes, and a power cut may leave zeros at the end.
    const std::string_view text = trimmed(std::string_view(start).substr(0, 4096));
    const auto isControl = [](unsigned char c) {
        return c < 0x20 && !isLineEnd(static_cast<char>(c)) && c != '\t' && c != '\f' && c != 0x1A;
    };
    return !text.empty() && std::ranges::count_if(text, isControl) <= std::ssize(text) / 200;
}

TextInput::TextInput(InputFile& file, const std::string& encoding) : m_file(&file) {
    if (lowered(encoding) != "utf-8") {
        iconv_t converter = iconv_open("UTF-8", encoding.c_str());
        if (reinterpret_cast<std::intptr_t>(converter) == -1) {
            throw Error("the encoding \"" + printable(encoding) + "\" is unknown");
        }
        m_converter = {converter, iconv_close};
    }
}

bool TextInput::appendTo(std::string& text) {
    std::string bytes = m_file->read(m_offset, pieceSize);
    std::size_t used = bytes.size();
    if (m_converter) {
        std::string converted(4 * bytes.size(), '\0');
        char* from = bytes.data();
        char* to = converted.data();
        std::array left{bytes.size(), converted.size()};
        // What is no character becomes a mark that no number has. One that is cut off goes with the next piece.
        while (iconv(m_converter.get(), &from, left.data(), &to, &left[1]) == SIZE_MAX && errno == EILSEQ &&
               left[1] > 0) {
            ++from, --left[0], *to++ = '?', --left[1];
        }
        used -= left[0];
        bytes.assign(converted.data(), to);
    }
    text += std::exchange(m_offset, m_offset + used) == 0 ? withoutUtf8Mark(bytes) : bytes;
    return used > 0;
}

void forEachLine(TextInput input, const std::function<void(std::string_view, bool)>& use) {
    std::string text;
    for (bool goesOn = true; goesOn;) {
        for (const std::size_t before = text.size(); goesOn && text.size() <= 2 * before;) {
            goesOn = input.appendTo(text);
        }
        if (text.size() > limits::largestUnpacked) {
            throw Error("a line is longer than the limit of 1 GiB");
        }
        std::string_view rest = text;
        while (!rest.empty()) {
            const std::size_t length = lengthOfLine(rest);
            if (goesOn && length + longestQuotedBreak > rest.size()) {
                break;
            }
            use(rest.substr(0, length), length == rest.size());
            rest.remove_prefix(length);
            takeUpTo(rest, rest.starts_with("\r\r\n") ? 3 : (rest.starts_with("\r\n") ? 2 : 1));
        }
        text.erase(0, text.size() - rest.size());
    }
}

std::string readSmallText(const std::filesystem::path& path) {
    InputFile file(path);
    return readSmallText(file);
}

std::string readSmallText(InputFile& file) {
    constexpr std::uint64_t largest = 1U << 24U;
    if (file.size() > largest || !looksLikeText(file)) {
        throw Error(file.size() == 0 ? "the file is empty" : "this is not a small text file");
    }
    std::string text;
    forEachLine(TextInput(file), [&text](std::string_view line, bool /*isUnfinished*/) {
        std::ranges::replace_copy_if(toUtf8(line), std::back_inserter(text), isLineEnd, ' ');
        text += '\n';
    });
    return text;
}

} // namespace ecgait
