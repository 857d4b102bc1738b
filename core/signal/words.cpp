#include "core/signal/words.h"

#include "core/signal/text.h"

#include <algorithm>

namespace ecgait {

std::vector<std::string> wordsOf(std::string_view label) {
    std::vector<std::string> words(1);
    for (const char c : lowered(label)) {
        if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
            words.back() += c;
        } else if (!words.back().empty()) {
            words.emplace_back();
        }
    }
    std::erase(words, "");
    return words;
}

bool holdsAny(std::string_view text, std::initializer_list<std::string_view> parts) {
    return std::ranges::any_of(parts, [text](std::string_view part) { return holds(text, part); });
}

} // namespace ecgait
