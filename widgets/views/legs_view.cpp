#include "widgets/views/legs_view.h"

#include "core/motion/legs/step_reference.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/text_table.h"

#include <QSplitter>

#include <algorithm>

namespace ecgait {
namespace {

Ink inkOfSide(Place place) { return place == Place::LeftFoot || place == Place::LeftThigh ? Ink::Imf6 : Ink::Imf7; }

/// On the last of the layers, as far as there is room.
void showFootfalls(LayeredPlot& plot, const QString& unit, std::vector<Layer> layers, std::span<const Footfall> steps) {
    Symbols toeOffs{{}, Symbols::Shape::Ring, Ink::Text, LegsView::tr("○ toe-off")};
    Symbols contacts{{}, Symbols::Shape::Dot, Ink::Text, LegsView::tr("● contact")};
    std::vector<TimeSpan> swings;
    for (const Footfall& step : 12 * std::ssize(steps) <= plot.width() ? steps : steps.first(0)) {
        swings.push_back({step.toeOff, step.contact});
        for (const auto& [symbols, time] : {std::pair(&toeOffs, step.toeOff), std::pair(&contacts, step.contact)}) {
            if (const auto value = layers.empty() ? std::nullopt : layers.back().trace->valueAt(time)) {
                symbols->points.push_back({time, *value});
            }
        }
    }
    plot.setShaded(std::move(swings));
    plot.setContent(unit, std::move(layers), {toeOffs, contacts});
}

QString phaseCell(const Phases& phases, std::size_t row, std::size_t column) {
    const PhaseMeasure& measure = phaseMeasures.at(row);
    const PhaseFigure& figure = phases.figures.at(row);
    if (column == 0) {
        return toQt(measure.title) + (measure.isTime ? ", s" : ", %");
    }
    const std::array values{figure.left.mean, figure.left.cvPercent, figure.right.mean, figure.right.cvPercent,
                            figure.symmetryPercent};
    const QString text = figureText(values.at(column - 1), column == 1 || column == 3 ? measure.decimals() : 1);
    return text == "-0.0" ? "0.0" : text;
}

} // namespace

LegsView::LegsView(TimeView& view)
    : m_view(&view), m_rows(new PlotRows(view, [this](const Scene&) { fill(); })), m_leftFoot(addRow("leftFoot")),
      m_leftPressure(addRow("leftPressure")), m_rightFoot(addRow("rightFoot")),
      m_rightPressure(addRow("rightPressure")), m_thighs(addRow("thighs")), m_inclinations(addRow("inclinations")),
      m_hips(addRow("hips")), m_table(new TextTable({QString(), tr("Left\nmean"), tr("Left\nCV %"), tr("Right\nmean"),
                                                     tr("Right\nCV %"), tr("Symmetry\nindex %")})) {
    for (LayeredPlot* plot : {m_leftPressure, m_rightPressure, m_thighs}) {
        plot->readOutEveryLayer(2);
    }
    for (LayeredPlot* plot : {m_inclinations, m_hips}) {
        plot->readOutEveryLayer(0);
        plot->alwaysShow({-5.0F, 30.0F}); // or the ripple of a walk would fill the plot
    }
    auto* splitter = new QSplitter(Qt::Horizontal);
    splitter->setChildrenCollapsible(false);
    splitter->addWidget(m_rows);
    splitter->addWidget(makeSidePanel());
    splitter->setSizes({6200, 3800});
    verticalBox({splitter}, this)->setContentsMargins(0, 0, 0, 0);
}

LayeredPlot* LegsView::addRow(const char* name) {
    LayeredPlot* plot = m_rows->addPlot(new LayeredPlot(*m_view));
    plot->setObjectName(name);
    return plot;
}

QWidget* LegsView::makeSidePanel() {
    described(m_table, "phasesTable",
              tr("CV is the standard deviation over the mean. The symmetry index is left less right, over "
                 "the mean of the two."),
              tr("Gait phases"));
    m_table->setMaximumHeight(8 * (fontMetrics().height() + 6));
    described(m_feetAsReference, "feetAsReference",
              tr("Judge the ECG's count against the foot contacts, in place of the chest's accelerometer"));
    m_feetAsReference->setFocusPolicy(Qt::TabFocus);
    connect(m_feetAsReference, &QCheckBox::clicked, this, [this](bool isFeet) {
        Q_EMIT referenceChosen(isFeet ? StepReference::Feet : StepReference::Accelerometer);
    });
    m_notes->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
    m_notes->setAlignment(Qt::AlignTop);
    m_notes->setForegroundRole(QPalette::PlaceholderText);
    auto* panel = new QWidget;
    verticalBox({m_caption, {m_table, 100}, m_feetAsReference, {m_notes, 1}}, panel)->setContentsMargins(6, 0, 0, 0);
    return panel;
}

void LegsView::setScene(const Scene& scene) {
    if (scene.details != m_scene.details) {
        m_tabled.reset();
    }
    m_scene = scene;
    m_feetAsReference->setVisible(scene.isReview && hasBothFeet(*scene.legs));
    m_feetAsReference->setChecked(scene.reference == StepReference::Feet);
    m_feetAsReference->setEnabled(scene.hasAcceleration); // or the feet are all there is
    m_rows->setScene(scene);
}

QString LegsView::headingOf(const QString& title) const {
    return m_scene.simulated ? tr("%1, simulated").arg(title) : title;
}

void LegsView::fill() {
    fillFoot(Place::LeftFoot, *m_leftFoot, *m_leftPressure);
    fillFoot(Place::RightFoot, *m_rightFoot, *m_rightPressure);
    fillThighs();
    fillTable();
}

void LegsView::fillFoot(Place place, LayeredPlot& acceleration, LayeredPlot& pressure) {
    const Footfalls* foot = nullptr;
    if (const Legs* legs = findings().legs.get()) {
        const std::optional<Footfalls>& found = (place == Place::LeftFoot ? legs->left : legs->right).foot;
        foot = found ? &*found : nullptr;
    }
    const TimeSpan span = m_view->span();
    const auto steps = foot ? foot->within({span.start, span.end + longestSwing}) : std::span<const Footfall>();
    std::vector<Layer> magnitude;
    if (traces().magnitudes.contains(place)) {
        magnitude.push_back({traces().magnitudes.at(place), inkOfSide(place)});
    }
    m_rows->setShown(&acceleration, !magnitude.empty());
    acceleration.setHeading(headingOf(toQt(titleOf(place))), inkOfSide(place));
    showFootfalls(acceleration, tr("g"), std::move(magnitude), steps);

    const std::vector<Layer> channels =
        traces().pressure.contains(place) ? traces().pressure.at(place) : std::vector<Layer>();
    m_rows->setShown(&pressure, !channels.empty());
    pressure.setHeading(tr("%1, pressure").arg(toQt(titleOf(place))), inkOfSide(place));
    showFootfalls(pressure, tr("load"), channels, steps);
}

void LegsView::fillThighs() {
    std::vector<Layer> magnitudes;
    for (const auto& [place, name] :
         {std::pair(Place::LeftThigh, tr("— left")), std::pair(Place::RightThigh, tr("— right"))}) {
        if (traces().magnitudes.contains(place)) {
            magnitudes.push_back({traces().magnitudes.at(place), inkOfSide(place), name});
        }
    }
    m_rows->setShown(m_thighs, !magnitudes.empty());
    m_rows->setShown(m_inclinations, !magnitudes.empty());
    m_rows->setShown(m_hips, !magnitudes.empty() && m_scene.hasAcceleration);
    m_thighs->setHeading(headingOf(tr("Thighs")), Ink::Text);
    m_thighs->setContent(tr("g"), std::move(magnitudes));
    m_inclinations->setHeading(tr("Inclination"), Ink::Text);
    m_inclinations->setContent(tr("deg"), findings().inclinations);
    m_hips->setHeading(tr("Hip flexion"), Ink::Text);
    m_hips->setContent(tr("deg"), findings().hips);
    for (LayeredPlot* plot : {m_inclinations, m_hips}) {
        plot->setNotice(findings().legs && plot->layers().empty() ? tr("Needs a few seconds of walking") : QString());
    }
}

void LegsView::fillTable() {
    const Legs* legs = findings().legs.get();
    const TimeSpan span = m_view->selection().value_or(TimeSpan{Seconds{}, Seconds::max()});
    if (std::exchange(m_tabled, span) == span) {
        return;
    }
    const Phases phases = legs ? legs->phasesWithin(span) : Phases();
    const bool hasFoot = m_scene.legs->contains(Place::LeftFoot) || m_scene.legs->contains(Place::RightFoot);
    const QString stretch = m_view->selection() ? tr("the selection")
                            : m_scene.running   ? tr("the last minute")
                                                : tr("the whole recording");
    m_caption->setText(!hasFoot ? tr("Gait phases need a sensor on a foot.")
                       : legs   ? tr("Gait phases of %1: %2 left and %3 right strides")
                                    .arg(stretch)
                                    .arg(phases.leftStrides)
                                    .arg(phases.rightStrides)
                              : tr("Gait phases: finding the contacts…"));
    m_table->setVisible(hasFoot);
    m_table->setRows(phaseMeasures.size(),
                     [phases](std::size_t row, std::size_t column) { return phaseCell(phases, row, column); });

    QStringList notes = legs ? toSentences(legs->warnings) : QStringList(detailsOf(m_scene).problem);
    if (legs && legs->left.strides.size() + legs->right.strides.size() > 0) {
        notes << tr("Each swing is shaded, from toe-off to initial contact.");
    }
    if (!findings().inclinations.empty()) {
        notes << tr("The angles are those of a posture. In gait they are the means over a stride, as an accelerometer "
                    "cannot follow the swing.");
    }
    m_notes->setText(notes.join("\n\n"));
}

} // namespace ecgait
