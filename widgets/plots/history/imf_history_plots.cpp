#include "widgets/plots/history/imf_history_plots.h"

#include "widgets/controls/labels.h"

#include <qwt_scale_draw.h>

namespace ecgait {
namespace {

constexpr int columnBins = std::tuple_size_v<ImfColumn::Levels>;
constexpr double columnTopHz = (columnBins - 1) * ImfColumn::binWidth.count();
constexpr double lowestHeight = -0.7;

QString powerOfTen(double value, const QwtScaleDiv& /*scale*/) { return shortNumber(std::pow(10.0, value)); }

} // namespace

ImfSpectrogramPlot::ImfSpectrogramPlot(TimeView& view, int imf) : HistoryPlot(view), m_imf(imf) {
    setObjectName(QString("spectrogram%1").arg(imf));
    setHeading(tr("Spectrogram of IMF %1").arg(imf), inkOfImf(imf));
    setAxisCaption(QwtAxis::YLeft, tr("Hz"));
    setFixedRange(0.0, columnTopHz, 1.0);
}

void ImfSpectrogramPlot::paintColumns(const Canvas& canvas) const {
    // With less contrast than the ramp's own, which would hide the weaker IMF.
    const QList<QRgb> ramp = rampOf(ink());
    QList<QRgb> shades;
    for (int level = 0; level < ramp.size(); ++level) {
        shades << ramp[qRound(255.0 * std::pow(level / 255.0, 0.75))];
    }
    QImage image(std::max(1, qRound(canvas.area.width())), columnBins, QImage::Format_ARGB32_Premultiplied);
    image.fill(Qt::transparent);
    for (int x = 0; x < image.width(); ++x) {
        const ImfColumn* column = history().columnAt(timeAtPixel(canvas, canvas.area.left() + x + 0.5));
        for (int bin = 0; column != nullptr && bin < columnBins; ++bin) {
            const ImfColumn::Levels& levels = m_imf == 6 ? column->imf6 : column->imf7;
            image.setPixel(x, columnBins - 1 - bin, shades[levels.at(static_cast<std::size_t>(bin))]);
        }
    }
    const double halfBin = ImfColumn::binWidth.count() / 2.0;
    canvas.painter.drawImage(QRectF(QPointF(canvas.area.left(), canvas.y.transform(columnTopHz + halfBin)),
                                    QPointF(canvas.area.right(), canvas.y.transform(-halfBin))),
                             image);
}

void ImfSpectrogramPlot::paintOverTime(const Canvas& canvas) const {
    const Results& counts = *history().counts;
    paintColumns(canvas);
    paintLine(canvas, QPen(colourOf(Ink::Warning), 1.0), [&](Seconds time) {
        const std::optional<double> bpm = heartBpmAt(counts, time);
        return bpm ? std::optional(*bpm / 60.0) : std::nullopt;
    });
    paintLine(canvas, QPen(colourOf(Ink::Text), 1.0), [&](Seconds time) {
        const std::optional<Hertz> stride = strideAround(counts, time);
        return stride ? std::optional(stride->count()) : std::nullopt;
    });
    canvas.legend({{tr("— stride"), Ink::Text}, {tr("— heart rate"), Ink::Warning}});
}

QString ImfSpectrogramPlot::describeAt(Seconds time) const {
    const ImfColumn* column = history().columnAt(time);
    if (column == nullptr) {
        return {};
    }
    QStringList parts{tr("peak %1 Hz").arg((m_imf == 6 ? column->peak6 : column->peak7).count(), 0, 'f', 2)};
    if (const std::optional<Hertz> stride = strideAround(*history().counts, time)) {
        parts << tr("stride %1 Hz").arg(stride->count(), 0, 'f', 2);
    }
    if (const std::optional<double> bpm = heartBpmAt(*history().counts, time)) {
        parts << tr("heart %1 Hz").arg(*bpm / 60.0, 0, 'f', 2);
    }
    return parts.join(", ");
}

RatioPlot::RatioPlot(TimeView& view) : HistoryPlot(view) {
    setObjectName("ratio");
    setHeading(tr("Ratio, and the IMF chosen"), Ink::Text);
    setAxisCaption(QwtAxis::YLeft, tr("ratio"));
    setAxisLabels(QwtAxis::YLeft, powerOfTen, axisScaleDraw(QwtAxis::YLeft)->minimumExtent());
}

/// The axis holds still while a threshold moves, until that reaches its top.
void RatioPlot::fitRange() {
    m_highest = m_thresholds.highRatio > 60.0 ? 3.0 : 1.8;
    setFixedRange(lowestHeight - 0.1, m_highest + 0.5, 1.0);
}

double RatioPlot::heightOf(double ratio) const {
    return std::clamp(std::log10(std::max(ratio, 1e-9)), lowestHeight, m_highest);
}

std::vector<Plot::Handle> RatioPlot::handles() {
    const auto handleOf = [this](double SelectionThresholds::*field, double lowest, double highest) {
        const auto moveTo = [this, field, lowest, highest](double height) {
            m_thresholds.*field = std::clamp(std::round(10.0 * std::pow(10.0, height)) / 10.0, lowest, highest);
            Q_EMIT thresholdsDragged(m_thresholds);
        };
        return Handle{QwtAxis::YLeft, heightOf(m_thresholds.*field), moveTo};
    };
    return {handleOf(&SelectionThresholds::lowRatio, 0.0, m_thresholds.highRatio),
            handleOf(&SelectionThresholds::highRatio, m_thresholds.lowRatio, 1000.0)};
}

void RatioPlot::paintChoices(const Canvas& canvas) const {
    const int width = qRound(canvas.area.width());
    const auto stretchAt = [&](int x) {
        return x < width ? history().stretchAt(timeAtPixel(canvas, canvas.area.left() + x + 0.5)) : nullptr;
    };
    for (int first = 0, last = 1; first < width; first = last++) {
        const ImfStretch* stretch = stretchAt(first);
        while (last < width && stretchAt(last) == stretch) {
            ++last;
        }
        if (stretch != nullptr) {
            const Ink chosen = inkOfImf(stretch->selection.imf());
            const QRectF column(canvas.area.left() + first, canvas.area.top(), last - first, canvas.area.height());
            const double y = canvas.y.transform(heightOf(stretch->selection.ratio));
            canvas.painter.fillRect(column, colourOf(chosen, 0.13));
            canvas.painter.fillRect(QRectF(column.left(), y - 2.0, column.width(), 4.0), colourOf(chosen));
        }
    }
}

void RatioPlot::paintOverTime(const Canvas& canvas) const {
    paintChoices(canvas);
    paintLine(canvas, QPen(colourOf(Ink::Muted, 0.7), 1.0), [this](Seconds time) {
        const ImfColumn* column = history().columnAt(time);
        return column != nullptr ? std::optional(heightOf(column->ratio)) : std::nullopt;
    });
    for (const bool isHigh : {false, true}) {
        const double ratio = isHigh ? m_thresholds.highRatio : m_thresholds.lowRatio;
        canvas.horizontalLine(heightOf(ratio), QPen(colourOf(Ink::Text), 1.0, Qt::DashLine));
        canvas.tag(tr("↕ THS%1 = %2").arg(isHigh ? 2 : 1).arg(ratio),
                   {canvas.area.left(), canvas.y.transform(heightOf(ratio)) + (isHigh ? -1.0 : 1.0)},
                   isHigh ? Qt::AlignTop : Qt::AlignBottom, Ink::Text);
    }
    canvas.legend({{tr("▬ IMF 6"), Ink::Imf6}, {tr("▬ IMF 7"), Ink::Imf7}, {tr("— ratio of 10 s alone"), Ink::Muted}});
}

QString RatioPlot::describeAt(Seconds time) const {
    const ImfStretch* stretch = history().stretchAt(time);
    return stretch != nullptr
               ? tr("ratio %1, IMF %2").arg(stretch->selection.ratio, 0, 'f', 2).arg(stretch->selection.imf())
               : QString();
}

} // namespace ecgait
