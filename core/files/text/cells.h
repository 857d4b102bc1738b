#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>

namespace ecgait {

/// Neither blank nor a comment.
[[nodiscard]] bool isFilled(std::string_view line);
/// Starts with "#", "%" or "//", unless that is a spreadsheet's word for a missing value or an error.
[[nodiscard]] bool isComment(std::string_view line);
/// What a board prints in place of a sample while an electrode is loose: "!", "Leads off" and the like.
[[nodiscard]] bool isLeadOffMark(std::string_view cell);
/// Empty, a word for it such as "NaN" and "#N/A", or such a mark.
[[nodiscard]] bool isMissingCell(std::string_view cell);

/// With ASCII for full-width, Arabic, Persian and Devanagari digits and their signs, and without invisible marks.
[[nodiscard]] std::string withPlainDigits(std::string_view text);

enum class DecimalMark : std::uint8_t {
    Point,  ///< commas may group thousands
    Comma,  ///< points may
    Either, ///< for guessing, and for a single number that a user has typed
};

/// As a program writes it, or NaN.
[[nodiscard]] double plainNumberIn(std::string_view cell, DecimalMark mark);
/// A finite number, as people and spreadsheets write it.
[[nodiscard]] std::optional<double> numberInCell(std::string_view cell, DecimalMark mark = DecimalMark::Either);
[[nodiscard]] inline bool isNan(double value) { return std::isnan(value); }
[[nodiscard]] inline bool isNumberCell(std::string_view cell) { return numberInCell(cell).has_value(); }
/// Such as "1,234" with a comma as the mark.
[[nodiscard]] bool couldBeGrouped(std::string_view cell, char mark);

} // namespace ecgait
