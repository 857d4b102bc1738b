#pragma once

#include "widgets/plots/scene.h"

#include <QWidget>

class QLabel;

namespace ecgait {

class RatioGauge;
class SpectrumPlot;

/// Both spectra, and how the published method chose between them.
class SpectraPanel : public QWidget {
    Q_OBJECT

public:
    explicit SpectraPanel(QWidget* parent = nullptr);
    void setScene(const Scene& scene);
    /// Takes a `DeviceKind`'s key; any other text marks nothing.
    void markLinesOf(const std::string& beltKind);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    SpectrumPlot* m_imf6;
    SpectrumPlot* m_imf7;
    RatioGauge* m_gauge;
    QLabel* m_decision;
    QLabel* m_basis;
    std::shared_ptr<const ImfWindow> m_window;
};

} // namespace ecgait
