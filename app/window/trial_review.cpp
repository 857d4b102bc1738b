#include "app/window/trial_review.h"

#include "app/window/dialogs.h"
#include "core/files/session/session_file.h"
#include "widgets/controls/labels.h"
#include "widgets/dialogs/details_dialog.h"
#include "widgets/plots/time_view.h"
#include "widgets/views/session_band.h"

#include <QScopedValueRollback>

namespace ecgait {

TrialReview::TrialReview(OpenedFile file, SessionBand& band, TimeView& time, WorkerPool& pool)
    : m_file(std::move(file)), m_band(&band), m_pool(&pool) {
    const Recording& recording = *m_file.recording;
    band.table().setRowCount(0);
    band.showParts(false, !recording.trials.empty());
    time.setEvents(recording.markers, recording.trials);
    connect(&band.table(), &TrialTable::trialChosen, this, [this, &time](std::size_t index) {
        const TimeSpan span = m_results.at(index).trial.span;
        time.show({span.start - 0.03 * span.length(), span.end + 0.03 * span.length()});
        const QScopedValueRollback selecting(m_isSelectingTrial, true);
        time.select(span);
    });
    connect(&time, &TimeView::selected, this, [this] {
        if (!m_isSelectingTrial) {
            m_band->table().clearSelection();
        }
    });
    connect(&m_saving, &LatestJob::failed, this, [this](const QString& cause) {
        showProblem(m_band->window(), tr("The corrections were not saved"), cause);
    });
}

void TrialReview::count(const AnalysisSettings& settings) {
    m_results.clear();
    for (const Trial& trial : m_file.recording->trials) {
        m_results.push_back({trial, {}});
    }
    countNext(settings);
}

void TrialReview::countNext(const AnalysisSettings& settings) {
    m_band->table().setResults(m_results);
    const auto next = std::ranges::find_if(m_results, [](const TrialResult& result) { return !result.counts; });
    if (next != m_results.end()) {
        m_counting.start(
            [recording = m_file.recording, whole = m_file.counts, span = next->trial.span, settings,
             pool = m_pool](const LatestJob::Progress&, const std::stop_token& stop) {
                return countTrial(*recording, whole->get(stop), span, settings, *pool, stop);
            },
            [this, next, settings](TrialCounts counts) {
                next->counts = std::move(counts);
                countNext(settings);
            });
    }
}

void TrialReview::editDetails() {
    const Recording& recording = *m_file.recording;
    auto* dialog =
        new DetailsDialog({.markers = recording.markers, .trials = recording.trials, .subject = recording.subject},
                          recording.duration(), false, m_band->window());
    connect(this, &QObject::destroyed, dialog, &QDialog::reject);
    openDialog(dialog, [this](const DetailsDialog& done) {
        const auto save = [path = m_file.path, facts = done.facts()](const LatestJob::Progress&,
                                                                     const std::stop_token&) {
            correctSession(path.toStdString(), facts);
            return path;
        };
        m_saving.start(save, [this](const QString& path) { Q_EMIT corrected(path); });
    });
}

} // namespace ecgait
