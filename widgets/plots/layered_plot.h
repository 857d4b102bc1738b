#pragma once

#include "widgets/plots/plot_stack.h"

namespace ecgait {

struct Layer {
    std::shared_ptr<const Trace> trace;
    Ink ink = Ink::Ecg;
    QString name;       ///< for the legend: a symbol, a space and a word
    float shift = 0.0F; ///< added for drawing only
};

struct Symbols {
    enum class Shape : std::uint8_t { Dot, Ring, Wedge };

    std::vector<TracePoint> points;
    Shape shape = Shape::Dot;
    Ink ink = Ink::Ecg;
    QString name;
};

/// Signals over one another, and symbols at given heights. The last layer is on top, and is the one read out.
class LayeredPlot : public TimePlot {
    Q_OBJECT

public:
    using TimePlot::TimePlot;

    void setContent(const QString& unit, std::vector<Layer> layers, std::vector<Symbols> symbols = {});
    /// Behind the signals.
    void setShaded(std::vector<TimeSpan> spans) { m_shaded = std::move(spans); }
    /// The range is never narrower than this.
    void alwaysShow(Extremes range) { m_leastRange = range; }
    void readOutEveryLayer(int decimals) { m_decimalsOfAll = decimals; }
    [[nodiscard]] const std::vector<Layer>& layers() const { return m_layers; }
    [[nodiscard]] const std::vector<Symbols>& symbols() const { return m_symbols; }

private:
    void fitRange() override;
    void paintOverTime(const Canvas& canvas) const override;
    [[nodiscard]] QString describeAt(Seconds time) const override;

    QString m_unit;
    std::vector<Layer> m_layers;
    std::vector<Symbols> m_symbols;
    std::vector<TimeSpan> m_shaded;
    std::optional<Extremes> m_leastRange;
    std::optional<int> m_decimalsOfAll;
};

/// A stack of plots that is part of a larger page, which fills it.
class PlotRows : public PlotStack {
    Q_OBJECT

public:
    PlotRows(TimeView& view, std::function<void(const Scene&)> fill);

    using PlotStack::addPlot;
    using PlotStack::setShown;

private:
    void fill(const Scene& scene) override { m_fill(scene); }

    std::function<void(const Scene&)> m_fill;
};

} // namespace ecgait
