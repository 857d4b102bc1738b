#include "core/files/text/text_input.h"

#include "core/files/read_options.h"
#include "core/files/text/pattern.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <iconv.h>

#include <cstring>
#include <utility>

namespace ecgait {
namespace {

constexpr std::size_t pieceSize = 1U << 18U;
constexpr std::size_t longestQuotedBreak = 1U << 16U;

/// A NUL must follow the text.
std::size_t lengthOfLine(std::string_view text) {
    const std::size_t plain = std::strcspn(text.begin(), "\r\n\"");
    std::size_t end = plain;
    while (end < text.size() && text[end] != '\r' && text[end] != '\n') {
        end += 1 + std::strcspn(text.begin() + end + 1, "\r\n");
    }
    if (std::count(text.begin() + plain, text.begin() + end, '"') % 2 == 0) {
        return end;
    }
    // A stray quote must not swallow the rows after it, so the cell has to open and close properly, and soon.
    text = text.substr(0, end + (holds(text.substr(0, end), "\"[") ? longestQuotedBreak : 2000));
    return std::max(end, match<R"(^(?:[^\r\n]*[,;\t])?"(?:[^"]++|"")*+"(?![^,;\t\r\n])[^\r\n]*)">(text)[0].size());
}

} // namespace

std::string encodingOf(InputFile& file) {
    const std::string start = file.read(0, 1U << 16U);
    if (const Match wide = match<R"(^(?:(\xFF\xFE|(?:[^\0]\0){2})|\xFE\xFF|(?:\0[^\0]){2}))">(start)) {
        return wide[1].empty() ? "UTF-16BE" : "UTF-16LE";
    }
    return isUtf8(start.substr(0, start.find_last_of("\r\n,"))) ? "UTF-8" : "Windows-1252";
}

bool looksLikeText(InputFile& file) {
    std::string start;
    TextInput(file).appendTo(start);
    // A serial log may open with a few stray bytes, and a power cut may leave zeros at the end.
    const std::string_view text = trimmed(std::string_view(start).substr(0, 4096));
    const auto isControl = [](unsigned char c) { return c < '\t' || c == '\v' || (c > '\r' && c < ' ' && c != 0x1A); };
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

std::string readSmallText(InputFile& file) {
    constexpr std::uint64_t largest = 1U << 24U;
    if (file.size() > largest || !looksLikeText(file)) {
        throw Error(file.size() == 0 ? "the file is empty" : "this is not a small text file");
    }
    std::string text;
    forEachLine(TextInput(file), [&text](std::string_view line, bool /*isUnfinished*/) {
        text += replaced(replaced(toUtf8(line), "\r", " "), "\n", " ") + '\n';
    });
    return text;
}

} // namespace ecgait
