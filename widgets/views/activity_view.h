#pragma once

#include "widgets/controls/labels.h"
#include "widgets/plots/ecg_plot.h"
#include "widgets/plots/overview_chart.h"
#include "widgets/plots/transform_plots.h"

#include <QTabWidget>

namespace ecgait {

/// The overview of a recording with its totals, above the signals at the chosen moment or their transforms.
class ActivityView : public QWidget {
    Q_OBJECT

public:
    explicit ActivityView(TimeView& view);

    void setScene(const Scene& scene) { m_rows->setScene(scene); }
    /// `note` says how the activities were told or, without an overview, why there is none.
    void setOverview(const std::shared_ptr<const Overview>& overview, const QString& note);
    [[nodiscard]] bool showsTransforms() const;
    [[nodiscard]] TransformPlots& transformPlots() const { return *m_transforms; }

Q_SIGNALS:
    void tabChanged();

private:
    [[nodiscard]] QWidget* makeTotals();
    void fill(const Scene& scene);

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
