#pragma once

#include "widgets/plots/history/history_plot.h"

namespace ecgait {

/// Each method's cadence over the reference's.
class CadencePlot : public HistoryPlot {
    Q_OBJECT

public:
    explicit CadencePlot(TimeView& view);

private:
    void fitRange() override;
    void paintOverTime(const Canvas& canvas) const override;
    [[nodiscard]] QString describeAt(Seconds time) const override;
};

/// A bar for each window of the comparison: up for a method's extra steps, and down for those that it missed.
class SurplusPlot : public TimePlot {
    Q_OBJECT

public:
    SurplusPlot(TimeView& view, Method method);

    void setCounts(const std::shared_ptr<const Results>& counts);
    [[nodiscard]] const std::vector<WindowSurplus>& windows() const { return m_windows; }

private:
    [[nodiscard]] std::span<const WindowSurplus> within(TimeSpan span) const;
    void fitRange() override;
    void paintOverTime(const Canvas& canvas) const override;
    [[nodiscard]] QString describeAt(Seconds time) const override;

    Method m_method;
    std::shared_ptr<const Results> m_counts;
    std::vector<WindowSurplus> m_windows;
};

} // namespace ecgait
