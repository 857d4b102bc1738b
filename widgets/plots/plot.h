#pragma once

#include "widgets/controls/theme.h"
#include "widgets/plots/steady_range.h"

#include <qwt_plot.h>
#include <qwt_scale_div.h>
#include <qwt_scale_map.h>

#include <QPainter>

#include <functional>

class QwtPlotGrid;

namespace ecgait {

/// A plot's canvas while it is painted, in the plot's own coordinates.
struct Canvas {
    QPainter& painter;
    const QwtScaleMap& x;
    const QwtScaleMap& y;
    QRectF area;

    void verticalLine(double at, const QPen& pen) const;
    void horizontalLine(double at, const QPen& pen) const;
    void band(double from, double to, const QColor& colour) const;
    /// In a row, at the top right.
    void legend(const QList<std::pair<QString, Ink>>& entries) const;
    /// Draws text on the canvas's colour, beside `anchor` (in pixels) but inside the canvas. Returns its box.
    QRectF tag(const QString& text, QPointF anchor, Qt::Alignment side, Ink ink, bool bold = false) const;
};

/// The look and the mouse handling that all plots share. Text goes on the canvas, where it costs no room.
class Plot : public QwtPlot {
    Q_OBJECT

public:
    Plot();

    void setHeading(const QString& text, Ink ink);
    [[nodiscard]] const QString& heading() const { return m_heading; }
    /// In the middle, to say why there is nothing to see.
    void setNotice(const QString& text) { m_notice = text; }
    [[nodiscard]] const QString& notice() const { return m_notice; }
    /// Where the cursor is, as a share of the width; it stays there while the data scroll.
    void setCursorPlace(std::optional<double> share) { m_cursor = share; }
    /// The values under the cursor, or nothing.
    [[nodiscard]] QString readOut() const;
    void setAxisCaption(QwtAxisId axis, const QString& text);

    [[nodiscard]] QSize minimumSizeHint() const override { return {200, 24}; }
    [[nodiscard]] QSize sizeHint() const override { return {400, 40}; }

Q_SIGNALS:
    /// Places are shares of the canvas's width.
    void hovered(std::optional<double> place);
    void dragged(double from, double to, Qt::KeyboardModifiers modifiers, bool finished);
    void clicked(double place);
    void zoomAsked(double factor, double place);
    void resetAsked();

protected:
    /// A line across the plot that the mouse can move.
    struct Handle {
        QwtAxisId axis; ///< the one that its value lies on
        double value;
        std::function<void(double)> moveTo;
        bool waitsForRelease = false; ///< as a move costs much
        std::function<void()> onClick;
    };

    using LabelOf = std::function<QString(double value, const QwtScaleDiv& scale)>;

    [[nodiscard]] virtual std::vector<Handle> handles() { return {}; }
    virtual void paintData(const Canvas& canvas) const = 0;
    [[nodiscard]] virtual QString describe(double x) const = 0;
    [[nodiscard]] Ink ink() const { return m_ink; }
    void setAxisLabels(QwtAxisId axis, LabelOf labelOf, double leastWidth = 0.0);
    void setRange(const SteadyRange& range) { setFixedRange(range.low(), range.high(), range.step()); }
    void setFixedRange(double low, double high, double step);
    /// With room above it, so that the heading hides no peak.
    void setRangeUnderHeading(const SteadyRange& range);

    bool eventFilter(QObject* watched, QEvent* event) override;
    void changeEvent(QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    class Content;
    class Labels;
    struct Range {
        double low;
        double high;
        double step;
        bool isUnderHeading = false;
    };

    void fitScaleToHeight();
    void paintText(const Canvas& canvas) const;
    void applyTheme();
    void onMouse(const QMouseEvent& event);
    [[nodiscard]] std::optional<Handle> handleAt(QPointF pixel);
    /// Returns whether a handle has taken the event.
    bool moveHandle(const QMouseEvent& event);

    QwtPlotGrid* m_grid;
    std::optional<Range> m_wantedRange;
    QString m_heading;
    Ink m_ink = Ink::Text;
    QString m_notice;
    std::optional<double> m_cursor;
    std::optional<double> m_dragStart;
    bool m_hasMoved = false;
    std::optional<Handle> m_held;
    QPointF m_heldAt;
};

} // namespace ecgait
