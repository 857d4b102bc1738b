#pragma once

#include "widgets/plots/ecg_plot.h"
#include "widgets/plots/imf_traces.h"
#include "widgets/plots/plot_stack.h"
#include "widgets/plots/trace_plot.h"

namespace ecgait {

/// The raw ECG, the accelerometer, and the two IMFs that may hold the gait.
class SignalsView : public PlotStack {
    Q_OBJECT

public:
    explicit SignalsView(TimeView& view);

private:
    void fill(const Scene& scene) override;
    void fillImf(TracePlot& plot, int number, const Scene& scene);

    EcgPlot* m_ecg;
    TracePlot* m_acceleration;
    TracePlot* m_imf6;
    TracePlot* m_imf7;
    ImfTraces m_imfs;
};

} // namespace ecgait
