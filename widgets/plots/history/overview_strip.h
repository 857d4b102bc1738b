#pragma once

#include "widgets/plots/scene.h"
#include "widgets/plots/time_view.h"

#include <QWidget>

namespace ecgait {

/// A whole recording in one line: its cadence, trials, markers, gaps and doubt, and the part that is in view.
/// A click or a drag moves the view.
class OverviewStrip : public QWidget {
    Q_OBJECT

public:
    /// What one pixel's width of the recording holds.
    struct Slice {
        double cadence = 0.0;
        bool hasGap = false;
        bool hasDoubt = false;
    };

    explicit OverviewStrip(TimeView& view);

    void setScene(const Scene& scene);
    [[nodiscard]] const std::vector<Slice>& slices() const { return m_slices; }
    [[nodiscard]] double pixelOf(Seconds time) const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }
    void mouseMoveEvent(QMouseEvent* event) override;
    void resizeEvent(QResizeEvent* /*event*/) override { cutIntoSlices(); }

private:
    void cutIntoSlices();
    void paintEvents(QPainter& painter) const;
    [[nodiscard]] Seconds timeAt(double pixel) const;
    [[nodiscard]] QRectF columnOf(TimeSpan span) const;

    TimeView* m_view;
    Scene m_scene;
    std::vector<Slice> m_slices;
};

} // namespace ecgait
