#include "widgets/views/gait_view.h"

#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/text_table.h"

#include <QSplitter>
#include <QTabBar>
#include <QTabWidget>

namespace ecgait {
namespace {

QStringList gaitHeadings() {
    QStringList headings{GaitView::tr("Trial")};
    for (const GaitColumn& column : gaitColumns()) {
        headings << toQt(column.title) + '\n' + toQt(column.unit);
    }
    return headings;
}

QStringList impactHeadings() {
    QStringList headings{GaitView::tr("Step at"), GaitView::tr("Main peak"), GaitView::tr("Trough 1")};
    for (std::size_t number = 1; number <= Impact::mostLesser; ++number) {
        headings << GaitView::tr("Lesser peak %1").arg(number) << GaitView::tr("Trough %1").arg(number + 1);
    }
    return headings;
}

QString impactCell(const Impact& impact, std::size_t column) {
    if (column < 2) {
        return column == 0 ? clockText(impact.main.time, 3) : GaitView::tr("%1 g").arg(impact.main.value, 0, 'f', 2);
    }
    const std::optional<TracePoint> point = impact.afterMain().at(column - 2);
    return point ? GaitView::tr("+%1 ms   %2 g")
                       .arg(1000.0 * (point->time - impact.main.time).count(), 0, 'f', 0)
                       .arg(point->value, 0, 'f', 2)
                 : QString();
}

QString whyNoEnergy(const std::vector<Gait>& rows) {
    const auto anyHas = [&rows](std::optional<double> Gait::*figure) {
        return std::ranges::any_of(rows, [figure](const Gait& row) { return (row.*figure).has_value(); });
    };
    if (rows.empty() || anyHas(&Gait::energyKcal)) {
        return {};
    }
    return anyHas(&Gait::oxygenMlPerKgMin) ? GaitView::tr("Energy needs the subject's mass: see Details")
                                           : GaitView::tr("Energy needs trials with speeds, and the subject's mass");
}

/// As far as there is room: too many would hide the line.
std::vector<Symbols> symbolsOf(std::span<const Impact> impacts, int width) {
    Symbols main{{}, Symbols::Shape::Dot, Ink::Imf6, GaitView::tr("● main peak")};
    Symbols lesser{{}, Symbols::Shape::Ring, Ink::Imf7, GaitView::tr("○ lesser peak")};
    Symbols troughs{{}, Symbols::Shape::Wedge, Ink::Muted, GaitView::tr("▲ trough")};
    const auto pixelsPerStep = width / std::max<std::ptrdiff_t>(std::ssize(impacts), 1);
    for (const Impact& impact : pixelsPerStep >= 6 ? impacts : impacts.first(0)) {
        main.points.push_back(impact.main);
        if (pixelsPerStep >= 24) {
            lesser.points.insert(lesser.points.end(), impact.lesser.begin(), impact.lesser.end());
            troughs.points.insert(troughs.points.end(), impact.troughs.begin(), impact.troughs.end());
        }
    }
    return {main, lesser, troughs};
}

} // namespace

GaitView::GaitView(TimeView& view)
    : m_view(&view), m_rows(new PlotRows(view, [this](const Scene& scene) { fill(scene); })),
      m_plot(m_rows->addPlot(new LayeredPlot(view))), m_impactTable(new TextTable(impactHeadings())),
      m_gaitTable(new TextTable(gaitHeadings())) {
    m_plot->setObjectName("impacts");
    described(m_impactTable, "impactTable", tr("Each step's main peak, and the time and height of what follows it"),
              tr("Steps in view"));
    described(m_gaitTable, "gaitTable", tr("Click a row to see its start"), tr("Gait figures"));
    described(m_thresholds, "impactThresholds",
              tr("How strongly the acceleration is denoised before its peaks are looked for"),
              tr("Wavelet thresholds"));
    m_thresholds->addItems({tr("Thresholds from the signal"), tr("Published thresholds")});
    m_thresholds->setFocusPolicy(Qt::TabFocus);
    connect(m_thresholds, &QComboBox::currentIndexChanged, this, &GaitView::viewportChanged);
    const auto showTrial = [this](const QModelIndex& cell) {
        const Seconds start = m_figures->at(static_cast<std::size_t>(cell.row())).span.start;
        m_view->show({start, start + m_view->span().length()});
    };
    connect(m_gaitTable, &QTableView::clicked, this, showTrial);
    connect(m_gaitTable, &QTableView::activated, this, showTrial);
    auto* corner = new QWidget;
    horizontalBox({m_energyNote, m_thresholds}, corner)->setContentsMargins(0, 0, 0, 0);

    auto* tables = new QTabWidget;
    tables->setDocumentMode(true);
    tables->tabBar()->setDrawBase(false);
    tables->setFocusPolicy(Qt::TabFocus);
    tables->addTab(m_gaitTable, tr("Gait figures"));
    tables->addTab(m_impactTable, tr("Steps in view"));
    tables->setAccessibleName(tr("Tables"));
    tables->setTabToolTip(0, tr("The figures of each trial, the selection and the whole recording"));
    tables->setTabToolTip(1, tr("The peaks and troughs of each step in the plot"));
    tables->setCornerWidget(corner);
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->setChildrenCollapsible(false);
    splitter->addWidget(m_rows);
    splitter->addWidget(tables);
    splitter->setSizes({5600, 4400});
    verticalBox({splitter}, this)->setContentsMargins(0, 0, 0, 0);
}

ImpactThresholds GaitView::thresholds() const {
    return m_thresholds->currentIndex() == 0 ? ImpactThresholds::Estimated : ImpactThresholds::Published;
}

void GaitView::setScene(const Scene& scene) {
    m_rows->setScene(scene);
    if (std::exchange(m_figures, detailsOf(scene).gait) == detailsOf(scene).gait) {
        return;
    }
    m_energyNote->setText(m_figures ? whyNoEnergy(*m_figures) : QString());
    m_gaitTable->setRows(m_figures ? m_figures->size() : 0, [rows = m_figures](std::size_t row, std::size_t column) {
        const std::vector<Gait>& figures = *rows;
        if (column == 0) {
            return toQt(figures[row].name);
        }
        const GaitColumn& kind = gaitColumns()[column - 1];
        if (const std::optional<double> pace = figures[row].paceMinPerKm; pace && kind.value == &Gait::paceMinPerKm) {
            return clockText(Seconds(std::round(60.0 * *pace)));
        }
        return figureText(figures[row].*kind.value, kind.decimals);
    });
}

void GaitView::fill(const Scene& scene) {
    const std::shared_ptr<const Motion>& motion = detailsOf(scene).motion;
    const auto impacts = motion ? impactsWithin(motion->impacts, m_view->span()) : std::span<const Impact>();
    const QString heading = scene.simulated ? tr("Impacts, simulated") : tr("Impacts");
    m_plot->setHeading(motion || !detailsOf(scene).problem.isEmpty() ? heading
                                                                     : tr("%1: finding the steps…").arg(heading),
                       Ink::Reference);
    m_plot->setContent(tr("g"), {{scene.acceleration, Ink::Reference}}, symbolsOf(impacts, m_plot->width()));
    m_plot->setNotice(scene.hasAcceleration ? QString() : tr("No accelerometer"));
    m_impactTable->setRows(impacts.size(), [impacts, owner = motion](std::size_t row, std::size_t column) {
        return impactCell(impacts[row], column);
    });
}

} // namespace ecgait
