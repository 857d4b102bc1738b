#include "widgets/plots/tracker_plots.h"

namespace ecgait {
namespace {

constexpr double topHz = 6.0;

Hertz referenceStride(const StepCount& reference, Seconds time) {
    constexpr Seconds reach{2.5};
    return Hertz(reference.within({time - reach, time + reach}).movingCadence() / 120.0);
}

} // namespace

const TrackedSecond* SecondsPlot::secondAt(Seconds time) const {
    const auto early = std::ranges::find_if(m_results->provisionalSeconds,
                                            [time](const TrackedSecond& second) { return second.span.contains(time); });
    return early != m_results->provisionalSeconds.end() ? &*early : m_results->asCorrected().secondAt(time);
}

std::vector<SecondsPlot::Column> SecondsPlot::columns() const {
    const TimeSpan span = view().span();
    const Seconds width = 2.0 * span.length() / std::max(canvas()->width(), 1);
    const Seconds step = std::max(width, Seconds(0.25));
    std::vector<Column> shown;
    for (Seconds time = step * std::floor(span.start / step); time < span.end + step; time += step) {
        const TrackedSecond* second = secondAt(time);
        if (second != nullptr && (shown.empty() || shown.back().second != second)) {
            shown.push_back({width > Seconds(1.0) ? TimeSpan{time, time + step} : second->span, second,
                             m_results->asCorrected().secondAt(time) != nullptr});
        }
    }
    return shown;
}

SpectrogramPlot::SpectrogramPlot(TimeView& view) : SecondsPlot(view) {
    setObjectName("spectrogram");
    setHeading(tr("Spectrogram of the gait artefact"), Ink::Tracker);
    setAxisCaption(QwtAxis::YLeft, tr("Hz"));
    setFixedRange(0.0, topHz, 1.0);
}

void SpectrogramPlot::paintSpectra(const Canvas& canvas, const std::vector<Column>& shown) const {
    constexpr int bins = std::tuple_size_v<SpectrumPicture>;
    constexpr double halfBin = pictureTop.count() / bins / 2.0;
    const QList<QRgb> shades = rampOf(Ink::Ecg);
    QImage strip(1, bins, QImage::Format_RGB32);
    for (const Column& column : shown) {
        for (int bin = 0; bin < bins; ++bin) {
            strip.setPixel(0, bins - 1 - bin, shades[column.second->picture.at(static_cast<std::size_t>(bin))]);
        }
        const auto pixel = [&](Seconds time, double hz) {
            return QPointF(std::round(pixelOf(canvas, time)), canvas.y.transform(hz - halfBin));
        };
        canvas.painter.setOpacity(column.isFinal ? 1.0 : 0.5);
        canvas.painter.drawImage(QRectF(pixel(column.span.start, pictureTop.count()), pixel(column.span.end, 0.0)),
                                 strip);
    }
    canvas.painter.setOpacity(1.0);
}

void SpectrogramPlot::paintStrides(const Canvas& canvas, const std::vector<Column>& shown) const {
    for (const Column& column : shown) {
        const double left = pixelOf(canvas, column.span.start);
        const double right = pixelOf(canvas, column.span.end);
        const auto dash = [&](Hertz stride, const QPen& pen) {
            if (stride > Hertz(0.0)) {
                canvas.painter.setPen(pen);
                canvas.painter.drawLine(
                    QLineF(left, canvas.y.transform(stride.count()), right, canvas.y.transform(stride.count())));
            }
        };
        const Ink ink = column.second->isDoubtful() ? Ink::Warning : Ink::Tracker;
        if (column.second->isDoubtful()) {
            canvas.band(xOf(column.span.start), xOf(column.span.end), colourOf(Ink::Warning, 0.1));
        }
        dash(referenceStride(results().reference.history, column.span.start + column.span.length() / 2.0),
             QPen(colourOf(Ink::Reference, 0.85), 8.0, Qt::SolidLine, Qt::FlatCap));
        dash(column.second->stride, QPen(canvas.painter.background(), 4.5, Qt::SolidLine, Qt::FlatCap));
        dash(column.second->stride, QPen(colourOf(ink), 2.5, Qt::SolidLine, Qt::FlatCap));
        for (int multiple = 2; multiple * column.second->stride.count() < topHz && multiple < 12; ++multiple) {
            dash(Hertz(multiple * column.second->stride.count()), QPen(colourOf(ink), 1.0, Qt::DotLine, Qt::FlatCap));
        }
    }
}

void SpectrogramPlot::paintOverTime(const Canvas& canvas) const {
    const std::vector<Column> shown = columns();
    paintSpectra(canvas, shown);
    paintStrides(canvas, shown);
    canvas.legend(
        {{tr("▬ accelerometer's stride"), Ink::Reference}, {tr("— tracked stride, ┈ its multiples"), Ink::Tracker}});
}

QString SpectrogramPlot::describeAt(Seconds time) const {
    const TrackedSecond* second = secondAt(time);
    if (second == nullptr) {
        return {};
    }
    const QString tracked = second->state == GaitState::Gait ? tr("%1 Hz, %2 steps/min")
                                                                   .arg(second->stride.count(), 0, 'f', 2)
                                                                   .arg(stepsPerMinute(second->stride), 0, 'f', 0)
                                                             : tr("no stride");
    const Hertz reference = referenceStride(results().reference.history, time);
    return reference > Hertz(0.0) ? tr("%1 (accelerometer %2)").arg(tracked).arg(stepsPerMinute(reference), 0, 'f', 0)
                                  : tracked;
}

ConfidencePlot::ConfidencePlot(TimeView& view) : SecondsPlot(view) {
    setObjectName("confidence");
    setHeading(tr("Confidence"), Ink::Tracker);
    setAxisCaption(QwtAxis::YLeft, tr("%"));
    setFixedRange(0.0, 140.0, 100.0);
}

void ConfidencePlot::paintOverTime(const Canvas& canvas) const {
    for (const Column& column : columns()) {
        const TrackedSecond& second = *column.second;
        const Ink state = second.state == GaitState::Gait ? Ink::Tracker : Ink::Muted;
        const bool isUnknown = second.state == GaitState::Unknown;
        const QRectF bar(QPointF(std::round(pixelOf(canvas, column.span.start)),
                                 canvas.y.transform(isUnknown ? 100.0 : 100.0 * second.confidence)),
                         QPointF(std::round(pixelOf(canvas, column.span.end)), canvas.y.transform(0.0)));
        canvas.painter.fillRect(
            bar, QBrush(colourOf(second.isDoubtful() ? Ink::Warning : state, column.isFinal ? 0.6 : 0.25),
                        isUnknown ? Qt::BDiagPattern : Qt::SolidPattern));
    }
    canvas.legend({{tr("■ gait"), Ink::Tracker},
                   {tr("■ rest"), Ink::Muted},
                   {tr("■ doubtful"), Ink::Warning},
                   {tr("▨ unknown"), Ink::Muted}});
}

QString ConfidencePlot::describeAt(Seconds time) const {
    const TrackedSecond* second = secondAt(time);
    if (second == nullptr || second->state == GaitState::Unknown) {
        return tr("unknown");
    }
    return (second->state == GaitState::Gait ? tr("gait, %1 %") : tr("rest, %1 %"))
        .arg(100.0 * second->confidence, 0, 'f', 0);
}

} // namespace ecgait
