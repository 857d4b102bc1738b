#pragma once

#include "core/motion/gait.h"
#include "widgets/controls/labels.h"
#include "widgets/plots/layered_plot.h"
#include "widgets/plots/scene_details.h"

#include <QComboBox>

namespace ecgait {

class TextTable;

/// Each step's peaks and troughs, on the trace and in a list, above the figures of each trial.
class GaitView : public QWidget {
    Q_OBJECT

public:
    explicit GaitView(TimeView& view);

    void setScene(const Scene& scene);
    void fillIn(Viewport& viewport) const { viewport.showsGait = true; }
    [[nodiscard]] ImpactThresholds thresholds() const;

Q_SIGNALS:
    void viewportChanged();

private:
    void fill(const Scene& scene);

    TimeView* m_view;
    std::shared_ptr<const std::vector<Gait>> m_figures;
    QComboBox* m_thresholds = new QComboBox;
    QLabel* m_energyNote = mutedLabel({}, "energyNote");
    PlotRows* m_rows;
    LayeredPlot* m_plot;
    TextTable* m_impactTable;
    TextTable* m_gaitTable;
};

} // namespace ecgait
