#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <string_view>

namespace ecgait {

/// The whole match, and then its groups.
struct Match : std::array<std::string_view, 5> {
    std::string_view rest; ///< of the text, after the match
    bool isFound = false;

    explicit operator bool() const { return isFound; }
};

/// A regular expression of PCRE2. It goes by bytes, and ignores the case of ASCII's letters.
class Pattern {
public:
    explicit Pattern(const char* source);
    [[nodiscard]] Match operator()(std::string_view text) const;

private:
    std::shared_ptr<void> m_code;
};

template <std::size_t size> struct PatternSource : std::array<char, size> {
    // NOLINTNEXTLINE(google-explicit-constructor,modernize-avoid-c-arrays): takes a literal as a template's argument
    constexpr PatternSource(const char (&literal)[size]) { std::ranges::copy(literal, this->begin()); }
};

template <PatternSource source> [[nodiscard]] Match match(std::string_view text) {
    static const Pattern pattern(source.data());
    return pattern(text);
}

template <PatternSource source> [[nodiscard]] bool matches(std::string_view text) {
    return match<source>(text).isFound;
}

} // namespace ecgait
