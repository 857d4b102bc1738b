#include "widgets/plots/time_plot.h"

#include "widgets/controls/labels.h"
#include "widgets/plots/polyline.h"

#include <QGuiApplication>
#include <QTime>

#include <algorithm>
#include <array>

namespace ecgait {
namespace {

constexpr double secondsInDay = 86400.0;

QString timeLabel(double value, const QwtScaleDiv& scale, bool isTimeOfDay) {
    const QList<double> ticks = scale.ticks(QwtScaleDiv::MajorTick);
    const double step = ticks.size() > 1 ? ticks[1] - ticks[0] : 1.0;
    const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 0.01)));
    if (isTimeOfDay) {
        const QTime time = QTime::fromMSecsSinceStartOfDay(qRound(1000.0 * std::fmod(value, secondsInDay)));
        return time.toString("HH:mm:ss.zzz").left(decimals > 0 ? 9 + decimals : 8);
    }
    return value < 0.0 ? shortNumber(value) : clockText(Seconds(value), decimals);
}

/// Round times. None lies at an edge, where its label would push the canvas out of line with the others.
QwtScaleDiv timeScale(double from, double to, int width) {
    constexpr std::array steps{0.02, 0.05,  0.1,   0.2,   0.5,   1.0,    2.0,    5.0,    10.0,    15.0,    30.0,
                               60.0, 120.0, 300.0, 600.0, 900.0, 1800.0, 3600.0, 7200.0, 21600.0, 43200.0, 86400.0};
    const double perPixel = (to - from) / std::max(width, 200);
    const auto* fitting = std::ranges::lower_bound(steps, 80.0 * perPixel);
    const double step = fitting != steps.end() ? *fitting : steps.back() * std::ceil(80.0 * perPixel / steps.back());
    QList<double> ticks;
    const double edge = 30.0 * perPixel;
    for (auto at = std::llround(std::ceil((from + edge) / step)); static_cast<double>(at) * step < to - edge; ++at) {
        ticks.push_back(static_cast<double>(at) * step);
    }
    return QwtScaleDiv(from, to, {}, {}, ticks);
}

std::optional<Extremes> extremesOutside(const Trace& trace, TimeSpan span, std::vector<TimeSpan> leftOut) {
    std::ranges::sort(leftOut, {}, &TimeSpan::start);
    leftOut.push_back({span.end, span.end});
    std::optional<Extremes> found;
    for (const TimeSpan& next : leftOut) {
        if (const TimeSpan part{span.start, std::min(next.start, span.end)}; part.end > part.start) {
            if (const std::optional<Extremes> own = trace.extremes(part)) {
                found = own->joined(found.value_or(*own));
            }
        }
        span.start = std::max(span.start, next.end);
    }
    return found;
}

} // namespace

TimePlot::TimePlot(TimeView& view) : m_view(&view) {
    setAxisLabels(QwtAxis::XBottom, [&view](double value, const QwtScaleDiv& scale) {
        return timeLabel(value, scale, view.clock().has_value());
    });
    showTimeAxis(false);
    connect(this, &Plot::hovered, &view, &TimeView::setCursorPlace);
    connect(this, &Plot::zoomAsked, &view, &TimeView::zoom);
    connect(this, &Plot::clicked, &view, [&view](double place) { Q_EMIT view.clicked(view.timeAt(place)); });
    connect(this, &Plot::resetAsked, &view, &TimeView::resetZoom);
    connect(this, &Plot::dragged, &view, [&view](double from, double to, Qt::KeyboardModifiers keys, bool finished) {
        view.drag(from, to, keys.testFlag(Qt::ShiftModifier), finished);
    });
}

void TimePlot::showTimeAxis(bool shown) { setAxisVisible(QwtAxis::XBottom, shown); }

void TimePlot::redraw() {
    const TimeSpan span = m_view->span();
    const std::optional<double> clock = m_view->clock();
    m_origin = clock ? Seconds(-std::fmod(*clock, secondsInDay) - secondsInDay)
                     : (m_view->isScrolling() ? span.end : Seconds{});
    setAxisScaleDiv(QwtAxis::XBottom, timeScale(xOf(span.start), xOf(span.end), canvas()->width()));
    setAxisCaption(QwtAxis::XBottom, clock ? tr("Time of day")
                                           : (m_view->isScrolling() ? tr("Time before now (s)") : tr("Time (min:s)")));
    setCursorPlace(m_view->cursorPlace());
    fitRange();
    replot();
}

std::optional<Extremes> TimePlot::calmExtremes(const Trace& trace) const {
    constexpr Seconds unrest{4.0};
    constexpr Seconds shortestBreak{1.0};
    constexpr float tallest = 2.5F;
    const TimeSpan span = m_view->span();
    std::vector<TimeSpan> leftOut = m_view->settling();
    const std::optional<Extremes> all = extremesOutside(trace, span, leftOut);
    Seconds end = -shortestBreak * 2.0;
    for (const SampleBlock& segment : trace.segments()) {
        if (segment.start > end + shortestBreak && segment.start < span.end && segment.start + unrest > span.start) {
            leftOut.push_back({segment.start, segment.start + unrest});
        }
        end = segment.end();
    }
    // What is left must be long enough to hold a heartbeat.
    const bool isLongEnough =
        !leftOut.empty() && std::min(span.end, end) - std::max(span.start, leftOut.back().start) > 1.5 * unrest;
    const std::optional<Extremes> calm =
        isLongEnough || span.length() > 5.0 * unrest ? extremesOutside(trace, span, leftOut) : all;
    const bool hasSpike =
        all && calm && calm->high > calm->low && all->high - all->low > tallest * (calm->high - calm->low);
    return hasSpike ? calm : all;
}

void TimePlot::followRange(std::optional<Extremes> seen) {
    if (seen) {
        m_range.follow(*seen, m_view->isScrolling() ? m_view->span().end : Seconds{});
    }
    setRangeUnderHeading(m_range);
}

void TimePlot::paintTrace(const Canvas& canvas, const Trace& trace, float shift) const {
    for (const auto& line : trace.lines(m_view->span(), static_cast<std::size_t>(canvas.area.width()))) {
        QPolygonF pixels;
        for (const TracePoint& point : line) {
            pixels.push_back(pointOf(canvas, {point.time, point.value + shift}));
        }
        drawLongLine(canvas.painter, pixels);
    }
}

void TimePlot::paintData(const Canvas& canvas) const {
    if (const std::optional<TimeSpan> selection = m_view->selection()) {
        QColor tint = QGuiApplication::palette().color(QPalette::Highlight);
        tint.setAlphaF(0.13F);
        canvas.band(xOf(selection->start), xOf(selection->end), tint);
    }
    paintOverTime(canvas);
    for (const TimeSpan& span : m_view->settling()) {
        canvas.band(xOf(span.start), xOf(span.end), colourOf(Ink::Muted, 0.18));
    }
    paintCorrections(canvas);
    paintEvents(canvas);
    if (const std::optional<Seconds> moment = m_view->moment()) {
        canvas.verticalLine(xOf(*moment), QPen(QGuiApplication::palette().color(QPalette::Highlight), 2.0));
    }
}

std::vector<Plot::Handle> TimePlot::handles() {
    std::vector<Handle> all;
    for (const TimeView::Grip& grip : m_view->grips()) {
        all.push_back({QwtAxis::XBottom, xOf(grip.time),
                       [this, grip](double x) { Q_EMIT m_view->gripMoved(grip, m_origin + Seconds(x)); }, true,
                       [this, grip] { Q_EMIT m_view->gripClicked(grip); }});
    }
    return all;
}

void TimePlot::paintCorrections(const Canvas& canvas) const {
    for (const Ruling& ruling : m_view->rulings()) {
        const bool isLeftOut = ruling.kind == Ruling::Kind::LeftOut;
        if (ruling.span.overlaps(m_view->span())) {
            canvas.band(xOf(ruling.span.start), xOf(ruling.span.end),
                        isLeftOut ? colourOf(Ink::Muted, 0.3) : colourOf(Ink::Tracker, 0.1));
            const double right = std::min(pixelOf(canvas, ruling.span.end), canvas.area.right());
            if (isAxisVisible(QwtAxis::XBottom) && right - pixelOf(canvas, ruling.span.start) > 40.0) {
                canvas.tag(toQt(ruling.name()), {right, canvas.area.top()}, Qt::AlignLeft,
                           isLeftOut ? Ink::Text : Ink::Tracker);
            }
        }
    }
    for (const TimeView::Grip& grip : m_view->grips()) {
        if (grip.kind == TimeView::Grip::Kind::Event) {
            canvas.verticalLine(xOf(grip.time), QPen(colourOf(Ink::Warning, 0.55), 1.0));
        }
    }
}

/// Lines run through every plot, and the texts stand above the time axis.
void TimePlot::paintEvents(const Canvas& canvas) const {
    constexpr std::ptrdiff_t mostMarkers = 40; // a Holter's beat labels would hide the signal
    const TimeSpan span = m_view->span();
    const auto mark = [&](Seconds time, const std::string& text, Ink ink, double raised, double& taken) {
        if (span.contains(time)) {
            canvas.verticalLine(xOf(time), QPen(colourOf(ink, 0.6), 1.0, Qt::DashLine));
        }
        const double left = std::max(pixelOf(canvas, time), canvas.area.left()) + 2.0;
        if (isAxisVisible(QwtAxis::XBottom) && !text.empty() && left > taken) {
            taken =
                canvas.tag(toQt(text).simplified().left(40), {left, canvas.area.bottom() - raised}, Qt::AlignTop, ink)
                    .right();
        }
    };
    double taken = -1.0;
    for (const Trial& trial : m_view->trials()) {
        if (trial.span.end > span.start && trial.span.start < span.end) {
            mark(trial.span.start, trial.name, Ink::Text, 0.0, taken);
            mark(trial.span.end, {}, Ink::Muted, 0.0, taken);
        }
    }
    const auto first = std::ranges::lower_bound(m_view->markers(), span.start, {}, &Marker::time);
    const auto last = std::ranges::lower_bound(m_view->markers(), span.end, {}, &Marker::time);
    taken = -1.0;
    for (auto marker = first; marker != last && last - first <= mostMarkers; ++marker) {
        mark(marker->time, marker->text, Ink::Tracker, m_view->trials().empty() ? 0.0 : 17.0, taken);
    }
}

QString TimePlot::describe(double x) const {
    const Seconds time = m_origin + Seconds(x);
    const QString value = describeAt(time);
    return value.isEmpty() ? value : tr("%1 at %2").arg(value, clockText(time, 2));
}

QString unitCaption(const Trace& trace) {
    return trace.segments().empty() ? " " : toQt(symbolOf(unitOf(trace.segments())));
}

QString readOutText(float value, const QString& unit) {
    return QString("%1 %2").arg(value, 0, 'f', std::abs(value) < 100.0F ? 3 : 0).arg(unit).replace('-', u'−');
}

} // namespace ecgait
