#include "app/window/trial_review.h"

#include "app/window/dialogs.h"
#include "core/files/session/session_file.h"
#include "widgets/controls/labels.h"
#include "widgets/dialogs/details_dialog.h"
#include "widgets/plots/time_view.h"
#include "widgets/views/session_band.h"

#include <QScopedValueRollback>

namespace ecgait {

TrialReview::TrialReview(FileDocument& document, SessionBand& band, TimeView& time)
    : QObject(&document), m_file(document.contents()), m_band(&band) {
    const Recording& recording = m_file.results->recording();
    band.table().setRowCount(0);
    band.showParts(false, !recording.trials.empty());
    time.setEvents(recording.markers, recording.trials);
    const auto showTrials = [&band, &document] { band.table().setResults(document.trials()); };
    showTrials();
    connect(&document, &FileDocument::trialsChanged, this, showTrials);
    connect(&document, &Document::detailsAsked, this, &TrialReview::editDetails);
    connect(&band.table(), &TrialTable::trialChosen, this, [this, &time](std::size_t index) {
        const TimeSpan span = m_file.results->recording().trials.at(index).span;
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

void TrialReview::editDetails() {
    const Recording& recording = m_file.results->recording();
    auto* dialog =
        new DetailsDialog({.markers = recording.markers, .trials = recording.trials, .subject = recording.subject},
                          recording.duration(), false, m_band->window());
    connect(this, &QObject::destroyed, dialog, &QDialog::reject);
    openDialog(dialog, [this](const DetailsDialog& done) {
        const auto save = [path = m_file.path, metadata = done.metadata()] {
            correctSession(path.toStdString(), metadata);
            return path;
        };
        m_saving.start(save, [this](const QString& path) { Q_EMIT corrected(path); });
    });
}

} // namespace ecgait
