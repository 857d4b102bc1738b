#pragma once

#include "widgets/plots/scene.h"
#include "widgets/plots/time_plot.h"

#include <QWidget>

namespace ecgait {

/// Time plots above one another, with canvases of the wanted heights and one time axis below. It draws only while
/// it can be seen.
class PlotStack : public QWidget {
    Q_OBJECT

public:
    explicit PlotStack(TimeView& view);

    void setScene(const Scene& scene);
    /// For a change in something other than the scene or the view.
    void scheduleRedraw();
    /// The user's own choice, which holds beside what the scene has to show.
    void setWanted(const TimePlot* plot, bool isWanted);
    /// The plots' shares of the height, which a drag between two of them changes. A list of another length is ignored.
    [[nodiscard]] QStringList weights() const;
    void setWeights(const QStringList& weights);

Q_SIGNALS:
    void weightsDragged();

protected:
    /// Hands the scene's parts to the plots.
    virtual void fill(const Scene& scene) = 0;

    template <typename Kind> Kind* addPlot(Kind* plot, int weight = 1) {
        m_rows.push_back({plot, static_cast<double>(weight)});
        plot->setParent(this);
        plot->show();
        arrange();
        return plot;
    }
    void removeLastPlot();
    /// A plot that is not shown leaves its room to the others.
    void setShown(const TimePlot* plot, bool isShown);
    [[nodiscard]] TimeView& view() const { return *m_view; }

    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    struct Row {
        TimePlot* plot;
        double weight;
        bool isShown = true;
        bool isWanted = true;

        [[nodiscard]] bool isSeen() const { return isShown && isWanted; }
    };

    void arrange();

    TimeView* m_view;
    std::vector<Row> m_rows;
    Scene m_scene;
    bool m_redrawDue = false;
    std::optional<int> m_draggedFrom;
};

} // namespace ecgait
