#pragma once

#include <algorithm>
#include <array>
#include <string_view>

struct pcre2_real_code_8;

namespace ecgait {

/// The whole match, and then its groups.
struct Match : std::array<std::string_view, 5> {
    std::string_view rest; ///< of the text: after the match, or all of it
    bool isFound = false;

    explicit operator bool() const { return isFound; }
};

template <std::size_t size> struct Pattern : std::array<char, size> {
    // NOLINTNEXTLINE(google-explicit-constructor,modernize-avoid-c-arrays): takes a literal as a template's argument
    constexpr Pattern(const char (&literal)[size]) { std::ranges::copy(literal, this->begin()); }
};

/// It lasts as long as the program.
[[nodiscard]] const pcre2_real_code_8* compiledPattern(const char* source);
[[nodiscard]] Match matchOf(const pcre2_real_code_8* code, std::string_view text);

/// Searches with a regular expression of PCRE2, which goes by bytes and ignores the case of ASCII's letters.
template <Pattern pattern> [[nodiscard]] Match match(std::string_view text) {
    static const pcre2_real_code_8* const code = compiledPattern(pattern.data());
    return matchOf(code, text);
}
template <Pattern pattern> [[nodiscard]] bool matches(std::string_view text) { return match<pattern>(text).isFound; }

} // namespace ecgait
