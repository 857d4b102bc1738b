#pragma once

#include "widgets/plots/ecg_plot.h"
#include "widgets/plots/plot_stack.h"
#include "widgets/plots/tracker_plots.h"

namespace ecgait {

/// Why the tracker counted what it did.
class TrackerView : public PlotStack {
    Q_OBJECT

public:
    explicit TrackerView(TimeView& view);

private:
    void fill(const Scene& scene) override;

    EcgPlot* m_ecg;
    SpectrogramPlot* m_spectrogram;
    ConfidencePlot* m_confidence;
};

} // namespace ecgait
