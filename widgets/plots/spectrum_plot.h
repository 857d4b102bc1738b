#pragma once

#include "widgets/plots/plot.h"
#include "widgets/plots/scene.h"

namespace ecgait {

/// The spectra of an earlier moment, kept to compare others with.
struct PinnedSpectra {
    QString name;
    std::shared_ptr<const ImfWindow> window;
};

/// The spectrum of IMF 6 or 7, with the figures that the selection reads from it.
class SpectrumPlot : public Plot {
    Q_OBJECT

public:
    static constexpr std::size_t mostPins = 3;

    explicit SpectrumPlot(int imf);

    void setScene(const Scene& scene);
    /// Marks these frequencies and their multiples as the belt's own.
    void setBeltLines(const QString& belt, const std::vector<Hertz>& fundamentals);
    [[nodiscard]] const std::vector<Hertz>& beltLines() const { return m_beltLines; }
    [[nodiscard]] const ImfWindow* shownWindow() const { return m_window.get(); }
    /// Half the accelerometer's step rate during the window; 0 without steps.
    [[nodiscard]] Hertz strideFrequency() const { return m_stride; }
    /// The mean heart rate during the window; 0 if the heart was not clear.
    [[nodiscard]] Hertz heartFrequency() const { return m_heart; }
    void setPins(std::vector<PinnedSpectra> pins);
    [[nodiscard]] const std::vector<PinnedSpectra>& pins() const { return m_pins; }

Q_SIGNALS:
    void thresholdsDragged(const ecgait::SelectionThresholds& thresholds);

private:
    [[nodiscard]] std::vector<Handle> handles() override;
    void fitHeight();
    [[nodiscard]] QPolygonF curveOf(const Canvas& canvas, const ImfWindow& window) const;
    void paintPins(const Canvas& canvas, QPointF corner) const;
    void paintData(const Canvas& canvas) const override;
    /// Returns the corner below their labels.
    QPointF paintGuides(const Canvas& canvas) const; // NOLINT(modernize-use-nodiscard)
    void paintCurve(const Canvas& canvas) const;
    void paintPeak(const Canvas& canvas, const SpectralPeak& peak, Qt::Alignment side) const;
    [[nodiscard]] QString describe(double x) const override;
    [[nodiscard]] const Spectrum& spectrumOf(const ImfWindow& window) const;
    void showBand(double low, double width);

    int m_imf;
    std::shared_ptr<const ImfWindow> m_window;
    SelectionThresholds m_thresholds;
    std::vector<PinnedSpectra> m_pins;
    Seconds m_now{};
    Hertz m_stride;
    Hertz m_heart;
    QString m_belt;
    std::vector<Hertz> m_beltLines;
    SteadyRange m_range;
    double m_dragged = 0.0;
};

} // namespace ecgait
