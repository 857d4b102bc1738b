#include "widgets/views/activity_view.h"

#include "widgets/controls/boxes.h"

#include <QPainter>
#include <QTabBar>

namespace ecgait {
namespace {

/// A legend's sample. It asks for its colour as it paints, to follow the theme.
class Swatch : public QWidget {
public:
    Swatch(std::function<QColor()> colour, int height) : m_colour(std::move(colour)) { setFixedSize(14, height); }

private:
    void paintEvent(QPaintEvent* /*event*/) override { QPainter(this).fillRect(rect(), m_colour()); }

    std::function<QColor()> m_colour;
};

QLabel* addEntry(QHBoxLayout& row, Swatch* swatch, const QString& text = {}) {
    QLabel* label = plainLabel(text);
    label->setContentsMargins(0, 0, 14, 0);
    row.addWidget(swatch);
    row.addWidget(label);
    return label;
}

QString totalText(const QString& name, Seconds time) {
    const auto minutes = std::lround(time.count() / 60.0);
    if (minutes >= 60) {
        return ActivityView::tr("%1 %2 h %3 min").arg(name).arg(minutes / 60).arg(minutes % 60);
    }
    return ActivityView::tr("%1 %2 min").arg(name).arg(time.count() / 60.0, 0, 'f', 1);
}

QString noteOf(const Scene& scene) {
    const SceneDetails& details = detailsOf(scene);
    if (!details.overview) {
        return !details.problem.isEmpty() ? details.problem
               : scene.isReview           ? ActivityView::tr("Going through the recording…")
                                          : ActivityView::tr("The overview is for recordings: open one to see it");
    }
    const Motion& motion = *details.motion;
    if (!motion.warnings.empty()) {
        return toSentence(motion.warnings.front());
    }
    if (!scene.hasAcceleration) {
        return ActivityView::tr("No accelerometer: walking and running come from the tracker.");
    }
    if (!motion.legs.left.thighInclination.empty() || !motion.legs.right.thighInclination.empty()) {
        return details.modelName.isEmpty()
                   ? ActivityView::tr("Postures by the thighs.")
                   : ActivityView::tr("Gait by the model %1, postures by the thighs.").arg(details.modelName);
    }
    return details.modelName.isEmpty() ? ActivityView::tr("A click above moves the frame; Shift and drag selects.")
                                       : ActivityView::tr("By the model %1.").arg(details.modelName);
}

} // namespace

ActivityView::ActivityView(TimeView& view)
    : m_chart(new OverviewChart(view)), m_rows(new PlotRows(view, [this](const Scene& scene) { fill(scene); })),
      m_ecg(m_rows->addPlot(new EcgPlot(view))),
      m_acceleration(m_rows->addPlot(new TracePlot(view, TracePlot::Style::Raw))) {
    m_acceleration->setHeading(tr("Accelerometer"), Ink::Reference);
    m_note->setContentsMargins(0, 0, 4, 5);
    m_tabs->setObjectName("activityTabs");
    m_tabs->setDocumentMode(true);
    m_tabs->tabBar()->setDrawBase(false);
    m_tabs->setFocusPolicy(Qt::TabFocus);
    m_tabs->addTab(m_rows, tr("Signals in the frame"));
    m_tabs->addTab(m_transforms, tr("Transforms"));
    m_tabs->setAccessibleName(tr("Details"));
    m_tabs->setTabToolTip(0, tr("The ECG and the acceleration inside the chart's frame"));
    m_tabs->setTabToolTip(1, tr("The low-pass, cepstrum and time-frequency matrix of the selection, or of the frame"));
    m_tabs->setCornerWidget(m_note);
    connect(m_tabs, &QTabWidget::currentChanged, this, &ActivityView::viewportChanged);
    m_chart->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    m_tabs->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);

    m_totalsRow = makeTotals();
    verticalBox({m_totalsRow, {m_chart, 9}, {m_tabs, 11}}, this)->setContentsMargins(0, 0, 0, 0);
}

QWidget* ActivityView::makeTotals() {
    auto* totals = new QWidget;
    auto* row = new QHBoxLayout(totals);
    row->setContentsMargins(0, 0, 0, 0);
    for (const Activity activity : allActivities) {
        m_totals[activity] = addEntry(*row, new Swatch([activity] { return colourOf(activity); }, 14));
        m_totals[activity]->setObjectName(toQt(nameOf(activity)) + "Total");
    }
    m_unlabelled = addEntry(*row, new Swatch([] { return colourOf(Ink::Grid); }, 14));
    m_unlabelled->setObjectName("unlabelledTotal");
    row->addStretch();
    addEntry(*row, new Swatch([] { return colourOf(Ink::Warning); }, 2), tr("Heart rate"));
    addEntry(*row, new Swatch([] { return colourOf(Ink::Ecg); }, 2), tr("Steps"));
    return totals;
}

void ActivityView::setOverview(const std::shared_ptr<const Overview>& overview, const QString& note) {
    m_chart->setOverview(overview, note);
    m_totalsRow->setVisible(overview != nullptr);
    m_note->setText(overview ? note : QString());
    if (overview) {
        for (const Activity activity : allActivities) {
            const QString name = toSentence(nameOf(activity)).chopped(1);
            const Seconds total = overview->totals[activity];
            m_totals[activity]->setText(total > Seconds{} ? totalText(name, total) : name + " –");
        }
        m_unlabelled->setText(totalText(tr("Unlabelled"), std::max(overview->unlabelled, Seconds{})));
    }
}

void ActivityView::setScene(const Scene& scene) {
    m_rows->setScene(scene);
    const SceneDetails& details = detailsOf(scene);
    if (const std::pair overview(details.overview, noteOf(scene)); std::exchange(m_overview, overview) != overview) {
        setOverview(overview.first, overview.second);
    }
    const QString why =
        !scene.isReview ? tr("Needs a recording") : (scene.hasAcceleration ? QString() : tr("No accelerometer"));
    if (const std::pair transformed(details.transforms, why);
        std::exchange(m_transformed, transformed) != transformed) {
        m_transforms->setTransforms(details.transforms, why);
    }
}

void ActivityView::fillIn(Viewport& viewport) const {
    viewport.showsOverview = true;
    viewport.showsTransforms = m_tabs->currentWidget() == m_transforms;
}

void ActivityView::fill(const Scene& scene) {
    m_ecg->setScene(scene);
    m_acceleration->setNotice(scene.hasAcceleration ? QString() : tr("No accelerometer"));
    m_acceleration->setTrace(scene.acceleration);
}

} // namespace ecgait
