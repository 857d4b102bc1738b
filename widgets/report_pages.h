#pragma once

#include "core/report/report.h"

namespace ecgait {

/// These need a `QApplication`, and its thread.
[[nodiscard]] std::vector<ReportChart> chartsOf(const Study& study);
/// A4 pages, numbered.
[[nodiscard]] std::string pdfOfHtml(const std::string& html);

/// The bytes of a report in the format that the name's ending asks for.
[[nodiscard]] std::string reportFile(const Report& report, const std::filesystem::path& name);
/// How such a file starts, if that marks it as ours. Throws `Error` unless the name ends in .html, .pdf or .csv.
[[nodiscard]] std::string_view startOfReportFile(const std::filesystem::path& name);

} // namespace ecgait
