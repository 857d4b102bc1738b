#pragma once

#include "widgets/plots/scatter_plot.h"
#include "widgets/plots/scene_details.h"

namespace ecgait {

class TextTable;

/// The intervals with their labels and the steps' place in them, over time and in sum, above each trial's figures.
class HeartView : public QWidget {
    Q_OBJECT

public:
    explicit HeartView(TimeView& view);

    void setScene(const Scene& scene);
    static void fillIn(Viewport& viewport) { viewport.showsHeart = true; }

private:
    void fill(const Scene& scene);
    void showSums(const Scene& scene);

    TimeView* m_view;
    std::shared_ptr<const HeartPicture> m_picture;
    PlotRows* m_rows;
    LayeredPlot* m_intervals;
    LayeredPlot* m_phases;
    ScatterPlot* m_poincare;
    ScatterPlot* m_histogram;
    ScatterPlot* m_byCadence;
    ScatterPlot* m_bySpeed;
    TextTable* m_table;
};

} // namespace ecgait
