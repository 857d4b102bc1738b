#include "widgets/plots/trace_plot.h"

namespace ecgait {

void TracePlot::setTrace(std::shared_ptr<const Trace> trace) { m_trace = std::move(trace); }

void TracePlot::setMarks(const std::vector<Seconds>& times, std::optional<Ink> ink) {
    m_markInk = ink;
    constexpr std::ptrdiff_t pixelsPerMark = 6; // any closer, and the dots would hide the line
    const auto first = std::ranges::lower_bound(times, view().span().start);
    const auto last = std::ranges::lower_bound(times, view().span().end);
    m_marks.assign(first, (last - first) * pixelsPerMark < canvas()->width() ? last : first);
}

std::pair<TimeSpan, QString> TracePlot::blankPart() const {
    const TimeSpan seen = view().span();
    const TimeSpan before{seen.start, std::clamp(m_blankNotes.covered.start, seen.start, seen.end)};
    const TimeSpan after{std::clamp(m_blankNotes.covered.end, seen.start, seen.end), seen.end};
    const auto [part, note] = before.length() > after.length() ? std::pair(before, m_blankNotes.before)
                                                               : std::pair(after, m_blankNotes.after);
    return {part, part.length() > seen.length() / 4.0 ? note : QString()};
}

void TracePlot::fitRange() {
    const std::optional<Extremes> seen = calmExtremes(*m_trace);
    followRange(seen && m_style == Style::Mode ? seen->joined({-seen->high, -seen->low}) : seen);
    setAxisCaption(QwtAxis::YLeft, unitCaption(*m_trace));
}

void TracePlot::paintOverTime(const Canvas& canvas) const {
    constexpr Seconds longestBold{100.0}; // beyond it the line fills its band anyway, and a wide pen is slow
    const bool bold = m_style == Style::Mode && ink() != Ink::OtherImf && view().span().length() < longestBold;
    canvas.painter.setPen(QPen(colourOf(ink()), bold ? 1.6 : 1.0));
    paintTrace(canvas, *m_trace);
    canvas.painter.setPen(Qt::NoPen);
    canvas.painter.setBrush(colourOf(m_markInk.value_or(ink())));
    for (const Seconds time : m_marks) {
        if (const std::optional<TracePoint> top = m_trace->highestNear(time, m_markReach)) {
            canvas.painter.drawEllipse(pointOf(canvas, *top), 3.0, 3.0);
        }
    }
    if (const auto [part, note] = blankPart(); !note.isEmpty()) {
        canvas.painter.setFont(scaledFont(1.0));
        canvas.painter.setPen(colourOf(Ink::Muted));
        canvas.painter.drawText(QRectF(QPointF(pixelOf(canvas, part.start), canvas.area.top()),
                                       QPointF(pixelOf(canvas, part.end), canvas.area.bottom())),
                                Qt::AlignCenter | Qt::TextWordWrap, note);
    }
}

QString TracePlot::describeAt(Seconds time) const {
    const std::optional<float> value = m_trace->valueAt(time);
    return value ? readOutText(*value, unitCaption(*m_trace)) : QString();
}

} // namespace ecgait
