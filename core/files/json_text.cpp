#include "core/files/json_text.h"

#include "core/files/json_depth.h"
#include "core/files/text/text_input.h"
#include "core/signal/text.h"

#include <algorithm>

namespace ecgait {
namespace {

/// Of the comment or the line of a Markdown fence that the text starts with, if any.
std::size_t lengthOfRemark(std::string_view text) {
    return text.starts_with("//") || text.starts_with("```") ? std::min(text.find_first_of("\r\n"), text.size()) : 0;
}

/// With its quotes.
std::size_t lengthOfString(std::string_view text) {
    std::size_t end = 1;
    while (end < text.size() && text[end] != '"') {
        end += text[end] == '\\' ? 2 : 1;
    }
    return end + 1;
}

std::size_t lengthOfNoNumber(std::string_view text) {
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
        if (text.starts_with(word)) {
            return word.size();
        }
    }
    return 0;
}

/// Blanks take the place of what is left out, so that a fault's place is still that in the file.
class StrictJson {
public:
    explicit StrictJson(std::string_view text) {
        m_json.reserve(text.size() + 2);
        while (!text.empty()) {
            if (const std::size_t remark = lengthOfRemark(text); remark > 0) {
                m_json.append(takeUpTo(text, remark).size(), ' ');
            } else if (const std::size_t word = lengthOfNoNumber(text); word > 0) {
                add("null");
                m_json.append(std::max<std::size_t>(takeUpTo(text, word).size(), 4) - 4, ' ');
            } else {
                add(takeUpTo(text, text[0] == '"' ? lengthOfString(text) : 1));
            }
        }
        add("]");
    }

    [[nodiscard]] std::string take() { return std::move(m_json); }

private:
    void add(std::string_view token) {
        if ((token == "]" || token == "}") && m_json[m_last] == ',') {
            m_json[m_last] = ' ';
        } else if (token == "{" && m_json[m_last] == '}') {
            m_json.replace(m_last + 1, 1, ",");
        }
        m_json += token;
        m_last = trimmed(token).empty() ? m_last : m_json.size() - 1;
    }

    std::string m_json = "[";
    std::size_t m_last = 0; // the latest byte that is no blank
};

} // namespace

bool looksLikeJson(std::string_view start) {
    start = trimmed(start);
    const bool hasRemark = lengthOfRemark(start) > 0;
    while (const std::size_t remark = lengthOfRemark(start)) {
        start = trimmed(start.substr(remark));
    }
    // One flat object on each line is a board's log, and is read as a table. So is all that has both remarks and
    // objects on lines of their own: those may be a table's titles, or state its rate.
    std::string_view rest = start;
    const std::string_view line = trimmed(cutAt(rest, "\r\n"));
    const bool isFlat = line.find_first_of("{[", 1) == std::string_view::npos;
    if (!rest.empty() && lengthOfRemark(trimmed(rest)) == 0 &&
        (hasRemark ? line.ends_with('}') || line.ends_with("},") : isFlat && line.ends_with('}'))) {
        return false;
    }
    return start.starts_with('{') ||
           (start.starts_with('[') && trimmed(start.substr(1)).find_first_of(hasRemark ? "{" : "{[") == 0);
}

std::string asOneArray(InputFile& file) {
    std::string text;
    for (TextInput input(file); input.appendTo(text);) {
        checkJsonDepth(std::string_view(text).substr(0, 4096));
    }
    text = StrictJson(text).take();
    checkJsonDepth(text);
    return text;
}

} // namespace ecgait
