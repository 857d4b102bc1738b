#pragma once

#include "core/files/text/rows.h"

namespace ecgait {

/// An Excel workbook. Formulas give the values that were saved with them.
class Workbook {
public:
    /// Whether an archive's files make up one.
    [[nodiscard]] static bool isIn(const Folder::Members& members);
    explicit Workbook(Folder::Members members);

    /// Of the sheets that hold anything.
    [[nodiscard]] std::vector<std::string> sheetNames() const;
    [[nodiscard]] TableInput rowsOf(const std::string& sheet) const;

private:
    Folder::Members m_sheets;
    std::shared_ptr<std::vector<std::string>> m_strings = std::make_shared<std::vector<std::string>>();
    bool m_countsFrom1904 = false;
};

} // namespace ecgait
