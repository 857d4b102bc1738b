#pragma once

#include "core/study/report/html_page.h"

// What a paper's section on methods needs.
namespace ecgait {

/// A summary that tells nothing of any one person, and the devices.
void addParticipants(HtmlPage& page, const Study& study);
void addMethodsParagraph(HtmlPage& page, const Report& report);

} // namespace ecgait
