#include "app/window/review/trial_review.h"

#include "app/window/dialogs.h"
#include "widgets/controls/labels.h"
#include "widgets/dialogs/details_dialog.h"
#include "widgets/views/session_band.h"

#include <QInputDialog>
#include <QScopedValueRollback>

namespace ecgait {
namespace {

constexpr Seconds shortestTrial{1.0};

/// The first such name that nothing has yet.
template <typename Item>
std::string numbered(const QString& pattern, const std::vector<Item>& items, std::string Item::*name) {
    for (std::size_t number = items.size() + 1;; ++number) {
        if (std::string text = pattern.arg(number).toStdString(); std::ranges::count(items, text, name) == 0) {
            return text;
        }
    }
}

} // namespace

TrialReview::TrialReview(AnnotationEditor& editor, SessionBand& band, TimeView& time)
    : QObject(&editor), m_editor(&editor), m_band(&band), m_time(&time) {
    const FileDocument& document = editor.document();
    band.table().setRowCount(0);
    showAnnotations();
    connect(&document, &FileDocument::annotationsChanged, this, &TrialReview::showAnnotations);
    connect(&document, &FileDocument::trialsCounted, this, [&band, &document](std::size_t first, std::size_t count) {
        band.table().setResultsFrom(first, std::span(document.trials()).subspan(first, count));
    });
    connect(&document, &Document::detailsAsked, this, &TrialReview::editDetails);
    connect(&band.table(), &TrialTable::trialChosen, this, [this](std::size_t index) {
        if (!m_isSelectingTrial) {
            showTrial(annotations().trials.at(index).span);
        }
    });
    connect(&time, &TimeView::selected, this, [this] {
        if (!m_isSelectingTrial) {
            m_band->table().clearSelection();
        }
    });
    connect(&time, &TimeView::gripMoved, this, &TrialReview::move);
    connect(&m_making, &LatestJob::failed, this, &TrialReview::told);
}

void TrialReview::showAnnotations() {
    const QScopedValueRollback selecting(m_isSelectingTrial, true);
    TrialTable& table = m_band->table();
    const std::vector<Trial>& trials = annotations().trials;
    const std::size_t chosen = table.selectionModel()->hasSelection() ? table.chosenTrial().value_or(0) : trials.size();
    table.setResults(m_editor->document().trials());
    m_band->showParts(false, !trials.empty());
    m_time->setEvents(annotations().markers, trials, annotations().rulings);
    const auto selected = std::ranges::find(trials, m_time->selection(), &Trial::span);
    if (chosen < trials.size() && trials[chosen].span == m_time->selection()) {
        table.selectRow(static_cast<int>(chosen));
    } else {
        selected == trials.end() ? table.clearSelection()
                                 : table.selectRow(static_cast<int>(selected - trials.begin()));
    }
}

void TrialReview::showTrial(TimeSpan span) {
    const QScopedValueRollback selecting(m_isSelectingTrial, true);
    m_time->show({span.start - 0.03 * span.length(), span.end + 0.03 * span.length()});
    m_time->select(span);
    const std::vector<Trial>& trials = annotations().trials;
    if (const auto its = std::ranges::find(trials, span, &Trial::span);
        its != trials.end() && !m_band->table().selectionModel()->hasSelection()) {
        m_band->table().selectRow(static_cast<int>(its - trials.begin()));
    }
}

Seconds TrialReview::moment() const {
    return std::min(m_time->timeAt(m_time->cursorPlace().value_or(0.5)), m_time->extent().end);
}

std::optional<std::size_t> TrialReview::currentTrial() const {
    if (m_band->table().selectionModel()->hasSelection()) {
        return m_band->table().chosenTrial();
    }
    const std::vector<Trial>& trials = annotations().trials;
    const auto around =
        std::ranges::find_if(trials, [time = moment()](const Trial& trial) { return trial.span.contains(time); });
    return around == trials.end() ? std::nullopt : std::optional(static_cast<std::size_t>(around - trials.begin()));
}

void TrialReview::askForText(const QString& label, const QString& text,
                             const std::function<void(const QString&)>& use) {
    auto* dialog = new QInputDialog(m_band->window());
    dialog->setLabelText(label);
    dialog->setTextValue(text);
    connect(this, &QObject::destroyed, dialog, &QDialog::reject);
    openDialog(dialog, [use](const QInputDialog& done) { use(done.textValue().trimmed()); });
}

void TrialReview::keepSelection() {
    const TimeSpan span = m_time->selection().value_or(TimeSpan());
    if (span.length() < shortestTrial || std::ranges::count(annotations().trials, span, &Trial::span) > 0) {
        Q_EMIT told(span.length() < shortestTrial ? tr("Select a second or more first: hold Shift and drag.")
                                                  : tr("The selection is a trial already."));
        return;
    }
    Trial trial = m_editor->document().analysis().trialOver(span);
    trial.name = numbered(tr("trial %1"), annotations().trials, &Trial::name);
    m_editor->edit(tr("keeping a trial"), [&](Annotations& work) { work.addTrial(trial); });
}

void TrialReview::rename() {
    if (const std::optional<std::size_t> index = currentTrial()) {
        askForText(tr("The trial's name:"), toQt(annotations().trials.at(*index).name),
                   [this, index](const QString& name) {
                       m_editor->edit(tr("renaming a trial"),
                                      [&](Annotations& work) { work.trials.at(*index).name = name.toStdString(); });
                   });
    }
}

void TrialReview::split() {
    if (const std::optional<std::size_t> index = currentTrial()) {
        const TimeSpan span = annotations().trials.at(*index).span;
        const bool isInside = TimeSpan{span.start + shortestTrial, span.end - shortestTrial}.contains(moment());
        const Seconds time = isInside ? moment() : span.start + span.length() / 2.0;
        m_editor->edit(tr("splitting a trial"), [&](Annotations& work) { work.splitTrial(*index, time); });
    }
}

void TrialReview::discard() {
    const std::optional<std::size_t> index = currentTrial();
    const auto set = [this, index](bool isDiscarded, const QString& reason) {
        const auto change = [&](Annotations& work) {
            work.trials.at(*index).isDiscarded = isDiscarded;
            work.trials.at(*index).discardReason = reason.toStdString();
        };
        m_editor->edit(isDiscarded ? tr("discarding a trial") : tr("taking a trial back"), change, reason);
    };
    if (index && annotations().trials.at(*index).isDiscarded) {
        set(false, {});
    } else if (index) {
        askForText(tr("Why is the trial discarded?"), m_editor->reason(), std::bind_front(set, true));
    }
}

void TrialReview::remove() {
    if (const std::optional<std::size_t> index = currentTrial()) {
        m_editor->edit(tr("removing a trial"), [&](Annotations& work) {
            work.trials.erase(work.trials.begin() + static_cast<std::ptrdiff_t>(*index));
        });
    }
}

/// Bouts and pairs of markers join the trials that there are. The last seconds take their place.
void TrialReview::make(TrialRule rule) {
    using Made = std::pair<std::vector<Trial>, std::vector<std::string>>;
    const auto find = [analysis = m_editor->document().analysis(), rule](const std::stop_token& stop) {
        Made made;
        made.first = madeTrials(analysis, std::array{rule}, made.second, stop);
        return made;
    };
    m_making.start(find, [this, rule, before = annotations().trials](const Made& made) {
        if (before != annotations().trials) {
            make(rule);
            return;
        }
        m_editor->edit(tr("making trials"), [&](Annotations& work) {
            work.trials = rule.kind == TrialRule::Kind::Last ? std::vector<Trial>() : work.trials;
            for (const Trial& trial : made.first) {
                if (std::ranges::count(work.trials, trial.span, &Trial::span) == 0 ||
                    rule.kind == TrialRule::Kind::Last) {
                    work.addTrial(trial);
                }
            }
        });
        if (!made.second.empty()) {
            showProblem(m_band->window(), tr("Making trials"), toSentences(made.second).mid(0, 10).join('\n'));
        }
    });
}

void TrialReview::addMarker() {
    const QString proposal = toQt(numbered(tr("Marker %1"), annotations().markers, &Marker::text));
    askForText(tr("The marker at %1:").arg(clockText(moment(), 2)), proposal,
               [this, time = moment()](const QString& text) {
                   m_editor->edit(tr("setting a marker"), [&](Annotations& work) {
                       work.addMarker({time, {}, text.toStdString()});
                   });
               });
}

void TrialReview::move(TimeView::Grip grip, Seconds to) {
    using Kind = TimeView::Grip::Kind;
    const TimeSpan whole = m_time->extent();
    to = std::clamp(to, whole.start, whole.end);
    if (grip.kind == Kind::Marker) {
        m_editor->edit(tr("moving a marker"), [&](Annotations& work) {
            work.markers.at(grip.index).time = to;
            std::ranges::stable_sort(work.markers, {}, &Marker::time);
        });
    } else if (grip.kind != Kind::Event) {
        const TimeSpan before = annotations().trials.at(grip.index).span;
        const TimeSpan after = whole.sharedWith(
            grip.kind == Kind::TrialStart ? TimeSpan{std::min(to, before.end - shortestTrial), before.end}
                                          : TimeSpan{before.start, std::max(to, before.start + shortestTrial)});
        if (m_time->selection() == before) {
            m_time->select(after);
        }
        if (annotations().trials.at(grip.index).countedSteps) {
            showProblem(
                m_band->window(), tr("The count by eye"),
                tr("The trial's count by eye was for other times, so it has been cleared. Undo brings it back."));
        }
        m_editor->edit(tr("moving a trial's edge"), [&](Annotations& work) {
            work.trials.at(grip.index).span = after;
            work.trials.at(grip.index).forgetCount();
        });
    }
}

void TrialReview::editDetails() {
    const Annotations& now = annotations();
    auto* dialog = new DetailsDialog({.markers = now.markers, .trials = now.trials, .subject = now.subject},
                                     m_time->extent().end, false, m_band->window());
    connect(this, &QObject::destroyed, dialog, &QDialog::reject);
    m_making.cancel(); // or the dialog would undo it
    openDialog(dialog, [this](const DetailsDialog& done) {
        m_editor->edit(tr("changing the details"), [&](Annotations& work) {
            work.subject = done.metadata().subject;
            work.trials = done.metadata().trials;
            work.markers = done.metadata().markers;
        });
    });
}

} // namespace ecgait
