#include "widgets/plots/polyline.h"

#include <qwt_painter.h>
#include <qwt_weeding_curve_fitter.h>

#include <QPaintEngine>
#include <QPainter>

namespace ecgait {

/// Qt is quick only with a pen of one device pixel; a wider one is slow at every corner.
void drawLongLine(QPainter& painter, const QPolygonF& points) {
    // Not `device()`, which names the widget even while a picture of it is taken.
    const double density = painter.paintEngine()->paintDevice()->devicePixelRatio();
    if (painter.pen().widthF() > 1.0) {
        constexpr double unseenPixels = 0.15;
        QwtPainter::drawPolyline(&painter, QwtWeedingCurveFitter(unseenPixels).fitCurve(points));
    } else if (density > 1.0) {
        // Hairlines side by side look like the wider line.
        const double aside = 0.5 * (1.0 - 1.0 / density);
        painter.save();
        painter.setPen(QPen(painter.pen().color(), 0.0));
        for (const QPointF shift : {QPointF(-aside, -aside), QPointF(aside, -aside), QPointF(0.0, aside)}) {
            painter.drawPolyline(points.translated(shift));
        }
        painter.restore();
    } else {
        QwtPainter::drawPolyline(&painter, points);
    }
}

} // namespace ecgait
