#pragma once

#include "widgets/plots/plot.h"

namespace ecgait {

/// Dots or bars on two axes that are not time.
class ScatterPlot : public Plot {
    Q_OBJECT

public:
    enum class Kind : std::uint8_t {
        Dots,
        Identity, ///< dots, with one scale for both axes and the line on which they are equal
        Bars,     ///< that fill 0 to 100, with each point in the middle of one
    };

    ScatterPlot(const QString& heading, const QString& across, const QString& up, Kind kind);
    void setPoints(std::vector<QPointF> points, const QString& whyNone);
    [[nodiscard]] const std::vector<QPointF>& points() const { return m_points; }

private:
    void paintData(const Canvas& canvas) const override;
    [[nodiscard]] QString describe(double x) const override;

    Kind m_kind;
    std::vector<QPointF> m_points;
};

} // namespace ecgait
