#pragma once

class QPainter;
class QPolygonF;

namespace ecgait {

/// Draws a line of many points with the painter's pen, quickly also on a dense screen.
void drawLongLine(QPainter& painter, const QPolygonF& points);

} // namespace ecgait
