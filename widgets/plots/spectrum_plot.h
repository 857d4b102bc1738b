#pragma once

#include "widgets/plots/plot.h"
#include "widgets/plots/scene.h"

namespace ecgait {

/// The spectrum of IMF 6 or 7, with the figures that the selection reads from it.
class SpectrumPlot : public Plot {
    Q_OBJECT

public:
    explicit SpectrumPlot(int imf, QWidget* parent = nullptr);

    void setScene(const Scene& scene);
    /// Marks these frequencies and their multiples as the belt's own.
    void setBeltLines(const QString& belt, const std::vector<Hertz>& fundamentals);
    [[nodiscard]] const std::vector<Hertz>& beltLines() const { return m_beltLines; }
    [[nodiscard]] const ImfWindow* shownWindow() const { return m_window.get(); }
    /// Half the accelerometer's step rate during the window; 0 without steps.
    [[nodiscard]] Hertz strideFrequency() const { return m_stride; }

private:
    void paintData(const Canvas& canvas) const override;
    void paintGuides(const Canvas& canvas) const;
    void paintBeltLines(const Canvas& canvas) const;
    void paintCurve(const Canvas& canvas) const;
    void paintPeak(const Canvas& canvas, const SpectralPeak& peak, Qt::Alignment side) const;
    [[nodiscard]] QString describe(double x) const override;
    [[nodiscard]] const Spectrum& spectrum() const;
    void showBand(double low, double width);

    int m_imf;
    std::shared_ptr<const ImfWindow> m_window;
    Hertz m_stride;
    QString m_belt;
    std::vector<Hertz> m_beltLines;
    SteadyRange m_range;
    double m_dragged = 0.0;
};

} // namespace ecgait
