#pragma once

#include "core/files/read_options.h"
#include "core/signal/error.h"

namespace ecgait {

/// Throws `Error` for JSON that nests deeper than the limit, before a parser builds any of it.
inline void checkJsonDepth(std::string_view text) {
    int depth = 0;
    bool inString = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if (inString) {
            i += c == '\\' ? 1 : 0;
            inString = c != '"';
        } else if (c == '"') {
            inString = true;
        } else if (c == ']' || c == '}') {
            --depth;
        } else if ((c == '[' || c == '{') && ++depth > limits::deepestJson) {
            throw Error("the JSON nests deeper than the limit of " + std::to_string(limits::deepestJson) + " levels");
        }
    }
}

} // namespace ecgait
