#pragma once
#include "core/study/json/json_values.h"
#include <fmt/core.h>

#include <cstdio>

namespace ecgait {

/// Prints at once and never throws: a terminal or a pipe that has closed must not end a recording.
template <typename... Values> void tell(std::FILE* stream, fmt::format_string<Values...> text, Values&&... values) {
    static_cast<void>(std::fputs(fmt::format(text, std::forward<Values>(values)...).c_str(), stream));
    static_cast<void>(std::fflush(stream));
}

/// Tells what happens in a live run: in words to a person, or as a line of JSON to a program.
struct Teller {
    bool asJson = false;

    /// Either may go without what is of use only to the other.
    void operator()(std::string_view event, const Json& facts, std::string_view words) const {
        if (asJson && !event.empty()) {
            Json line{{"event", event}};
            line.update(facts);
            tell(stdout, "{}\n", jsonText(line));
        } else if (!asJson && !words.empty()) {
            tell(stdout, "{}\n", words);
        }
    }
};

} // namespace ecgait
