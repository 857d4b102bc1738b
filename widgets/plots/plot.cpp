#include "widgets/plots/plot.h"

#include "widgets/controls/labels.h"

#include <qwt_interval.h>
#include <qwt_plot_canvas.h>
#include <qwt_plot_grid.h>
#include <qwt_plot_layout.h>
#include <qwt_scale_draw.h>
#include <qwt_scale_widget.h>
#include <qwt_text.h>

#include <QGuiApplication>
#include <QMouseEvent>

namespace ecgait {
namespace {

constexpr double smallText = 0.92;

QString valueLabel(double value, const QwtScaleDiv& scale) {
    // Converter counts sit on a large offset, and three digits would make their labels all alike.
    const bool needsAllDigits = std::abs(value) >= 1000.0 && std::abs(value) > 10.0 * scale.range();
    return needsAllDigits ? QString::number(value, 'f', 0) : shortNumber(value);
}

/// Leaves ticks out until their labels no longer overprint. Of three, the outer two stay, which still give the scale.
QList<double> thinned(const QList<double>& ticks, double leastDistance) {
    QList<double> kept;
    for (const double tick : ticks) {
        if (kept.isEmpty() || tick - kept.back() >= leastDistance) {
            kept.push_back(tick);
        }
    }
    return kept;
}

} // namespace

void Canvas::verticalLine(double at, const QPen& pen) const {
    painter.setPen(pen);
    painter.drawLine(QLineF(x.transform(at), area.top(), x.transform(at), area.bottom()));
}

void Canvas::horizontalLine(double at, const QPen& pen) const {
    painter.setPen(pen);
    painter.drawLine(QLineF(area.left(), y.transform(at), area.right(), y.transform(at)));
}

void Canvas::band(double from, double to, const QColor& colour) const {
    const double left = std::max(x.transform(from), area.left());
    const double right = std::min(x.transform(to), area.right());
    if (left < right) {
        painter.fillRect(QRectF(left, area.top(), right - left, area.height()), colour);
    }
}

QRectF Canvas::tag(const QString& text, QPointF anchor, Qt::Alignment side, Ink ink, bool bold) const {
    painter.setFont(scaledFont(bold ? 1.0 : smallText, bold ? QFont::Bold : QFont::Normal));
    QRectF box(anchor, painter.fontMetrics().size(Qt::TextSingleLine, text) + QSize(8, 2));
    box.translate(side.testFlag(Qt::AlignLeft) ? -box.width() : 0.0, side.testFlag(Qt::AlignTop) ? -box.height() : 0.0);
    box.moveLeft(std::max(area.left(), std::min(box.left(), area.right() - box.width())));
    box.moveTop(std::max(area.top(), std::min(box.top(), area.bottom() - box.height())));
    QColor ground = QGuiApplication::palette().color(QPalette::Base);
    ground.setAlphaF(0.85F);
    painter.fillRect(box, ground);
    painter.setPen(colourOf(ink));
    painter.drawText(box, Qt::AlignCenter | Qt::TextSingleLine, text);
    return box;
}

void Canvas::legend(const QList<std::pair<QString, Ink>>& entries) const {
    QPointF corner = area.topRight() + QPointF(-2, 1);
    for (qsizetype i = entries.size() - 1; i >= 0; --i) {
        corner = tag(entries[i].first, corner, Qt::AlignLeft, entries[i].second).topLeft();
    }
}

class Plot::Content : public QwtPlotItem {
public:
    explicit Content(Plot& owner) : m_owner(&owner) {
        setZ(100.0);
        setRenderHint(RenderAntialiased);
        attach(&owner);
    }

    void draw(QPainter* painter, const QwtScaleMap& x, const QwtScaleMap& y, const QRectF& area) const override {
        const Canvas canvas{*painter, x, y, area};
        m_owner->paintData(canvas);
        m_owner->paintText(canvas);
    }

private:
    const Plot* m_owner;
};

class Plot::Labels : public QwtScaleDraw {
public:
    Labels(LabelOf labelOf, double leastWidth) : m_labelOf(std::move(labelOf)) {
        setMinimumExtent(leastWidth);
        enableComponent(Backbone, false);
        enableComponent(Ticks, false);
    }

    [[nodiscard]] QwtText label(double value) const override {
        return {m_labelOf(value, scaleDiv()), QwtText::PlainText};
    }

private:
    LabelOf m_labelOf;
};

Plot::Plot() : m_grid(new QwtPlotGrid) {
    auto* surface = new QwtPlotCanvas;
    surface->setFrameStyle(QFrame::NoFrame);
    surface->setPaintAttribute(QwtPlotCanvas::BackingStore, false);
    surface->setMouseTracking(true);
    setCanvas(surface);
    plotLayout()->setAlignCanvasToScales(false);
    plotLayout()->setCanvasMargin(0);
    m_grid->attach(this);
    new Content(*this);

    // The same width for every plot keeps stacked canvases in line, whatever their labels.
    setAxisLabels(QwtAxis::YLeft, valueLabel, QFontMetrics(scaledFont(smallText)).horizontalAdvance("−0.000"));
    for (const QwtAxisId axis : {QwtAxis::YLeft, QwtAxis::XBottom}) {
        setAxisFont(axis, scaledFont(smallText));
        setAxisMaxMinor(axis, 0);
        axisScaleDraw(axis)->enableComponent(QwtScaleDraw::Backbone, false);
        axisScaleDraw(axis)->enableComponent(QwtScaleDraw::Ticks, false);
        axisWidget(axis)->setSpacing(0);
        axisWidget(axis)->setMargin(0);
    }
    applyTheme();
}

void Plot::setHeading(const QString& text, Ink ink) {
    m_heading = text;
    m_ink = ink;
    setAccessibleName(text);
}

void Plot::setAxisCaption(QwtAxisId axis, const QString& text) {
    QwtText caption(text, QwtText::PlainText);
    caption.setFont(scaledFont(smallText));
    caption.setRenderFlags(Qt::AlignCenter);
    if (axisTitle(axis).text() != text) {
        setAxisTitle(axis, caption);
    }
}

void Plot::setAxisLabels(QwtAxisId axis, LabelOf labelOf, double leastWidth) {
    setAxisScaleDraw(axis, new Labels(std::move(labelOf), leastWidth));
}

void Plot::setFixedRange(double low, double high, double step) {
    m_wantedRange = Range{low, high, step};
    fitScaleToHeight();
}

void Plot::setRangeUnderHeading(const SteadyRange& range) {
    m_wantedRange = Range{range.low(), range.high(), range.step(), true};
    fitScaleToHeight();
}

void Plot::fitScaleToHeight() {
    const auto [low, top, step, isUnderHeading] = *m_wantedRange;
    const double pixels = std::max(canvas()->height(), 12);
    const double line = fontMetrics().height();
    const double heading = line + 4.0;
    const bool hasRoomToSpare = pixels >= 3.0 * heading;
    const double high = top + (isUnderHeading && hasRoomToSpare ? (top - low) * heading / (pixels - heading) : 0.0);
    const double perPixel = (high - low) / pixels;
    // A label at the very edge would run into the next plot's.
    const double edge = 6.0 * perPixel;
    QList<double> ticks;
    for (auto at = std::llround(std::ceil(low / step)); ticks.size() < 20; ++at) {
        const double value = static_cast<double>(at) * step;
        if (value > high - edge) {
            break;
        }
        if (value >= low + edge) {
            ticks.push_back(value);
        }
    }
    setAxisScaleDiv(QwtAxis::YLeft, QwtScaleDiv(low, high, {}, {}, thinned(ticks, 0.9 * line * perPixel)));
}

QString Plot::readOut() const {
    const QwtInterval shown = axisInterval(QwtAxis::XBottom);
    return m_cursor ? describe(shown.minValue() + *m_cursor * shown.width()) : QString();
}

void Plot::paintText(const Canvas& canvas) const {
    canvas.tag(m_heading, canvas.area.topLeft() + QPointF(2, 1), {}, m_ink, true);
    canvas.painter.setFont(scaledFont(1.0));
    canvas.painter.setPen(colourOf(Ink::Muted));
    canvas.painter.drawText(canvas.area, Qt::AlignCenter | Qt::TextWordWrap, m_notice);
    if (m_held && m_held->waitsForRelease) {
        (canvas.*(QwtAxis::isXAxis(m_held->axis) ? &Canvas::verticalLine : &Canvas::horizontalLine))(
            m_held->value, QPen(colourOf(Ink::Text), 1.5));
    }
    if (m_cursor) {
        const double place = canvas.x.p1() + *m_cursor * canvas.x.pDist();
        canvas.verticalLine(canvas.x.invTransform(place), QPen(colourOf(Ink::Muted), 1.0));
        if (const QString text = readOut(); !text.isEmpty()) {
            canvas.tag(text, {place + 4.0, canvas.area.bottom()}, Qt::AlignTop, Ink::Text);
        }
    }
}

void Plot::applyTheme() {
    setCanvasBackground(QGuiApplication::palette().base());
    m_grid->setPen(colourOf(Ink::Grid));
    QPalette muted = QGuiApplication::palette();
    muted.setColor(QPalette::Text, colourOf(Ink::Muted));
    axisWidget(QwtAxis::YLeft)->setPalette(muted);
    axisWidget(QwtAxis::XBottom)->setPalette(muted);
}

void Plot::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        applyTheme();
    }
    QwtPlot::changeEvent(event);
}

void Plot::resizeEvent(QResizeEvent* event) {
    QwtPlot::resizeEvent(event);
    if (m_wantedRange) {
        fitScaleToHeight();
        updateAxes();
    }
}

std::optional<Plot::Handle> Plot::handleAt(QPointF pixel) {
    std::optional<Handle> nearest;
    double reach = 6.0;
    for (const Handle& handle : handles()) {
        const double at = transform(handle.axis, handle.value);
        const double offset = QwtAxis::isXAxis(handle.axis) ? pixel.x() - at : at - pixel.y();
        // Handles come in rising order. Of two in one place, the one that can move towards the pointer is taken.
        if (std::abs(offset) < reach || (std::abs(offset) == reach && offset > 0.0)) {
            reach = std::abs(offset);
            nearest = handle;
        }
    }
    return nearest;
}

bool Plot::moveHandle(const QMouseEvent& event) {
    if (!m_held) {
        const std::optional<Handle> near =
            m_dragStart || event.modifiers().testFlag(Qt::ShiftModifier) ? std::nullopt : handleAt(event.position());
        const Qt::CursorShape over = near && QwtAxis::isXAxis(near->axis) ? Qt::SplitHCursor : Qt::SplitVCursor;
        canvas()->setCursor(near ? over : Qt::CrossCursor);
        m_held = event.type() == QEvent::MouseButtonPress && event.button() == Qt::LeftButton ? near : std::nullopt;
        m_hasMoved = m_hasMoved && !m_held;
        m_heldAt = event.position();
        return m_held.has_value();
    }
    const bool isReleased = event.type() == QEvent::MouseButtonRelease;
    const bool isAway = !m_held->onClick || (event.position() - m_heldAt).manhattanLength() > 2.0;
    m_hasMoved = m_hasMoved || (!isReleased && isAway);
    const QwtInterval shown = axisInterval(m_held->axis);
    const double pixel = QwtAxis::isXAxis(m_held->axis) ? event.position().x() : event.position().y();
    m_held->value = std::clamp(invTransform(m_held->axis, pixel), shown.minValue(), shown.maxValue());
    if (m_hasMoved && (isReleased || !m_held->waitsForRelease)) {
        m_held->moveTo(m_held->value);
    }
    if (isReleased && !m_hasMoved && m_held->onClick) {
        m_held->onClick();
    }
    if (isReleased) {
        m_held.reset();
    }
    replot();
    return true;
}

void Plot::onMouse(const QMouseEvent& event) {
    constexpr double unsteadyHand = 4.0; // pixels
    if (moveHandle(event)) {
        return;
    }
    const double place = event.position().x() / canvas()->width();
    const bool released = event.type() == QEvent::MouseButtonRelease;
    if (event.type() == QEvent::MouseButtonPress && event.button() == Qt::LeftButton) {
        m_dragStart = place;
        m_hasMoved = false;
    } else if (m_dragStart) {
        m_hasMoved = m_hasMoved || std::abs(place - *m_dragStart) * canvas()->width() > unsteadyHand;
        Q_EMIT dragged(*m_dragStart, place, event.modifiers(), released);
        if (released && !m_hasMoved && event.modifiers() == Qt::NoModifier) {
            Q_EMIT clicked(place);
        }
    }
    if (released) {
        m_dragStart.reset();
    }
    Q_EMIT hovered(std::clamp(place, 0.0, 1.0));
}

bool Plot::eventFilter(QObject* watched, QEvent* event) {
    if (watched == canvas()) {
        if (event->type() == QEvent::MouseButtonDblClick) {
            Q_EMIT resetAsked();
        } else if (event->type() == QEvent::Leave) {
            Q_EMIT hovered(std::nullopt);
        } else if (const auto* mouse = dynamic_cast<QMouseEvent*>(event)) {
            onMouse(*mouse);
        } else if (const auto* wheel = dynamic_cast<QWheelEvent*>(event)) {
            Q_EMIT zoomAsked(std::pow(1.25, -wheel->angleDelta().y() / 120.0),
                             wheel->position().x() / canvas()->width());
        }
    }
    return QwtPlot::eventFilter(watched, event);
}

} // namespace ecgait
