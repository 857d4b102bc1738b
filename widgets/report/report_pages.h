#pragma once

#include "core/study/report/report.h"

namespace ecgait {

/// The bytes of a report in the format that the name's ending asks for. It needs a `QApplication`, but not its thread.
[[nodiscard]] std::string reportFile(const Report& report, std::span<const ReportChart> charts,
                                     const std::filesystem::path& name);
/// The same with the charts drawn here, so on the application's thread.
[[nodiscard]] std::string reportFile(const Report& report, const std::filesystem::path& name);
/// How such a file starts, if that marks it as ours. Throws `Error` unless the name ends in .html, .pdf or .csv.
[[nodiscard]] std::string_view startOfReportFile(const std::filesystem::path& name);

} // namespace ecgait
