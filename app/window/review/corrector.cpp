#include "app/window/review/corrector.h"

#include "core/files/step_file.h"
#include "core/signal/statistics.h"
#include "core/study/review_points.h"
#include "widgets/controls/labels.h"

#include <QFileDialog>

namespace ecgait {
namespace {

/// The sample within reach that stands out most, upwards or downwards.
Seconds peakNear(const Signal& ecg, Seconds time, Seconds reach) {
    constexpr Seconds around{0.15};
    const Signal part = partOf(ecg, {time - around, time + around});
    if (part.size() != 1) {
        return time;
    }
    const SampleBlock& block = part.front();
    const float usual = median(block.values);
    const auto near = std::span(block.values).first(block.indexAt(time + reach)).subspan(block.indexAt(time - reach));
    const auto peak = std::ranges::max_element(near, {}, [usual](float value) { return std::abs(value - usual); });
    return near.empty() ? time : block.timeOf(static_cast<double>(&*peak - block.values.data()));
}

void setReference(Annotations& work, std::optional<StepReference> reference, std::optional<std::size_t> trial) {
    (trial && *trial < work.trials.size() ? work.trials[*trial].reference : work.reference) = reference;
}

} // namespace

Corrector::Corrector(AnnotationEditor& editor, TimeView& time, QWidget& window)
    : QObject(&editor), m_editor(&editor), m_time(&time), m_window(&window) {
    constexpr Seconds clickReach{0.06};
    constexpr Seconds dragReach{0.02};
    using Grip = TimeView::Grip;
    time.setEditedEvents({});
    connect(&editor.document(), &Document::sceneChanged, this, &Corrector::showEvents);
    connect(&time, &TimeView::clicked, this,
            [=, this](Seconds at) { editEvent(tr("adding a %1"), {}, at, clickReach); });
    connect(&time, &TimeView::gripClicked, this,
            [this](Grip grip) { editEvent(tr("deleting a %1"), grip.time, {}, {}); });
    connect(&time, &TimeView::gripMoved, this,
            [=, this](Grip grip, Seconds to) { editEvent(tr("moving a %1"), grip.time, to, dragReach); });
    connect(&m_reading, &LatestJob::failed, this,
            [this](const QString& cause) { showProblem(m_window, tr("The file of steps cannot be used"), cause); });
}

void Corrector::rule(std::optional<Ruling::Kind> kind) {
    if (const std::optional<TimeSpan> span = m_time->selection()) {
        m_editor->edit(tr("correcting a stretch"),
                       [&](Annotations& work) { work.rule(*span, kind, m_editor->reason().toStdString()); });
    }
}

void Corrector::setMode(Mode mode) {
    constexpr Seconds longest{20.0};
    m_mode = mode;
    showEvents();
    if (mode != Mode::Off) {
        m_time->zoom(std::min(1.0, longest / m_time->span().length()));
        Q_EMIT told(tr("A click adds one, a click on a line deletes it, and dragging a line moves it."));
    }
}

const Results& Corrector::resultsOfSteps() const {
    const Scene& scene = m_editor->document().scene();
    return scene.reference == results().referenceSource ? results() : *scene.results;
}

void Corrector::showEvents() {
    const Results& steps = resultsOfSteps();
    const StepCount& reference = steps.corrected ? steps.corrected->reference : steps.reference.history;
    m_time->setEditedEvents(
        m_mode == Mode::Off ? std::nullopt
                            : std::optional(m_mode == Mode::Beats ? results().asCorrected().beats : reference.times));
}

void Corrector::editEvent(const QString& title, std::optional<Seconds> from, std::optional<Seconds> to, Seconds reach) {
    constexpr Seconds longestView{60.0};
    if (m_mode == Mode::Off) {
        return;
    }
    const bool isBeat = m_mode == Mode::Beats;
    const Scene& scene = m_editor->document().scene();
    const StepCount& counted = isBeat ? results().ecg[defaultMethod].history : resultsOfSteps().reference.history;
    const std::vector<Ruling> rulings =
        m_editor->document().annotations().rulingsWithin({to.value_or(Seconds{}), to.value_or(Seconds{}) + reach});
    if (m_time->span().length() > longestView) {
        Q_EMIT told(tr("Zoom in to a minute or less first."));
    } else if (to &&
               (counted.within({*to, *to + reach}).counted.empty() ||
                (!rulings.empty() && rulings.front().kind <= (isBeat ? Ruling::Kind::LeftOut : Ruling::Kind::Rest)))) {
        Q_EMIT told(tr("Nothing is counted there."));
    } else {
        m_editor->edit(title.arg(isBeat ? tr("beat") : tr("step")), [&](Annotations& work) {
            EventEdits& edits = isBeat ? work.beats : work.steps[scene.reference];
            if (from) {
                edits.remove(*from);
            }
            if (to) {
                edits.add(isBeat ? peakNear(scene.ecg->segments(), *to, reach) : *to);
            }
            std::erase_if(work.steps, [](const auto& own) { return own.second.size() == 0; });
        });
    }
}

Seconds Corrector::place() const {
    const bool isAtStart = m_time->span().start <= m_time->extent().start;
    return m_time->span() == m_lastJump.first ? m_lastJump.second : m_time->timeAt(isAtStart ? 0.0 : 0.5);
}

void Corrector::goTo(TimeSpan found, Seconds length) {
    const Seconds middle = found.start + found.length() / 2.0;
    m_time->show({middle - length / 2.0, middle + length / 2.0});
    m_lastJump = {m_time->span(), middle};
}

void Corrector::goToDoubt(bool isForward) {
    const std::optional<TimeSpan> found =
        nextDoubtfulStretch(*results().tracking, m_editor->document().annotations().rulings, place(), isForward);
    if (found) {
        goTo(*found, std::max(1.5 * found->length(), TimeView::usualLength));
        m_time->select(found);
    }
    Q_EMIT told(found ? tr("The tracker is in doubt from %1 to %2.").arg(clockText(found->start), clockText(found->end))
                      : tr("There is no further doubtful stretch."));
}

void Corrector::goToOddInterval(bool isForward) {
    const std::optional<TimeSpan> found = nextOddInterval(results().asCorrected(), place(), isForward);
    if (found) {
        m_time->select(std::nullopt);
        goTo(*found, std::min(m_time->span().length(), Seconds(10.0)));
    }
    Q_EMIT told(found ? tr("An interval of %1 ms ends at %2.")
                            .arg(1000.0 * found->length().count(), 0, 'f', 0)
                            .arg(clockText(found->end, 2))
                      : tr("There is no further odd interval."));
}

void Corrector::chooseReference(std::optional<StepReference> reference, std::optional<std::size_t> trial) {
    const FileDocument& document = m_editor->document();
    if (reference != StepReference::File || (trial && !document.annotations().fileSteps.empty())) {
        m_editor->edit(tr("choosing the reference"), [&](Annotations& work) { setReference(work, reference, trial); });
        return;
    }
    auto* dialog = new QFileDialog(m_window, tr("Choose a file of step times"), QFileInfo(document.file().path).path());
    dialog->setFileMode(QFileDialog::ExistingFile);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QFileDialog::fileSelected, this, [this, trial](const QString& path) { useStepFile(path, trial); });
    dialog->open();
}

void Corrector::useStepFile(const QString& path, std::optional<std::size_t> trial) {
    const auto read = [file = QFile::encodeName(path).toStdString(), length = m_time->extent().end] {
        return readStepFile(file, length);
    };
    m_reading.start(read, [this, trial, name = fileNameText(path)](const std::vector<Seconds>& times) {
        m_editor->edit(tr("choosing the reference"), [&](Annotations& work) {
            if (std::exchange(work.fileSteps, times) != times) {
                work.steps.erase(StepReference::File); // those edits were of other times
            }
            work.stepFile = name.toStdString();
            setReference(work, StepReference::File, trial);
        });
    });
}

} // namespace ecgait
