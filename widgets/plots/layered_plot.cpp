#include "widgets/plots/layered_plot.h"

namespace ecgait {
namespace {

void paintSymbol(QPainter& painter, QPointF at, Symbols::Shape shape, const QColor& colour, double radius) {
    painter.setPen(shape == Symbols::Shape::Ring ? QPen(colour, 1.5) : QPen(Qt::NoPen));
    painter.setBrush(shape == Symbols::Shape::Ring ? QBrush() : QBrush(colour));
    if (shape == Symbols::Shape::Wedge) {
        painter.drawPolygon(QPolygonF({at, at + QPointF(-4.0, 7.0), at + QPointF(4.0, 7.0)}));
    } else {
        painter.drawEllipse(at, radius, radius);
    }
}

} // namespace

void LayeredPlot::setContent(const QString& unit, std::vector<Layer> layers, std::vector<Symbols> symbols) {
    m_unit = unit;
    m_layers = std::move(layers);
    m_symbols = std::move(symbols);
}

void LayeredPlot::fitRange() {
    std::optional<Extremes> seen = m_leastRange;
    const auto include = [&seen](Extremes more) { seen = more.joined(seen.value_or(more)); };
    for (const Layer& layer : m_layers) {
        if (const std::optional<Extremes> own = calmExtremes(*layer.trace)) {
            include({own->low + layer.shift, own->high + layer.shift});
        }
    }
    for (const Symbols& symbols : m_symbols) {
        for (const TracePoint& point : symbols.points) {
            include({point.value, point.value});
        }
    }
    followRange(seen);
    setAxisCaption(QwtAxis::YLeft, m_unit);
}

void LayeredPlot::paintOverTime(const Canvas& canvas) const {
    for (const TimeSpan& span : m_shaded) {
        canvas.band(xOf(span.start), xOf(span.end), colourOf(ink(), 0.12));
    }
    QList<std::pair<QString, Ink>> legend;
    for (const Layer& layer : m_layers) {
        canvas.painter.setPen(QPen(colourOf(layer.ink, layer.ink == Ink::Muted ? 0.65 : 1.0), 1.0));
        paintTrace(canvas, *layer.trace, layer.shift);
        legend.emplace_back(layer.name, layer.ink);
    }
    for (const Symbols& symbols : m_symbols) {
        for (const TracePoint& point : symbols.points) {
            paintSymbol(canvas.painter, pointOf(canvas, point), symbols.shape, colourOf(symbols.ink),
                        symbols.points.size() > 200 ? 1.8 : 3.5);
        }
        legend.emplace_back(symbols.points.empty() ? QString() : symbols.name, symbols.ink);
    }
    legend.removeIf([](const auto& entry) { return entry.first.isEmpty(); });
    canvas.legend(legend);
}

QString LayeredPlot::describeAt(Seconds time) const {
    if (m_decimalsOfAll) {
        QStringList parts;
        for (const Layer& layer : m_layers) {
            if (const std::optional<float> own = layer.trace->valueAt(time)) {
                const QString number = QString::number(*own, 'f', *m_decimalsOfAll).replace('-', u'−');
                parts << QString("%1 %2 %3").arg(layer.name.section(' ', 1), number, m_unit).trimmed();
            }
        }
        return parts.join(", ");
    }
    if (!m_layers.empty()) {
        const std::optional<float> value = m_layers.back().trace->valueAt(time);
        return value ? readOutText(*value, m_unit) : QString();
    }
    if (m_symbols.empty()) {
        return {};
    }
    const std::vector<TracePoint>& points = m_symbols.front().points;
    const auto next = std::ranges::lower_bound(points, time, {}, &TracePoint::time);
    return next != points.end() && next->time - time < Seconds(2.0) ? readOutText(next->value, m_unit) : QString();
}

PlotRows::PlotRows(TimeView& view, std::function<void(const Scene&)> fill) : PlotStack(view), m_fill(std::move(fill)) {
    setMinimumSize(420, 70);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

} // namespace ecgait
