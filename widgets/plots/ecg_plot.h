#pragma once

#include "widgets/plots/scene.h"
#include "widgets/plots/trace_plot.h"

namespace ecgait {

/// The raw ECG. Beats are marked only where the heart is clear: elsewhere they would be guesses.
class EcgPlot : public TracePlot {
    Q_OBJECT

public:
    explicit EcgPlot(TimeView& view) : TracePlot(view, Style::Raw) {}

    void setScene(const Scene& scene);
};

} // namespace ecgait
