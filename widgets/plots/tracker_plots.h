#pragma once

#include "widgets/plots/scene.h"
#include "widgets/plots/time_plot.h"

namespace ecgait {

/// A plot of the tracker's seconds. Zoomed far out, one second stands for each few pixels.
class SecondsPlot : public TimePlot {
    Q_OBJECT

public:
    using TimePlot::TimePlot;

    void setResults(std::shared_ptr<const Results> results) { m_results = std::move(results); }

    struct Column {
        TimeSpan span;
        const TrackedSecond* second;
        bool isFinal;
    };
    [[nodiscard]] std::vector<Column> columns() const;

protected:
    [[nodiscard]] const Results& results() const { return *m_results; }
    [[nodiscard]] const TrackedSecond* secondAt(Seconds time) const;

private:
    std::shared_ptr<const Results> m_results = std::make_shared<Results>();
};

/// The spectra that the tracker saw, with its stride frequency and the accelerometer's drawn on them.
class SpectrogramPlot : public SecondsPlot {
    Q_OBJECT

public:
    explicit SpectrogramPlot(TimeView& view);

private:
    void paintOverTime(const Canvas& canvas) const override;
    void paintSpectra(const Canvas& canvas, const std::vector<Column>& shown) const;
    void paintStrides(const Canvas& canvas, const std::vector<Column>& shown) const;
    [[nodiscard]] QString describeAt(Seconds time) const override;
};

/// A bar for each second, in the colour of gait, rest or doubt.
class ConfidencePlot : public SecondsPlot {
    Q_OBJECT

public:
    explicit ConfidencePlot(TimeView& view);

private:
    void paintOverTime(const Canvas& canvas) const override;
    [[nodiscard]] QString describeAt(Seconds time) const override;
};

} // namespace ecgait
