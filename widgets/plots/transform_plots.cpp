#include "widgets/plots/transform_plots.h"

#include "widgets/controls/labels.h"

#include <QBoxLayout>

namespace ecgait {
namespace {

/// Shorter quefrencies hold the spectrum's slope, which would dwarf the rhythms.
constexpr std::size_t firstQuefrency = 4;

/// The asymmetric half is drawn below zero, but its frequencies are not negative.
QString unsignedLabel(double value, const QwtScaleDiv& /*scale*/) { return shortNumber(std::abs(value)); }

} // namespace

Transforms::Transforms(const Signal& acceleration, TimeSpan stretch, const std::stop_token& stop)
    : span(stretch), cepstrum(ecgait::cepstrum(acceleration, stretch, stop)),
      matrix(timeFrequency(acceleration, stretch)) {
    std::array<Signal, 4> tracks;
    for (const Averaged& segment : lowPassed(acceleration, stretch)) {
        for (std::size_t part = 0; part < tracks.size(); ++part) {
            SampleBlock block{Stream::Magnitude, Unit::G, segment.timeOf(0), segment.rate, segment.magnitudes};
            for (std::size_t i = 0; i < segment.vectors.size() && part < 3; ++i) {
                const auto [x, y, z] = segment.vectors[i];
                block.values[i] = static_cast<float>(std::array{x, y, z}.at(part));
            }
            tracks.at(part).push_back(std::move(block));
        }
    }
    std::ranges::transform(tracks, lowPass.begin(),
                           [](Signal& signal) { return std::make_shared<Trace>(std::move(signal)); });
}

class TransformPlots::CepstrumPlot : public Plot {
public:
    CepstrumPlot() {
        setHeading(TransformPlots::tr("Cepstrum"), Ink::Reference);
        setAxisCaption(QwtAxis::XBottom, TransformPlots::tr("Quefrency (s)"));
        setAxisScaleDiv(QwtAxis::XBottom, QwtScaleDiv(0.0, 5.0, {}, {}, {1.0, 2.0, 3.0, 4.0}));
    }

    void setValues(const std::vector<float>& values) {
        m_values = values;
        SteadyRange range;
        if (!values.empty()) {
            const auto [low, high] = std::ranges::minmax(std::span(values).subspan(firstQuefrency));
            range.follow({std::min(low, -0.05F), std::max(high, 0.1F)}, {});
        }
        setRange(range);
    }

private:
    void paintData(const Canvas& canvas) const override {
        QPolygonF line;
        for (std::size_t i = firstQuefrency; i < m_values.size(); ++i) {
            line << QPointF(canvas.x.transform((static_cast<double>(i) / cepstrumRate).count()),
                            canvas.y.transform(m_values[i]));
        }
        canvas.painter.setPen(QPen(colourOf(ink()), 1.4));
        canvas.painter.drawPolyline(line);
    }

    [[nodiscard]] QString describe(double x) const override {
        const std::size_t index = samplesIn(Seconds(x), cepstrumRate);
        return index < m_values.size() ? TransformPlots::tr("%1 at %2 s")
                                             .arg(shortNumber(m_values[index]))
                                             .arg((static_cast<double>(index) / cepstrumRate).count(), 0, 'f', 2)
                                       : QString();
    }

    std::vector<float> m_values;
};

class TransformPlots::MatrixPlot : public Plot {
public:
    MatrixPlot() {
        setHeading(TransformPlots::tr("Time and frequency"), Ink::Text);
        setAxisLabels(QwtAxis::YLeft, unsignedLabel);
        setAxisCaption(QwtAxis::YLeft, TransformPlots::tr("Hz"));
        setAxisCaption(QwtAxis::XBottom, TransformPlots::tr("Window of 10 s; symmetric part above, asymmetric below"));
        setAxisScaleDiv(QwtAxis::XBottom, QwtScaleDiv(0.5, TimeFrequency::size + 0.5, {}, {}, {7.0, 14.0, 21.0}));
        setAxisScaleDiv(QwtAxis::YLeft, QwtScaleDiv(-1.45, 1.85, {}, {}, {-1.0, 0.0, 1.0})); // room for the heading
    }

    void setMatrix(const TimeFrequency& matrix) { m_matrix = matrix; }

private:
    void paintData(const Canvas& canvas) const override {
        float largest = 1e-4F;
        for (const auto& column : m_matrix.columns) {
            for (const float value : column.value_or(TimeFrequency::Column{})) {
                largest = std::max(largest, std::abs(value));
            }
        }
        const auto pixelOf = [&canvas](double x, double hz) {
            return QPointF(std::round(canvas.x.transform(x)), std::round(canvas.y.transform(hz)));
        };
        for (std::size_t at = 0; at < TimeFrequency::size; ++at) {
            for (std::size_t row = 0; row < TimeFrequency::size && m_matrix.columns.at(at); ++row) {
                const float value = m_matrix.columns.at(at)->at(row);
                const double hz = TimeFrequency::frequencyOf(row).count() * (row < TimeFrequency::bands ? 1.0 : -1.0);
                const double x = static_cast<double>(at) + 1.0;
                canvas.painter.fillRect(QRectF(pixelOf(x - 0.5, hz + 0.05), pixelOf(x + 0.5, hz - 0.05)),
                                        colourOf(value > 0.0F ? Ink::Imf6 : Ink::Imf7, std::abs(value) / largest));
            }
        }
        if (!m_matrix.empty()) {
            const QString size = TransformPlots::tr("%1 g").arg(largest, 0, 'g', 2);
            canvas.legend({{u'−' + size, Ink::Imf7}, {'+' + size, Ink::Imf6}});
        }
    }

    [[nodiscard]] QString describe(double x) const override {
        const auto at = static_cast<std::size_t>(std::clamp(x - 0.5, 0.0, TimeFrequency::size - 1.0));
        return m_matrix.empty() ? QString() : TransformPlots::tr("around %1").arg(clockText(m_matrix.middles.at(at)));
    }

    TimeFrequency m_matrix;
};

TransformPlots::TransformPlots()
    : m_lowPass(new LayeredPlot(m_stretch)), m_cepstrum(new CepstrumPlot), m_matrix(new MatrixPlot) {
    m_lowPass->setHeading(tr("Below 0.066 Hz"), Ink::Text);
    m_lowPass->showTimeAxis(true);
    m_lowPass->disconnect(&m_stretch);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 4, 0, 0);
    for (Plot* plot : std::array<Plot*, 3>{m_lowPass, m_cepstrum, m_matrix}) {
        plot->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
        layout->addWidget(plot, 1);
        connect(plot, &Plot::hovered, this, [plot](std::optional<double> place) {
            plot->setCursorPlace(place);
            plot->replot();
        });
    }
}

void TransformPlots::setTransforms(const std::shared_ptr<const Transforms>& transforms, const QString& notice) {
    m_transforms = transforms;
    std::vector<Layer> layers;
    if (transforms) {
        m_stretch.setExtent(transforms->span, false);
        m_stretch.showAll();
        const auto& [x, y, z, magnitude] = transforms->lowPass;
        layers = {
            {x, Ink::Imf6, "x"}, {y, Ink::Imf7, "y"}, {z, Ink::Tracker, "z"}, {magnitude, Ink::Ecg, tr("magnitude")}};
    }
    m_lowPass->setContent(tr("g"), layers);
    m_cepstrum->setValues(transforms ? transforms->cepstrum : std::vector<float>());
    m_matrix->setMatrix(transforms ? transforms->matrix : TimeFrequency());
    const QString tooShort = transforms ? tr("Needs 10 s of unbroken acceleration") : notice;
    m_lowPass->setNotice(notice);
    m_cepstrum->setNotice(transforms && !transforms->cepstrum.empty() ? QString() : tooShort);
    m_matrix->setNotice(transforms && !transforms->matrix.empty() ? QString() : tooShort);
    m_lowPass->redraw();
    m_cepstrum->replot();
    m_matrix->replot();
}

void TransformPlots::resizeEvent(QResizeEvent* /*event*/) {
    // The ticks depend on the canvases' sizes, which settle after this.
    QMetaObject::invokeMethod(
        this, [this] { setTransforms(m_transforms, m_lowPass->notice()); }, Qt::QueuedConnection);
}

} // namespace ecgait
