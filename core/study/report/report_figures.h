#pragma once
// The parts of the report that describe the trials, whether or not they have a reference.

#include "core/study/report/html_page.h"

namespace ecgait {

/// In the order of their first rows, and without the discarded trials.
[[nodiscard]] std::vector<std::pair<std::string, Rows>> groupsOf(const Study& study, const std::string& column);

void addGroupFigures(HtmlPage& page, const Study& study, const std::string& column);
/// Trials of one name are one stage.
void addStages(HtmlPage& page, const Study& study);
void addTrialFigures(HtmlPage& page, const Study& study);
/// All that was edited, left out or discarded.
void addCorrections(HtmlPage& page, const Study& study);

} // namespace ecgait
