#pragma once

#include "core/study/report/agreement.h"
#include "core/study/report/threshold_fit.h"

namespace ecgait {

struct ReportChart {
    std::string title;
    std::string png;
};

struct Report {
    Study study;
    std::optional<ThresholdFit> fit;
    std::string version;
    std::string splitBy;        ///< from `columnToSplitBy`, or empty
    double marginPercent = 3.0; ///< of the test of equivalence
};

constexpr std::string_view reportHtmlStart = "<!DOCTYPE html><!-- ecgait report -->";

/// The user's own columns, and then "subject", "activity", "trial" and "file".
[[nodiscard]] std::vector<std::string> columnsToSplitBy(const Study& study);
/// One of those, in any case. Throws `Error` if it is none.
[[nodiscard]] std::string columnToSplitBy(const Study& study, std::string_view name);

/// One file that needs no other, in the part of HTML that Qt can also show and print.
[[nodiscard]] std::string reportAsHtml(const Report& report, std::span<const ReportChart> charts);
/// A row for each trial and method, and one for each file that gave none.
[[nodiscard]] std::string reportAsCsv(const Report& report);

/// Such as "ensemble=100 sifts=10".
[[nodiscard]] std::string settingsInWords(const AnalysisSettings& settings);
[[nodiscard]] std::string fitInWords(const ThresholdFit& fit);

} // namespace ecgait
