#include "widgets/plots/overview_chart.h"

#include "widgets/controls/labels.h"
#include "widgets/controls/theme.h"

#include <QCategoryAxis>
#include <QGraphicsLayout>
#include <QGuiApplication>
#include <QLineSeries>
#include <QMouseEvent>

namespace ecgait {
namespace {

constexpr double bandHeight = 20.0;
constexpr double bandGap = 8.0;
constexpr double rateStep = 50.0;

TimeSpan ordered(TimeSpan span) { return {std::min(span.start, span.end), std::max(span.start, span.end)}; }

} // namespace

QColor colourOf(Activity activity) {
    constexpr PerActivity<QRgb> okabeIto{{0x0072b2, 0x56b4e9, 0xf0e442, 0x009e73, 0xd55e00}};
    return okabeIto[activity];
}

OverviewChart::OverviewChart(TimeView& view)
    : m_view(&view), m_timeAxis(new QCategoryAxis), m_rateAxis(new QValueAxis) {
    setRenderHint(QPainter::Antialiasing);
    setViewportUpdateMode(FullViewportUpdate);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setCursor(Qt::PointingHandCursor);
    setAccessibleName(tr("Overview of the recording"));
    setMinimumHeight(90);
    chart()->legend()->hide();
    chart()->setBackgroundVisible(false); // with a fixed plot area, it does not follow a resize
    chart()->layout()->setContentsMargins(0.0, 0.0, 0.0, 0.0);
    chart()->addAxis(m_timeAxis, Qt::AlignBottom);
    chart()->addAxis(m_rateAxis, Qt::AlignLeft);
    m_timeAxis->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
    m_rateAxis->setLabelFormat("%.0f");
    m_rateAxis->setTitleText(tr("per minute"));
    connect(&view, &TimeView::changed, viewport(), qOverload<>(&QWidget::update));
    rebuild();
}

void OverviewChart::setOverview(std::shared_ptr<const Overview> overview, const QString& notice) {
    m_overview = std::move(overview);
    m_notice = notice;
    rebuild();
}

void OverviewChart::rebuild() {
    chart()->removeAllSeries();
    setBackgroundBrush(QGuiApplication::palette().base());
    for (QAbstractAxis* axis : chart()->axes()) {
        axis->setVisible(m_overview != nullptr);
        axis->setLineVisible(false);
        axis->setTruncateLabels(false);
        axis->setGridLineColor(colourOf(Ink::Grid));
        axis->setLabelsColor(colourOf(Ink::Muted));
        axis->setTitleBrush(colourOf(Ink::Muted));
        axis->setLabelsFont(scaledFont(0.92));
        axis->setTitleFont(scaledFont(0.92));
    }
    if (m_overview) {
        m_rateAxis->setRange(0.0, 4.0 * rateStep);
        addLines(m_overview->stepRate, colourOf(Ink::Ecg));
        addLines(m_overview->heartBpm, colourOf(Ink::Warning));
        m_rateAxis->setTickCount(1 + qRound(m_rateAxis->max() / rateStep));
        labelTimes();
    }
    viewport()->update();
}

void OverviewChart::addLines(const Overview::Lines& lines, const QColor& colour) {
    for (const std::vector<TracePoint>& line : lines) {
        QList<QPointF> points;
        for (const TracePoint& point : line) {
            points.emplace_back(point.time.count(), point.value);
            m_rateAxis->setMax(std::max(m_rateAxis->max(), rateStep * std::ceil(point.value / rateStep)));
        }
        auto* series = new QLineSeries;
        series->replace(points);
        series->setPen(QPen(colour, 1.5));
        chart()->addSeries(series);
        series->attachAxis(m_timeAxis);
        series->attachAxis(m_rateAxis);
    }
}

void OverviewChart::labelTimes() {
    constexpr std::array steps{10.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0, 3600.0, 7200.0, 21600.0, 86400.0};
    for (const QString& label : m_timeAxis->categoriesLabels()) {
        m_timeAxis->remove(label);
    }
    const double duration = m_overview->duration.count();
    const double wanted = duration * 90.0 / std::max(width(), 200);
    const auto* fitting = std::ranges::lower_bound(steps, wanted);
    const double step = fitting != steps.end() ? *fitting : steps.back() * std::ceil(wanted / steps.back());
    m_timeAxis->setRange(0.0, duration);
    for (int i = 1; i * step < 0.98 * duration; ++i) {
        m_timeAxis->append(clockText(Seconds(i * step)), i * step);
    }
}

double OverviewChart::pixelOf(Seconds time) const {
    return chart()->plotArea().left() + time / m_overview->duration * chart()->plotArea().width();
}

Seconds OverviewChart::timeAt(double pixel) const {
    const QRectF area = chart()->plotArea();
    return std::clamp((pixel - area.left()) / area.width(), 0.0, 1.0) * m_overview->duration;
}

QRectF OverviewChart::columnOf(TimeSpan span, double top, double bottom) const {
    const double left = std::round(pixelOf(span.start));
    return {QPointF(left, top), QPointF(std::round(pixelOf(std::min(span.end, m_overview->duration))), bottom)};
}

void OverviewChart::drawForeground(QPainter* painter, const QRectF& /*exposed*/) {
    if (!m_overview) {
        painter->setPen(colourOf(Ink::Muted));
        painter->drawText(sceneRect(), Qt::AlignCenter, m_notice);
        return;
    }
    const QRectF area = chart()->plotArea();
    const double top = area.top() - bandGap - bandHeight;
    painter->fillRect(columnOf({{}, m_overview->duration}, top, top + bandHeight), colourOf(Ink::Grid));
    for (const auto& [span, activity] : m_overview->activity) {
        painter->fillRect(columnOf(span, top, top + bandHeight), colourOf(activity));
    }
    QColor tint = QGuiApplication::palette().color(QPalette::Highlight);
    if (const std::optional<TimeSpan> selection = m_dragged ? m_dragged : m_view->selection()) {
        tint.setAlphaF(0.15F);
        painter->fillRect(columnOf(ordered(*selection), area.top(), area.bottom()), tint);
    }
    tint.setAlphaF(1.0F);
    painter->setPen(QPen(tint, 1.0));
    painter->setBrush(Qt::NoBrush);
    painter->drawRect(columnOf(m_view->span(), top - 3.0, area.bottom()).adjusted(-0.5, 0.5, 0.5, 0.5));
}

void OverviewChart::mousePressEvent(QMouseEvent* event) {
    if (m_overview && event->button() == Qt::LeftButton && event->modifiers().testFlag(Qt::ShiftModifier)) {
        m_dragged = {timeAt(event->position().x()), {}};
    }
    mouseMoveEvent(event);
}

void OverviewChart::mouseMoveEvent(QMouseEvent* event) {
    if (!m_overview || !event->buttons().testFlag(Qt::LeftButton)) {
        return;
    }
    const Seconds time = timeAt(event->position().x());
    if (m_dragged) {
        m_dragged->end = time;
        viewport()->update();
    } else {
        m_view->centreOn(time);
    }
}

void OverviewChart::mouseReleaseEvent(QMouseEvent* event) {
    if (const std::optional<TimeSpan> dragged = std::exchange(m_dragged, std::nullopt); dragged && m_overview) {
        m_view->select(ordered({dragged->start, timeAt(event->position().x())}));
    }
}

void OverviewChart::resizeEvent(QResizeEvent* event) {
    QChartView::resizeEvent(event);
    const double line = fontMetrics().height();
    chart()->setPlotArea(QRectF(rect()).adjusted(4.0 * line, bandHeight + 2.0 * bandGap, -12.0, -1.6 * line));
    if (m_overview) {
        labelTimes();
    }
}

void OverviewChart::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        rebuild();
    }
    QChartView::changeEvent(event);
}

} // namespace ecgait
