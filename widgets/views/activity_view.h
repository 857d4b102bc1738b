#pragma once

#include "widgets/controls/labels.h"
#include "widgets/plots/ecg_plot.h"
#include "widgets/plots/overview_chart.h"
#include "widgets/plots/scene_details.h"
#include "widgets/plots/transform_plots.h"

#include <QTabWidget>

namespace ecgait {

/// The overview of a recording with its totals, above the signals at the chosen moment or their transforms.
class ActivityView : public QWidget {
    Q_OBJECT

public:
    explicit ActivityView(TimeView& view);

    void setScene(const Scene& scene);
    void fillIn(Viewport& viewport) const;

Q_SIGNALS:
    void viewportChanged();

private:
    [[nodiscard]] QWidget* makeTotals();
    /// `note` says how the activities were told or, without an overview, why there is none.
    void setOverview(const std::shared_ptr<const Overview>& overview, const QString& note);
    void fill(const Scene& scene);

    // What is drawn already, as drawing it takes long.
    std::pair<std::shared_ptr<const Overview>, QString> m_overview;
    std::pair<std::shared_ptr<const Transforms>, QString> m_transformed;
    OverviewChart* m_chart;
    QWidget* m_totalsRow = nullptr;
    PerActivity<QLabel*> m_totals;
    QLabel* m_unlabelled = nullptr;
    QLabel* m_note = mutedLabel({}, "activityNote");
    QTabWidget* m_tabs = new QTabWidget;
    PlotRows* m_rows;
    EcgPlot* m_ecg;
    TracePlot* m_acceleration;
    TransformPlots* m_transforms = new TransformPlots;
};

} // namespace ecgait
