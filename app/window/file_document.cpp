#include "app/window/file_document.h"

#include "core/counting/history/rechoosing.h"
#include "core/counting/span_counting.h"
#include "core/files/session/session_file.h"
#include "widgets/controls/labels.h"

namespace ecgait {

FileDocument::FileDocument(OpenedFile file, const AnalysisSettings& settings, WorkerPool& pool)
    : Document({settings, &pool, file.path, file.results}), m_file(std::move(file)) {
    for (Count* each : {&m_whole, &m_selected}) {
        connect(&each->job, &LatestJob::progressed, this, [this, each](int percent) {
            if (each == &shownCount()) {
                Q_EMIT progressed(percent);
            }
            preview(*each);
        });
    }
    for (const LatestJob* job : {&m_whole.job, &m_selected.job, &m_browsing}) {
        connect(job, &LatestJob::failed, this, [this](const QString& cause) {
            show();
            if (!std::exchange(m_hasFailed, true)) {
                Q_EMIT failed(m_file.name() + ": " + cause);
            }
        });
    }
    startOver();
}

QString FileDocument::status() const {
    const std::optional<TimeSpan>& selection = m_contents.selection;
    const QString counted =
        selection ? tr("counts are for %1 to %2").arg(clockText(selection->start, 1), clockText(selection->end, 1))
                  : tr("counts are for all %1; Shift and drag selects a range").arg(clockText(scene().extent.end));
    return tr("%1  ·  %2  ·  %3").arg(m_file.name(), describeRates(scene()), counted);
}

bool FileDocument::hasDetails() const { return m_file.recording->format == sessionFormatName; }

void FileDocument::setSettings(const AnalysisSettings& settings) {
    const bool needsDecomposing = apartFromThresholds(settings) != apartFromThresholds(m_contents.settings);
    Document::setSettings(settings);
    if (needsDecomposing) {
        startOver();
        return;
    }
    for (Count* each : {&m_whole, &m_selected}) {
        setResults(*each, *each->results);
    }
    countTrial(0);
    browse();
    show();
}

void FileDocument::startOver() {
    m_hasFailed = false;
    m_browsing.cancel();
    m_browser = std::make_shared<ImfBrowser>(std::shared_ptr<const Signal>(m_file.results, &m_file.results->ecg()),
                                             m_contents.settings, *m_contents.pool);
    m_sight = {};
    browse();
    count(m_whole, {Seconds{}, m_file.recording->duration()});
    if (m_contents.selection) {
        count(m_selected, *m_contents.selection);
    }
    m_trials.clear();
    for (const Trial& trial : m_file.recording->trials) {
        m_trials.push_back({trial, {}});
    }
    countTrial(0);
    show();
}

void FileDocument::select(std::optional<TimeSpan> selection) {
    if (std::exchange(m_contents.selection, selection) == selection) {
        return;
    }
    selection ? count(m_selected, *selection) : m_selected.job.cancel();
    m_sight.window.reset();
    browse();
    show();
}

/// The tracker and the reference come first, as the published method takes longer.
void FileDocument::count(Count& target, TimeSpan span) {
    const auto runSlowCounters = [this, &target, span] {
        target.job.start(
            [open = m_contents, span](const Progress& progress, const std::stop_token& stop) {
                return open.countsOf(span, progress, stop);
            },
            [this, &target](Results found) {
                setResults(target, std::move(found));
                show();
            });
    };
    Q_EMIT progressed(0);
    setResults(target, {});
    target.span = span;
    target.previewing.cancel();
    target.job.start(
        [results = m_file.results, span](const Progress& progress, const std::stop_token& stop) {
            return readSpan(results->counts(stop, progress), span);
        },
        [this, &target, runSlowCounters](Results found) {
            target.previewing.cancel();
            setResults(target, std::move(found));
            runSlowCounters();
            show();
        });
}

void FileDocument::preview(Count& target) {
    const std::shared_ptr<const RecordingCounts> soFar = m_file.results->countsSoFar();
    if (!soFar || soFar->tracking.end() <= target.span.start) {
        return;
    }
    // Time that is not counted yet must not pass for doubtful.
    const TimeSpan counted{target.span.start, std::min(target.span.end, soFar->tracking.end())};
    target.previewing.start([soFar, counted] { return readSpan(*soFar, counted); },
                            [this, &target](Results found) {
                                setResults(target, std::move(found));
                                show();
                            });
}

/// The thresholds may have moved while the count was made.
void FileDocument::setResults(Count& target, Results results) const {
    target.results = std::make_shared<Results>(withThresholds(std::move(results), m_contents.settings));
}

/// And then those after it.
void FileDocument::countTrial(std::size_t index) {
    Q_EMIT trialsChanged();
    if (index < m_trials.size()) {
        m_countingTrials.start(
            [open = m_contents, span = m_trials[index].trial.span](const std::stop_token& stop) {
                return totalsOf(open.results->recording(), span, open.countsOf(span, {}, stop));
            },
            [this, index](TrialCounts counts) {
                m_trials[index].counts = std::move(counts);
                countTrial(index + 1);
            });
    }
}

void FileDocument::lookAt(const Glance& glance) {
    if (std::exchange(m_glance, glance) != glance) {
        const bool wasBusy = scene().busy;
        browse();
        if (!wasBusy) {
            show();
        }
    }
}

/// A look that is under way is left to finish, or a steady pan would never let one end.
void FileDocument::browse() {
    m_isSightStale = m_browsing.isRunning();
    if (m_isSightStale) {
        return;
    }
    m_browsing.start(
        [browser = m_browser, glance = m_glance, open = m_contents](const std::stop_token& stop) {
            return browser->look(glance, open.selection, open.settings.thresholds, stop);
        },
        [this](ImfBrowser::Sight sight) {
            m_sight = std::move(sight);
            if (m_isSightStale || m_sight.windowsLeft > 0) {
                browse();
            }
            show();
        });
}

void FileDocument::show() {
    const Count& shown = shownCount();
    if (!shown.job.isRunning()) {
        Q_EMIT progressed(-1);
    }
    Scene next = m_file.scene();
    auto results = std::make_shared<Results>(*shown.results);
    results->window = m_sight.window;
    next.results = std::move(results);
    next.busy = shown.job.isRunning() || m_browsing.isRunning();
    next.settling = m_file.recording->settling;
    next.legs = {m_file.recording, &m_file.recording->legs};
    next.thresholds = m_contents.settings.thresholds;
    next.history = std::make_shared<GaitHistory>(GaitHistory{next.extent, m_whole.results, m_sight.stretches});
    next.outlines = m_sight.outlines;
    next.isReferenceFeet = m_file.results->reference() == StepReference::Feet;
    next.isReview = true;
    publish(std::move(next));
}

} // namespace ecgait
