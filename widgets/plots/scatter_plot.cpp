#include "widgets/plots/scatter_plot.h"

#include <QPainter>
#include <qwt_scale_map.h>

namespace ecgait {

ScatterPlot::ScatterPlot(const QString& heading, const QString& across, const QString& up, Kind kind) : m_kind(kind) {
    setHeading(heading, kind == Kind::Bars ? Ink::Reference : Ink::Ecg);
    setAccessibleName(heading);
    setAxisCaption(QwtAxis::XBottom, across);
    setAxisCaption(QwtAxis::YLeft, up);
    setAxisMaxMajor(QwtAxis::XBottom, 4);
}

void ScatterPlot::setPoints(std::vector<QPointF> points, const QString& whyNone) {
    m_points = std::move(points);
    setNotice(m_points.empty() ? whyNone : QString());
    const QRectF box = QPolygonF(QList(m_points.begin(), m_points.end())).boundingRect();
    const auto around = [](double low, double high) {
        const double margin = std::max(0.08 * (high - low), 0.02 * high + 0.5);
        return Extremes{static_cast<float>(std::max(low - margin, 0.0)), static_cast<float>(high + margin)};
    };
    const Extremes across = m_kind == Kind::Bars ? Extremes{0.0F, 100.0F} : around(box.left(), box.right());
    SteadyRange up;
    up.follow(m_kind == Kind::Identity ? across : around(m_kind == Kind::Bars ? 0.0 : box.top(), box.bottom()), {});
    setRangeUnderHeading(up);
    setAxisScale(QwtAxis::XBottom, across.low, across.high);
    replot();
}

void ScatterPlot::paintData(const Canvas& canvas) const {
    const auto pixelOf = [&canvas](QPointF point) { return QwtScaleMap::transform(canvas.x, canvas.y, point); };
    if (m_kind == Kind::Identity && !m_points.empty()) {
        canvas.painter.setPen(colourOf(Ink::Muted, 0.6));
        canvas.painter.drawLine(pixelOf({canvas.x.s1(), canvas.x.s1()}), pixelOf({canvas.x.s2(), canvas.x.s2()}));
    }
    canvas.painter.setPen(Qt::NoPen);
    canvas.painter.setBrush(colourOf(ink(), m_points.size() > 100 ? 0.4 : 0.8));
    const double radius = m_points.size() > 100 ? 2.0 : 3.5;
    for (const QPointF point : m_points) {
        if (m_kind == Kind::Bars) {
            const double half = 45.0 / static_cast<double>(m_points.size());
            canvas.painter.drawRect(QRectF(pixelOf({point.x() - half, point.y()}), pixelOf({point.x() + half, 0.0})));
        } else {
            canvas.painter.drawEllipse(pixelOf(point), radius, radius);
        }
    }
}

QString ScatterPlot::describe(double /*x*/) const { return {}; }

} // namespace ecgait
