#include "widgets/plots/spectrum_plot.h"

#include "widgets/controls/labels.h"
#include "widgets/plots/imf_traces.h"

#include <qwt_interval.h>

#include <array>

namespace ecgait {
namespace {

constexpr double usualTopHz = 3.75;
constexpr double highestHz = 20.0;
constexpr double narrowestHz = 0.2;

struct PinStyle {
    Ink ink;
    Qt::PenStyle dash;
    const char* sample;
};
constexpr std::array<PinStyle, SpectrumPlot::mostPins> pinStyles{
    {{Ink::Text, Qt::SolidLine, "—"}, {Ink::Tracker, Qt::DashLine, "╌"}, {Ink::Reference, Qt::DotLine, "┈"}}};

double toHundredths(double hz) { return std::round(100.0 * hz) / 100.0; }

} // namespace

SpectrumPlot::SpectrumPlot(int imf) : m_imf(imf) {
    setObjectName(QString("spectrum%1").arg(imf));
    setHeading(tr("Spectrum of IMF %1").arg(imf), inkOfImf(imf));
    setAxisCaption(QwtAxis::XBottom, tr("Frequency (Hz)"));
    setAxisCaption(QwtAxis::YLeft, tr("Strength"));
    m_range.follow({0.0F, 0.0F}, {});
    setRange(m_range);
    showBand(0.0, usualTopHz);

    connect(this, &Plot::hovered, this, [this](std::optional<double> place) {
        setCursorPlace(place);
        replot();
    });
    connect(this, &Plot::zoomAsked, this, [this](double factor, double place) {
        const QwtInterval shown = axisInterval(QwtAxis::XBottom);
        const double width = std::clamp(factor * shown.width(), narrowestHz, highestHz);
        showBand(shown.minValue() + place * (shown.width() - width), width);
    });
    connect(this, &Plot::dragged, this, [this](double from, double to, Qt::KeyboardModifiers, bool finished) {
        const QwtInterval shown = axisInterval(QwtAxis::XBottom);
        showBand(shown.minValue() + (from - to - m_dragged) * shown.width(), shown.width());
        m_dragged = finished ? 0.0 : from - to;
    });
    connect(this, &Plot::resetAsked, this, [this] { showBand(0.0, usualTopHz); });
}

void SpectrumPlot::showBand(double low, double width) {
    low = std::max(0.0, std::min(low, highestHz - width));
    setAxisScale(QwtAxis::XBottom, low, low + width);
    replot();
}

const Spectrum& SpectrumPlot::spectrumOf(const ImfWindow& window) const {
    return m_imf == 6 ? window.spectrum6 : window.spectrum7;
}

void SpectrumPlot::setScene(const Scene& scene) {
    const QString why = whyNoImfs(scene);
    const std::shared_ptr<const ImfWindow>& window = scene.results->window;
    const Hertz stride(window ? scene.results->reference.history.within(window->span).movingCadence() / 120.0 : 0.0);
    const Hertz heart(window ? scene.plotted()->asCorrected().heartBpm(window->span).value().value_or(0.0) / 60.0
                             : 0.0);
    if (window == m_window && why == notice() && scene.thresholds == m_thresholds && stride == m_stride &&
        heart == m_heart) {
        return;
    }
    setNotice(why);
    m_window = window;
    m_stride = stride;
    m_heart = heart;
    m_thresholds = scene.thresholds;
    m_now = scene.running && window ? window->span.end : Seconds{};
    fitHeight();
}

void SpectrumPlot::setPins(std::vector<PinnedSpectra> pins) {
    m_pins = std::move(pins);
    fitHeight();
}

void SpectrumPlot::fitHeight() {
    const auto heightOf = [this](const ImfWindow& window) {
        return static_cast<float>(spectrumOf(window).highestBetween(Hertz(0.0), Hertz(highestHz)).magnitude);
    };
    if (m_window) {
        float top = heightOf(*m_window);
        for (const PinnedSpectra& pin : m_pins) {
            top = std::max(top, heightOf(*pin.window));
        }
        m_range.follow({0.0F, 1.05F * top}, m_now); // with room for the peak's label
        setRangeUnderHeading(m_range);
    }
    replot();
}

std::vector<Plot::Handle> SpectrumPlot::handles() {
    const auto handleOf = [this](double SelectionThresholds::*field, double lowest, double highest, bool isCostly) {
        const auto moveTo = [this, field, lowest, highest](double hz) {
            m_thresholds.*field = std::clamp(toHundredths(hz), lowest, highest);
            Q_EMIT thresholdsDragged(m_thresholds);
        };
        return Handle{QwtAxis::XBottom, m_thresholds.*field, moveTo, isCostly};
    };
    if (!m_window) {
        return {};
    }
    if (m_imf == 6) {
        return {handleOf(&SelectionThresholds::splitHz, 0.1, highestHz, true)};
    }
    return {handleOf(&SelectionThresholds::lowHz, 0.0, m_thresholds.highHz, false),
            handleOf(&SelectionThresholds::highHz, m_thresholds.lowHz, highestHz, false)};
}

void SpectrumPlot::setBeltLines(const QString& belt, const std::vector<Hertz>& fundamentals) {
    m_belt = belt;
    m_beltLines.clear();
    for (const Hertz fundamental : fundamentals) {
        for (int multiple = 1; multiple * fundamental.count() <= highestHz; ++multiple) {
            m_beltLines.emplace_back(multiple * fundamental.count());
        }
    }
    replot();
}

QPointF SpectrumPlot::paintGuides(const Canvas& canvas) const {
    for (const Hertz line : m_beltLines) {
        canvas.verticalLine(line.count(), QPen(colourOf(Ink::Muted, 0.65), 1.2, Qt::DotLine));
    }
    const SelectionThresholds& limits = m_thresholds;
    const double top = canvas.area.top() + 1.0;
    if (m_imf == 6) {
        canvas.verticalLine(limits.splitHz, QPen(colourOf(Ink::Muted), 1.2));
        canvas.tag(tr("│ split at %1 Hz").arg(limits.splitHz), {canvas.area.right(), top}, Qt::AlignLeft, Ink::Muted);
    } else {
        canvas.band(limits.lowHz, limits.highHz, colourOf(ink(), 0.12));
        for (const double edge : {limits.lowHz, limits.highHz}) {
            canvas.verticalLine(edge, QPen(colourOf(ink(), 0.5), 1.0));
        }
        canvas.tag(tr("shaded: %1 to %2 Hz").arg(limits.lowHz).arg(limits.highHz), {canvas.area.right(), top},
                   Qt::AlignLeft, Ink::Muted);
    }
    const QPointF line(0.0, canvas.painter.fontMetrics().height() + 2.0);
    QPointF corner(canvas.area.right(), top);
    if (m_stride.count() > 0.0) {
        canvas.verticalLine(m_stride.count(), QPen(colourOf(Ink::Reference), 1.5, Qt::DashLine));
        canvas.tag(tr("╎ stride %1 Hz").arg(m_stride.count(), 0, 'f', 2), corner += line, Qt::AlignLeft,
                   Ink::Reference);
    }
    if (m_heart.count() > 0.0) {
        for (int multiple = 1; multiple * m_heart.count() < canvas.x.s2(); ++multiple) {
            canvas.verticalLine(multiple * m_heart.count(),
                                QPen(colourOf(Ink::Warning, multiple == 1 ? 0.9 : 0.45), 1.2, Qt::DotLine));
        }
        canvas.tag(tr("┊ heart %1 Hz").arg(m_heart.count(), 0, 'f', 2), corner += line, Qt::AlignLeft, Ink::Warning);
    }
    if (!m_beltLines.empty()) {
        canvas.tag(tr("┊ %1's own lines").arg(m_belt), corner += line, Qt::AlignLeft, Ink::Muted);
    }
    return corner + line;
}

QPolygonF SpectrumPlot::curveOf(const Canvas& canvas, const ImfWindow& window) const {
    const Spectrum& spectrum = spectrumOf(window);
    const double binWidth = spectrum.binWidth.count();
    const auto last = std::min(static_cast<std::size_t>(canvas.x.s2() / binWidth) + 2, spectrum.magnitudes.size());
    QPolygonF curve;
    for (auto bin = std::max<std::size_t>(1, static_cast<std::size_t>(canvas.x.s1() / binWidth)); bin < last; ++bin) {
        curve.push_back(
            {canvas.x.transform(static_cast<double>(bin) * binWidth), canvas.y.transform(spectrum.magnitudes[bin])});
    }
    return curve;
}

void SpectrumPlot::paintPins(const Canvas& canvas, QPointF corner) const {
    for (std::size_t i = 0; i < m_pins.size(); ++i) {
        const PinStyle& style = pinStyles.at(i);
        canvas.painter.setPen(QPen(colourOf(style.ink, 0.85), 1.0, style.dash));
        canvas.painter.drawPolyline(curveOf(canvas, *m_pins[i].window));
        corner = canvas.tag(style.sample + (' ' + m_pins[i].name), corner, Qt::AlignLeft, style.ink).bottomRight();
    }
}

void SpectrumPlot::paintCurve(const Canvas& canvas) const {
    const QPolygonF curve = curveOf(canvas, *m_window);
    if (curve.isEmpty()) {
        return;
    }
    QPolygonF area = curve;
    area << QPointF(curve.back().x(), canvas.area.bottom()) << QPointF(curve.front().x(), canvas.area.bottom());
    canvas.painter.setPen(Qt::NoPen);
    canvas.painter.setBrush(colourOf(ink(), 0.25));
    canvas.painter.drawPolygon(area);
    canvas.painter.setPen(QPen(colourOf(ink()), 1.0));
    canvas.painter.drawPolyline(curve);
}

void SpectrumPlot::paintPeak(const Canvas& canvas, const SpectralPeak& peak, Qt::Alignment side) const {
    const QPointF place(canvas.x.transform(peak.frequency.count()), canvas.y.transform(peak.magnitude));
    if (canvas.area.contains(place)) {
        const QPointF beside(side.testFlag(Qt::AlignLeft) ? -4.0 : 4.0, -1.0);
        const bool isUnderHeading = place.y() < canvas.area.top() + 2.5 * fontMetrics().height();
        canvas.tag(tr("%1 Hz").arg(peak.frequency.count(), 0, 'f', 2), place + beside,
                   isUnderHeading ? side : side | Qt::AlignTop, ink());
        canvas.painter.setPen(Qt::NoPen);
        canvas.painter.setBrush(colourOf(ink()));
        canvas.painter.drawEllipse(place, 3.5, 3.5);
    }
}

void SpectrumPlot::paintData(const Canvas& canvas) const {
    if (!m_window) {
        return;
    }
    paintPins(canvas, paintGuides(canvas));
    paintCurve(canvas);
    if (m_imf == 6) {
        paintPeak(canvas, m_window->selection.below, Qt::AlignLeft);
        paintPeak(canvas, m_window->selection.above, Qt::AlignRight);
    } else {
        paintPeak(canvas, m_window->selection.imf7Peak, Qt::AlignRight);
    }
}

QString SpectrumPlot::describe(double x) const {
    if (!m_window) {
        return {};
    }
    const Spectrum& spectrum = spectrumOf(*m_window);
    const double binWidth = spectrum.binWidth.count();
    const auto bin = std::min(static_cast<std::size_t>(std::llround(x / binWidth)), spectrum.magnitudes.size() - 1);
    const bool isOnBeltLine =
        std::ranges::any_of(m_beltLines, [&](Hertz line) { return std::abs(line.count() - x) < 1.5 * binWidth; });
    return (isOnBeltLine ? tr("%1 at %2 Hz, on a line of the belt") : tr("%1 at %2 Hz"))
        .arg(shortNumber(spectrum.magnitudes[bin]))
        .arg(static_cast<double>(bin) * binWidth, 0, 'f', 3);
}

} // namespace ecgait
