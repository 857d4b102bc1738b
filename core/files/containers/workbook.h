#pragma once

#include "core/files/text/rows.h"

namespace ecgait {

enum class NumberStyle : std::uint8_t { Plain, Percent, Date, DateFrom1904 };

/// An Excel workbook. Formulas give the values that were saved with them.
class Workbook {
public:
    /// Whether an archive's files make up one.
    [[nodiscard]] static bool isIn(const Folder::Members& members);
    explicit Workbook(Folder::Members members);

    /// Of the sheets that hold anything.
    [[nodiscard]] std::vector<std::string> sheetNames() const;
    [[nodiscard]] TableInput rowsOf(const std::string& sheet) const { return rowsOf(sheet, {}); }
    /// With dates, times and percentages as the user sees them, and not as the numbers that stand for them.
    [[nodiscard]] TableInput shownRowsOf(const std::string& sheet) const { return rowsOf(sheet, m_styles); }

private:
    [[nodiscard]] TableInput rowsOf(const std::string& sheet, const std::vector<NumberStyle>& styles) const;

    Folder::Members m_sheets;
    std::vector<NumberStyle> m_styles;
    std::shared_ptr<std::vector<std::string>> m_strings = std::make_shared<std::vector<std::string>>();
    bool m_countsFrom1904 = false;
};

} // namespace ecgait
