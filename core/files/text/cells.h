#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ecgait {

/// Fills `cells` with a line's, trimmed and without their quotes. A space as `separator` means any run of blanks.
void splitCells(std::string_view line, char separator, std::vector<std::string_view>& cells);
[[nodiscard]] std::vector<std::string_view> cellsOf(std::string_view line, char separator);
void dropEmptyLastCells(std::vector<std::string_view>& cells);
/// A cell as text to show: doubled quotes become one.
[[nodiscard]] std::string textOfCell(std::string_view cell);

/// What a board prints in place of a sample while an electrode is loose: "!", "Leads off" and the like.
[[nodiscard]] bool isLeadOffMark(std::string_view cell);
/// Empty, a word for it such as "NaN" and "#N/A", or such a mark.
[[nodiscard]] bool isMissingCell(std::string_view cell);

enum class DecimalMark : std::uint8_t {
    Point, ///< commas may group thousands
    Comma, ///< points may
    Either,
};

/// A finite number, as people and spreadsheets write it.
[[nodiscard]] std::optional<double> numberInCell(std::string_view cell, DecimalMark mark = DecimalMark::Either);
[[nodiscard]] bool isNumberCell(std::string_view cell);
/// Such as "1,234" with a comma as the mark.
[[nodiscard]] bool couldBeGrouped(std::string_view cell, char mark);

} // namespace ecgait
