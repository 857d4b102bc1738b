#include "widgets/plots/history/history_plot.h"

#include "widgets/plots/polyline.h"

namespace ecgait {

void HistoryPlot::paintLine(const Canvas& canvas, const QPen& pen, const ValueAt& valueAt) const {
    constexpr double pixelsApart = 3.0;
    // Tied to the recording's time, so that the line does not shimmer as it moves.
    const Seconds step = std::max(Seconds(0.5), pixelsApart * view().span().length() / canvas.area.width());
    canvas.painter.setPen(pen);
    QPolygonF line;
    for (Seconds time = step * std::floor(view().span().start / step); time < view().span().end + step; time += step) {
        if (const std::optional<double> value = valueAt(time)) {
            line << QPointF(pixelOf(canvas, time), canvas.y.transform(*value));
        } else if (!line.isEmpty()) {
            drawLongLine(canvas.painter, std::exchange(line, {}));
        }
    }
    if (!line.isEmpty()) {
        drawLongLine(canvas.painter, line);
    }
}

} // namespace ecgait
