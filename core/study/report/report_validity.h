#pragma once

#include "core/study/report/html_page.h"
#include "core/study/report/summary.h"

namespace ecgait {

/// The table of agreement with the reference, and how it was computed.
void addValidity(HtmlPage& page, const Rows& rows, double marginPercent);
/// The same again for the trials that have no flag, if any has one.
void addValidityWithoutFlagged(HtmlPage& page, const Rows& rows, double marginPercent);

/// Such as "−1.5", with a true minus.
[[nodiscard]] std::string signedFigure(double value, int decimals = 1);
/// Such as "2.0 to 4.0", or a dash without a margin.
[[nodiscard]] std::string rangeAround(double middle, std::optional<double> margin, double lowest = -HUGE_VAL);
[[nodiscard]] HtmlPage::Line withMethods(HtmlPage::Line line, const std::function<std::string(Method)>& cell);
[[nodiscard]] HtmlPage::Line methodHeading(HtmlPage::Line start);

} // namespace ecgait
