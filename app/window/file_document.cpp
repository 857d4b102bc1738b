#include "app/window/file_document.h"

#include "core/counting/published/imf_counter.h"
#include "core/counting/span_counting.h"
#include "core/files/session/session_file.h"
#include "widgets/controls/labels.h"

namespace ecgait {

FileDocument::FileDocument(OpenedFile file, const AnalysisSettings& settings, WorkerPool& pool)
    : Document({settings, &pool, file.path, file.results}), m_file(std::move(file)) {
    connect(&m_counting, &LatestJob::progressed, this, &Document::progressed);
    for (const LatestJob* job : {&m_tracking, &m_counting, &m_decomposing}) {
        connect(job, &LatestJob::failed, this, [this](const QString& cause) {
            show();
            Q_EMIT failed(m_file.name() + ": " + cause);
        });
    }
    // A job of its own, so that a new selection does not start a long recording's count over.
    m_tracking.start(
        [results = m_file.results](const Progress&, const std::stop_token& stop) { return &results->counts(stop); },
        [this](const RecordingCounts*) { count(); });
    count();
    countTrials();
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
    Document::setSettings(settings);
    count();
    countTrials();
}

void FileDocument::select(std::optional<TimeSpan> selection) {
    if (std::exchange(m_contents.selection, selection) != selection) {
        count();
    }
}

void FileDocument::count() {
    const TimeSpan span = m_contents.selection.value_or(TimeSpan{Seconds{}, m_file.recording->duration()});
    m_decomposing.cancel();
    Q_EMIT progressed(0);
    m_results = {};
    m_windows.clear();
    m_window.reset();
    if (m_tracking.isRunning()) {
        show();
        return;
    }
    m_counting.start(
        [results = m_file.results, span](const Progress&, const std::stop_token& stop) {
            return std::pair(readSpan(results->counts(stop), span), imfWindowsOf(results->recording().ecg, span, stop));
        },
        [this, span](std::pair<Results, std::vector<TimeSpan>> found) {
            std::tie(m_results, m_windows) = std::move(found);
            lookAt(m_lookingAt);
            runSlowCounters(span);
        });
    show();
}

void FileDocument::runSlowCounters(TimeSpan span) {
    m_counting.start(
        [open = m_contents, span](const Progress& progress, const std::stop_token& stop) {
            return open.results->ofSpan(span, open.settings, *open.pool, progress, stop);
        },
        [this](Results found) {
            m_results.ecg = std::move(found.ecg);
            show();
        });
    show();
}

void FileDocument::countTrials() {
    m_trials.clear();
    for (const Trial& trial : m_file.recording->trials) {
        m_trials.push_back({trial, {}});
    }
    countNextTrial();
}

void FileDocument::countNextTrial() {
    Q_EMIT trialsChanged();
    const auto next = std::ranges::find_if(m_trials, [](const TrialResult& result) { return !result.counts; });
    if (next != m_trials.end()) {
        m_countingTrials.start(
            [open = m_contents, span = next->trial.span](const Progress&, const std::stop_token& stop) {
                return totalsOf(open.results->recording(), span,
                                open.results->ofSpan(span, open.settings, *open.pool, {}, stop));
            },
            [this, next](TrialCounts counts) {
                next->counts = std::move(counts);
                countNextTrial();
            });
    }
}

void FileDocument::lookAt(Seconds time) {
    m_lookingAt = time;
    const std::optional<TimeSpan> window = windowNear(m_windows, time);
    if (!window || std::exchange(m_window, window) == window) {
        return;
    }
    m_decomposing.start(
        [open = m_contents, span = *window](const Progress&, const std::stop_token& stop) {
            return std::make_shared<const ImfWindow>(
                analyseImfWindow(open.results->recording().ecg, span, open.settings, *open.pool, stop));
        },
        [this](std::shared_ptr<const ImfWindow> found) {
            m_results.window = std::move(found);
            show();
        });
}

void FileDocument::show() {
    const bool isCounting = m_tracking.isRunning() || m_counting.isRunning();
    if (!isCounting) {
        Q_EMIT progressed(-1);
    }
    Scene scene = m_file.scene();
    scene.results = std::make_shared<Results>(m_results);
    scene.busy = isCounting || m_decomposing.isRunning();
    publish(std::move(scene));
}

} // namespace ecgait
