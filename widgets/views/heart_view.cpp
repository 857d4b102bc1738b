#include "widgets/views/heart_view.h"

#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/labels.h"
#include "widgets/controls/text_table.h"

#include <QGridLayout>
#include <QSplitter>

namespace ecgait {
namespace {

/// More would only cover each other.
constexpr std::size_t mostSymbols = 1500;

QStringList heartHeadings() {
    QStringList headings{HeartView::tr("Trial")};
    for (const HeartColumn& column : heartColumns()) {
        headings << toQt(column.title) + '\n' + toQt(column.unit);
    }
    return headings;
}

QString whyNoPhases(const Scene& scene) {
    return scene.hasReference() ? HeartView::tr("No sure steps between normal beats")
                                : HeartView::tr("This needs an accelerometer or sensors on the feet");
}

std::vector<Symbols> symbolsOf(const Heartbeats& beats, TimeSpan span) {
    std::vector<Symbols> symbols{{{}, Symbols::Shape::Dot, Ink::Ecg, HeartView::tr("● normal")},
                                 {{}, Symbols::Shape::Wedge, Ink::Warning, HeartView::tr("▲ at an ectopic beat")},
                                 {{}, Symbols::Shape::Ring, Ink::Muted, HeartView::tr("○ at an artefact")}};
    const std::span<const TimeSpan> intervals = beats.intervalsWithin(span);
    for (std::size_t i = 0; i < intervals.size(); i += 1 + intervals.size() / mostSymbols) {
        const BeatLabel label = std::max(beats.labelAt(intervals[i].start), beats.labelAt(intervals[i].end));
        symbols.at(static_cast<std::size_t>(label))
            .points.push_back({intervals[i].end, static_cast<float>(1000.0 * intervals[i].length().count())});
    }
    return symbols;
}

} // namespace

HeartView::HeartView(TimeView& view)
    : m_view(&view), m_rows(new PlotRows(view, [this](const Scene& scene) { fill(scene); })),
      m_intervals(m_rows->addPlot(new LayeredPlot(view), 3)), m_phases(m_rows->addPlot(new LayeredPlot(view), 2)),
      m_poincare(new ScatterPlot(tr("Poincaré plot"), tr("R-R (ms)"), tr("next (ms)"), ScatterPlot::Kind::Identity)),
      m_histogram(new ScatterPlot(tr("Steps in the beat"), tr("% of R-R"), tr("steps"), ScatterPlot::Kind::Bars)),
      m_byCadence(new ScatterPlot(tr("Heart by cadence"), tr("steps/min"), tr("bpm"), ScatterPlot::Kind::Dots)),
      m_bySpeed(new ScatterPlot(tr("Heart by speed"), tr("km/h"), tr("bpm"), ScatterPlot::Kind::Dots)),
      m_table(new TextTable(heartHeadings())) {
    m_intervals->setObjectName("labelledIntervals");
    m_intervals->setHeading(tr("R-R intervals"), Ink::Ecg);
    m_phases->setObjectName("stepPhases");
    m_phases->setHeading(tr("Where in the beat each step falls"), Ink::Reference);
    m_phases->alwaysShow({0.0F, 100.0F});
    m_poincare->setObjectName("poincare");
    described(m_table, "heartTable", tr("Point at an empty cell to see why it is empty"), tr("Heart figures"));
    auto* sums = new QGridLayout;
    for (int place = 0; ScatterPlot * plot : {m_poincare, m_byCadence, m_histogram, m_bySpeed}) {
        plot->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
        sums->addWidget(plot, place / 2, place % 2);
        ++place;
    }
    auto* plots = new QWidget;
    horizontalBox({{m_rows, 3}, {sums, 2}}, plots)->setContentsMargins(0, 0, 0, 0);
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->addWidget(plots);
    splitter->addWidget(m_table);
    splitter->setSizes({7600, 2400});
    verticalBox({splitter}, this)->setContentsMargins(0, 0, 0, 0);
}

void HeartView::setScene(const Scene& scene) {
    m_rows->setScene(scene);
    if (std::exchange(m_picture, detailsOf(scene).heart) != m_picture) {
        showSums(scene);
    }
}

void HeartView::showSums(const Scene& scene) {
    const auto picture = m_picture ? m_picture : std::make_shared<HeartPicture>();
    std::vector<QPointF> bars;
    if (const auto counts = picture->rows.empty() ? Heart().stepPhases : picture->rows.front().stepPhases;
        std::ranges::max(counts) > 0) {
        const double width = 100.0 / static_cast<double>(counts.size());
        for (const std::size_t count : counts) {
            bars.emplace_back(width * (static_cast<double>(bars.size()) + 0.5), count);
        }
    }
    m_poincare->setPoints(picture->poincare, tr("No normal beats"));
    m_histogram->setPoints(std::move(bars), tr("No timed steps"));
    m_byCadence->setPoints(picture->byCadence, tr("No gait with a clear heart"));
    m_bySpeed->setPoints(picture->bySpeed, scene.isReview ? tr("Give the trials a speed") : tr("After the recording"));
    const auto figureAt = [picture](std::size_t row, std::size_t column) {
        return picture->rows[row].*heartColumns()[column - 1].value;
    };
    m_table->setRows(
        picture->rows.size(),
        [=](std::size_t row, std::size_t column) {
            return column == 0 ? toQt(picture->rows[row].name)
                               : figureText(figureAt(row, column).value,
                                            std::min(heartColumns()[column - 1].decimals,
                                                     heartColumns()[column - 1].unit.empty() ? 2 : 1));
        },
        [=](std::size_t row, std::size_t column) {
            if (column == 0) {
                return QString();
            }
            const HeartValue figure = figureAt(row, column);
            return toSentence(std::string(figure.value ? heartColumns()[column - 1].meaning : figure.whyBlank));
        });
}

void HeartView::fill(const Scene& scene) {
    const auto picture = detailsOf(scene).heart ? detailsOf(scene).heart : std::make_shared<HeartPicture>();
    const QString waiting = detailsOf(scene).heart ? QString() : tr("Finding the beats…");
    std::vector<Symbols> intervals = symbolsOf(picture->motion->heart, m_view->span());
    const bool hasNone = std::ranges::all_of(intervals, [](const Symbols& each) { return each.points.empty(); });
    m_intervals->setNotice(!waiting.isEmpty() ? waiting : (hasNone ? tr("No clear beats here") : QString()));
    m_intervals->setContent(tr("ms"), {}, std::move(intervals));
    const std::span<const StepPhase> inView(
        std::ranges::lower_bound(picture->phases, m_view->span().start, {}, &StepPhase::time),
        std::ranges::lower_bound(picture->phases, m_view->span().end, {}, &StepPhase::time));
    Symbols phases{{}, Symbols::Shape::Dot, Ink::Reference, {}};
    for (std::size_t i = 0; i < inView.size(); i += 1 + inView.size() / mostSymbols) {
        phases.points.push_back({inView[i].time, static_cast<float>(100.0 * inView[i].share)});
    }
    m_phases->setNotice(inView.empty() && waiting.isEmpty() ? whyNoPhases(scene) : QString());
    m_phases->setContent(tr("% of R-R"), {}, {std::move(phases)});
}

} // namespace ecgait
