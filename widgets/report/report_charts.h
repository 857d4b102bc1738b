#pragma once

#include "core/study/report/report.h"
#include "widgets/report/picture.h"

namespace ecgait {

struct DrawnChart {
    std::string title;
    Picture picture;
};

/// Draws one chart. It needs a `QApplication`, and its thread.
using ChartDrawer = std::function<DrawnChart()>;

/// Apart, so that a window can do other things between them. The study must outlive them.
[[nodiscard]] std::vector<ChartDrawer> chartDrawersOf(const Study& study);
/// On any thread.
[[nodiscard]] std::vector<ReportChart> encodedCharts(std::span<const DrawnChart> charts);

} // namespace ecgait
