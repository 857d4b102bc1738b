#pragma once

#include "widgets/controls/labels.h"
#include "widgets/plots/spectrum_plot.h"
#include "widgets/plots/time_view.h"

namespace ecgait {

class RatioGauge;

/// Both spectra, and how the published method chose between them.
class SpectraPanel : public QWidget {
    Q_OBJECT

public:
    explicit SpectraPanel(const TimeView& view);
    void setScene(const Scene& scene);
    /// Takes a `DeviceKind`'s key; any other text marks nothing.
    void markLinesOf(const std::string& beltKind);
    /// To pin the spectra on show, and to take all pins away. Pins outlast their recording.
    [[nodiscard]] QList<QAction*> pinCommands() const { return {m_pin, m_unpin}; }

Q_SIGNALS:
    void thresholdsDragged(const ecgait::SelectionThresholds& thresholds);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void pin();
    void setPins(const std::vector<PinnedSpectra>& pins);

    const TimeView* m_view;
    QAction* m_pin;
    QAction* m_unpin;
    SpectrumPlot* m_imf6;
    SpectrumPlot* m_imf7;
    RatioGauge* m_gauge;
    QLabel* m_decision = paragraph({}, "decision");
    QLabel* m_basis = mutedLabel();
    std::shared_ptr<const ImfWindow> m_window;
};

} // namespace ecgait
