#pragma once
#include <fmt/core.h>

#include <cstdio>

namespace ecgait {

/// Prints at once and never throws: a terminal or a pipe that has closed must not end a recording.
template <typename... Values> void tell(std::FILE* stream, fmt::format_string<Values...> text, Values&&... values) {
    static_cast<void>(std::fputs(fmt::format(text, std::forward<Values>(values)...).c_str(), stream));
    static_cast<void>(std::fflush(stream));
}

} // namespace ecgait
