#pragma once

#include "core/motion/overview.h"
#include "widgets/plots/time_view.h"

#include <QChartView>

class QCategoryAxis;
class QValueAxis;

namespace ecgait {

[[nodiscard]] QColor colourOf(Activity activity);

/// A whole recording: its activities as a band, above the heart rate and the steps. A click or a drag moves the time
/// view there; with Shift, a drag selects.
class OverviewChart : public QChartView {
    Q_OBJECT

public:
    explicit OverviewChart(TimeView& view);

    /// Without one, the notice is shown.
    void setOverview(std::shared_ptr<const Overview> overview, const QString& notice);
    /// Where a moment lies in the widget.
    [[nodiscard]] double pixelOf(Seconds time) const;

protected:
    void drawForeground(QPainter* painter, const QRectF& exposed) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void rebuild();
    void addLines(const Overview::Lines& lines, const QColor& colour);
    void labelTimes();
    [[nodiscard]] Seconds timeAt(double pixel) const;
    [[nodiscard]] QRectF columnOf(TimeSpan span, double top, double bottom) const;

    TimeView* m_view;
    std::shared_ptr<const Overview> m_overview;
    QString m_notice;
    QCategoryAxis* m_timeAxis;
    QValueAxis* m_rateAxis;
    std::optional<TimeSpan> m_dragged; // from where Shift and the button went down to where the mouse is
};

} // namespace ecgait
