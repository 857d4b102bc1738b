#pragma once

#include "widgets/plots/plot.h"
#include "widgets/plots/time_view.h"

namespace ecgait {

/// A plot whose horizontal axis is the shared view's time. While that scrolls, the axis counts back from now, so
/// that it holds still.
class TimePlot : public Plot {
    Q_OBJECT

public:
    explicit TimePlot(TimeView& view);

    void showTimeAxis(bool shown);
    /// Brings the axes up to date and repaints.
    void redraw();

protected:
    [[nodiscard]] std::vector<Handle> handles() override;
    virtual void fitRange() {}
    virtual void paintOverTime(const Canvas& canvas) const = 0;
    [[nodiscard]] virtual QString describeAt(Seconds time) const = 0;

    [[nodiscard]] const TimeView& view() const { return *m_view; }
    [[nodiscard]] double xOf(Seconds time) const { return (time - m_origin).count(); }
    [[nodiscard]] double pixelOf(const Canvas& canvas, Seconds time) const { return canvas.x.transform(xOf(time)); }
    [[nodiscard]] QPointF pointOf(const Canvas& canvas, TracePoint point) const {
        return {pixelOf(canvas, point.time), canvas.y.transform(point.value)};
    }
    [[nodiscard]] Seconds timeAtPixel(const Canvas& canvas, double pixel) const {
        return m_origin + Seconds(canvas.x.invTransform(pixel));
    }
    /// Of the part in view, without settling samples, and without a spike where a stream has just started.
    [[nodiscard]] std::optional<Extremes> calmExtremes(const Trace& trace) const;
    /// Without anything to see, the range stays as it is.
    void followRange(std::optional<Extremes> seen);
    /// With the painter's pen. `shift` is added to every value.
    void paintTrace(const Canvas& canvas, const Trace& trace, float shift = 0.0F) const;

private:
    void paintData(const Canvas& canvas) const final;
    void paintEvents(const Canvas& canvas) const;
    void paintCorrections(const Canvas& canvas) const;
    [[nodiscard]] QString describe(double x) const final;

    TimeView* m_view;
    Seconds m_origin{};
    SteadyRange m_range;
};

/// A space for an empty trace, so that its axis keeps the room for a caption.
[[nodiscard]] QString unitCaption(const Trace& trace);
[[nodiscard]] QString readOutText(float value, const QString& unit);

} // namespace ecgait
