#include "app/window/review_feed.h"

#include "widgets/controls/labels.h"

namespace ecgait {

ReviewFeed::ReviewFeed(OpenedFile file, const AnalysisSettings& settings, WorkerPool& pool)
    : m_file(std::move(file)), m_settings(settings), m_pool(&pool) {
    connect(&m_counting, &LatestJob::progressed, this, &Feed::progressed);
    for (const LatestJob* job : {&m_tracking, &m_counting, &m_decomposing}) {
        connect(job, &LatestJob::failed, this, [this](const QString& cause) {
            show(m_review.results);
            Q_EMIT failed(m_file.name() + ": " + cause);
        });
    }
    // A job of its own, so that a new selection does not start a long recording's track over.
    m_tracking.start(
        [counts = m_file.counts](const Progress&, const std::stop_token& stop) { return &counts->get(stop); },
        [this](const RecordingCounts*) { count(); });
    count();
}

QString ReviewFeed::status() const {
    const QString counted =
        m_selection
            ? tr("counts are for %1 to %2").arg(clockText(m_selection->start, 1), clockText(m_selection->end, 1))
            : tr("counts are for all %1; Shift and drag selects a range").arg(clockText(scene().extent.end));
    return tr("%1  ·  %2  ·  %3").arg(m_file.name(), describeRates(scene()), counted);
}

void ReviewFeed::setSettings(const AnalysisSettings& settings) {
    m_settings = settings;
    count();
}

void ReviewFeed::select(std::optional<TimeSpan> selection) {
    if (std::exchange(m_selection, selection) != selection) {
        count();
    }
}

void ReviewFeed::count() {
    const TimeSpan span = m_selection.value_or(TimeSpan{Seconds{}, m_file.recording->duration()});
    m_decomposing.cancel();
    Q_EMIT progressed(0);
    m_review = {};
    m_window.reset();
    if (m_tracking.isRunning()) {
        show({});
        return;
    }
    m_counting.start(
        [recording = m_file.recording, counts = m_file.counts, span](const Progress&, const std::stop_token& stop) {
            return reviewQuickly(*recording, counts->get(stop), span, stop);
        },
        [this, span](Review found) {
            m_review = std::move(found);
            lookAt(m_lookingAt);
            countImfs(span);
        });
    show({});
}

void ReviewFeed::countImfs(TimeSpan span) {
    m_counting.start(
        [recording = m_file.recording, span, settings = m_settings, pool = m_pool](const Progress& progress,
                                                                                   const std::stop_token& stop) {
            return countByImfs(recording->ecg, span, settings, *pool, progress, stop);
        },
        [this](ImfCounts counts) {
            addImfCounts(m_review.results, std::move(counts));
            show(m_review.results);
        });
    show(m_review.results);
}

void ReviewFeed::lookAt(Seconds time) {
    m_lookingAt = time;
    const std::optional<TimeSpan> window = m_review.windowNear(time);
    if (!window || std::exchange(m_window, window) == window) {
        return;
    }
    m_decomposing.start(
        [recording = m_file.recording, span = *window, settings = m_settings,
         pool = m_pool](const Progress&, const std::stop_token& stop) {
            return std::make_shared<const ImfWindow>(analyseImfWindow(recording->ecg, span, settings, *pool, stop));
        },
        [this](std::shared_ptr<const ImfWindow> found) {
            m_review.results.window = std::move(found);
            show(m_review.results);
        });
}

void ReviewFeed::show(Results results) {
    const bool isCounting = m_tracking.isRunning() || m_counting.isRunning();
    if (!isCounting) {
        Q_EMIT progressed(-1);
    }
    Scene scene = m_file.scene();
    scene.results = std::make_shared<Results>(std::move(results));
    scene.busy = isCounting || m_decomposing.isRunning();
    publish(std::move(scene));
}

} // namespace ecgait
