#pragma once

#include "widgets/plots/imf_traces.h"
#include "widgets/plots/plot_stack.h"
#include "widgets/plots/trace_plot.h"

namespace ecgait {

/// Every IMF and the residue.
class ImfsView : public PlotStack {
    Q_OBJECT

public:
    explicit ImfsView(TimeView& view);

private:
    void fill(const Scene& scene) override;
    void makeRoomFor(std::size_t imfs);

    std::vector<TracePlot*> m_plots;
    ImfTraces m_imfs;
};

} // namespace ecgait
