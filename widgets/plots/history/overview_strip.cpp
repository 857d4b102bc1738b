#include "widgets/plots/history/overview_strip.h"

#include "widgets/controls/labels.h"
#include "widgets/controls/theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace ecgait {

OverviewStrip::OverviewStrip(TimeView& view) : m_view(&view) {
    setFixedHeight(fontMetrics().height() + 12);
    setCursor(Qt::PointingHandCursor);
    setAccessibleName(tr("Overview of the recording"));
    setToolTip(tr("The whole recording: click or drag to move the view.\nGreen: cadence. Boxes: trials. Pink: markers. "
                  "Hatched: gaps. Red: the tracker is in doubt, or has no usable ECG."));
    connect(&view, &TimeView::changed, this, qOverload<>(&QWidget::update));
}

double OverviewStrip::pixelOf(Seconds time) const {
    return width() * ((time - m_scene.extent.start) / std::max(m_scene.extent.length(), Seconds(1e-3)));
}

Seconds OverviewStrip::timeAt(double pixel) const {
    return m_scene.extent.start + m_scene.extent.length() * pixel / width();
}

QRectF OverviewStrip::columnOf(TimeSpan span) const {
    return {pixelOf(span.start), 0.0, pixelOf(span.end) - pixelOf(span.start), static_cast<double>(height())};
}

void OverviewStrip::setScene(const Scene& scene) {
    const bool isNew = scene.history->counts != m_scene.history->counts || scene.ecg != m_scene.ecg;
    m_scene = scene;
    if (isNew && scene.isReview) {
        cutIntoSlices();
    }
}

void OverviewStrip::cutIntoSlices() {
    m_slices.assign(static_cast<std::size_t>(width()), {});
    const Results& counts = *m_scene.history->counts;
    for (std::size_t x = 0; x < m_slices.size(); ++x) {
        m_slices[x].cadence =
            stepsPerMinute(strideAround(counts, timeAt(static_cast<double>(x) + 0.5)).value_or(Hertz()));
    }
    // However short it is, it gets a pixel.
    const auto mark = [this](TimeSpan span, bool Slice::*field) {
        const auto last =
            std::min(m_slices.size(), static_cast<std::size_t>(std::max(0.0, std::ceil(pixelOf(span.end)))));
        for (auto x = static_cast<std::size_t>(std::max(0.0, pixelOf(span.start))); x < last; ++x) {
            m_slices[x].*field = true;
        }
    };
    for (const Trace* trace : {m_scene.ecg.get(), m_scene.acceleration.get()}) {
        for (const TimeSpan& gap : gapsOf(trace->segments())) {
            mark(gap, &Slice::hasGap);
        }
    }
    // A count that is still under way says nothing of the time after it.
    const StepCount& tracked = counts.ecg[defaultMethod].history;
    for (const TimeSpan& span : tracked.unknownIn({m_scene.extent.start, counts.tracking->end()})) {
        mark(span, &Slice::hasDoubt);
    }
    for (const TrackedSecond& second : counts.tracking->seconds) {
        if (second.isDoubtful()) {
            mark(second.span, &Slice::hasDoubt);
        }
    }
    update();
}

void OverviewStrip::paintEvents(QPainter& painter) const {
    constexpr std::size_t mostMarkers = 300; // a Holter's beat labels would fill the strip
    painter.setFont(scaledFont(0.85));
    for (const Trial& trial : m_view->trials()) {
        const QRectF box = columnOf(trial.span).adjusted(0.5, 3.5, -0.5, -5.5);
        painter.setPen(QPen(colourOf(Ink::Muted), 1.0, trial.isDiscarded ? Qt::DotLine : Qt::SolidLine));
        painter.drawRect(box);
        painter.setPen(colourOf(trial.isDiscarded ? Ink::Muted : Ink::Text));
        painter.drawText(
            box, Qt::AlignCenter | Qt::TextSingleLine,
            painter.fontMetrics().elidedText(toQt(trial.name).simplified(), Qt::ElideLeft, qRound(box.width()) - 4));
    }
    for (std::size_t i = 0; i < m_view->markers().size() && m_view->markers().size() <= mostMarkers; ++i) {
        const double x = pixelOf(m_view->markers()[i].time);
        painter.fillRect(QRectF(x - 1.0, 0.0, 2.0, height()), colourOf(Ink::Tracker));
    }
}

void OverviewStrip::paintEvent(QPaintEvent* /*event*/) {
    constexpr double fullCadence = 200.0;
    constexpr int doubtHeight = 4;
    QPainter painter(this);
    painter.fillRect(rect(), palette().base());
    const QColor green = colourOf(Ink::Reference, 0.25);
    const QColor red = colourOf(Ink::Warning);
    const QBrush hatched(colourOf(Ink::Text), Qt::Dense4Pattern);
    for (int x = 0; const Slice& slice : m_slices) {
        const int level = qRound(height() * std::min(1.0, slice.cadence / fullCadence));
        painter.fillRect(x, height() - level, 1, level, green);
        if (slice.hasGap) {
            painter.fillRect(x, 0, 1, height(), hatched);
        }
        if (slice.hasDoubt) {
            painter.fillRect(x, height() - doubtHeight, 1, doubtHeight, red);
        }
        ++x;
    }
    QColor highlight = palette().color(QPalette::Highlight);
    painter.setPen(QPen(highlight, 2.0));
    painter.drawRect(columnOf(m_view->span()).adjusted(0.0, 1.0, 0.0, -1.0));
    if (const std::optional<TimeSpan> selection = m_view->selection()) {
        highlight.setAlphaF(0.2F);
        painter.fillRect(columnOf(*selection), highlight);
    }
    paintEvents(painter);
}

void OverviewStrip::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons().testFlag(Qt::LeftButton)) {
        m_view->centreOn(timeAt(event->position().x()));
    }
}

} // namespace ecgait
