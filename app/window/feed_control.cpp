#include "app/window/feed_control.h"

#include "app/window/demo_treadmill.h"
#include "app/window/motion_tools.h"
#include "app/window/review_feed.h"
#include "app/window/session_control.h"
#include "app/window/trial_review.h"
#include "widgets/controls/labels.h"
#include "widgets/controls/status_line.h"
#include "widgets/views/dashboard.h"

#include <QAction>

namespace ecgait {

FeedControl::FeedControl(const Parts& parts) : m_parts(parts), m_opener(*parts.preferences, parts.window) {
    connect(&m_opener, &FileOpener::busy, this, [this](const QString& what) { m_parts.status->showMessage(what); });
    connect(parts.session, &SessionControl::changed, this, &FeedControl::showStatus);
    connect(parts.session, &SessionControl::reviewAsked, this, [this](const QString& path) { openFile(path); });
    connect(parts.session, &SessionControl::speedAsked, parts.treadmill, &DemoTreadmill::showSpeed);
    restoreUsersSettings();
}

FeedControl::~FeedControl() = default;

void FeedControl::openSource(const SourceAddress& address, double speed, const ReadOptions& options) {
    if (!m_parts.session->mayLeave()) {
        return;
    }
    if (address.kind == SourceAddress::Kind::Demo) {
        auto belt = std::make_shared<SimulatedBelt>(m_parts.treadmill->kmh());
        watch(demoSource(belt, speed), speed, belt);
    } else {
        m_opener.open(toQt(address.target), options, [this, speed](const OpenedFile& file) {
            watch(replaySource(file.recording, tr("Replay of %1").arg(file.name()).toStdString(), speed), speed);
            m_parts.status->setWarnings(file.warnings);
        });
    }
}

void FeedControl::watch(std::unique_ptr<Source> source, double speed, const std::shared_ptr<SimulatedBelt>& belt) {
    if (!m_parts.session->mayLeave()) {
        return;
    }
    m_opener.cancel();
    m_feed.reset(); // a belt takes one link at a time
    restoreUsersSettings();
    const QString name = toQt(source->info().name);
    setFeed(std::make_unique<LiveFeed>(std::move(source), speed, *m_parts.settings, *m_parts.pool), name, belt);
}

void FeedControl::openFile(const QString& path, const ReadOptions& options) {
    if (m_parts.session->mayLeave()) {
        m_opener.open(path, options, std::bind_front(&FeedControl::startReview, this));
    }
}

void FeedControl::openFileWithOptions(const QString& path) {
    m_opener.ask(path, std::bind_front(&FeedControl::startReview, this));
}

void FeedControl::startReview(OpenedFile file) {
    if (!m_parts.session->mayLeave()) {
        return;
    }
    AnalysisSettings settings = m_parts.preferences->analysis(file.warnings);
    try {
        settings = withValues(settings, file.recording->settings);
    } catch (const Error& error) {
        file.warnings << tr("The session's own settings cannot be used: %1.").arg(toQt(error.what()));
    }
    setSettings(settings);
    m_parts.status->setWarnings(file.warnings);
    auto feed = std::make_unique<ReviewFeed>(file, settings, *m_parts.pool);
    ReviewFeed* counts = feed.get();
    setFeed(std::move(feed), file.name());
    m_parts.motion->setRecording(file.recording, file.counts, file.path);
    TimeView& view = m_parts.dashboard->timeView();
    view.setSelectable(true);
    view.show({Seconds{}, imfWindowLength});
    connect(&view, &TimeView::selected, counts, &ReviewFeed::select);
    connect(&view, &TimeView::changed, counts, [counts, &view] { counts->lookAt(view.timeAt(0.5)); });
    m_review = std::make_unique<TrialReview>(std::move(file), *m_parts.band, view, *m_parts.pool);
    m_review->count(settings);
    connect(m_review.get(), &TrialReview::corrected, this, [this](const QString& path) { openFile(path); });
    showStatus();
}

void FeedControl::setFeed(std::unique_ptr<Feed> feed, const QString& title,
                          const std::shared_ptr<SimulatedBelt>& belt) {
    m_review.reset();
    m_feed = std::move(feed);
    m_parts.motion->setRecording();
    connect(m_feed.get(), &Feed::sceneChanged, this, &FeedControl::showScene);
    connect(m_feed.get(), &Feed::progressed, m_parts.status, &StatusLine::setProgress);
    connect(m_feed.get(), &Feed::failed, this,
            [this](const QString& cause) { showProblem(m_parts.window, tr("The analysis stopped"), cause); });
    connect(m_feed.get(), &Feed::sourceFailed, this,
            [this](const QString& cause) { showProblem(m_parts.window, tr("The belt cannot be used"), cause); });
    connect(m_parts.status, &StatusLine::stopAsked, m_feed.get(), &Feed::stopSource);
    m_parts.session->setFeed(qobject_cast<LiveFeed*>(m_feed.get()),
                             belt ? std::bind_front(&SimulatedBelt::setSpeed, belt) : std::function<void(double)>());
    m_parts.status->clearMessage();
    m_parts.status->setProgress(-1);
    m_parts.treadmill->setBelt(belt);
    m_parts.freeze->setChecked(false);
    Q_EMIT feedChanged(title);
    showScene();
    TimeView& view = m_parts.dashboard->timeView();
    view.setSelectable(false);
    view.select(std::nullopt);
    view.resetZoom();
}

void FeedControl::setSettings(const AnalysisSettings& settings) const {
    *m_parts.settings = settings;
    m_parts.status->setPublishedSettings(settings == AnalysisSettings());
}

void FeedControl::restoreUsersSettings() const {
    QStringList problems;
    setSettings(m_parts.preferences->analysis(problems));
    m_parts.status->setWarnings(problems);
}

void FeedControl::useSettings(const AnalysisSettings& settings) {
    setSettings(settings);
    m_parts.preferences->setAnalysis(settings);
    if (m_feed) {
        m_feed->setSettings(settings);
    }
    if (m_review) {
        m_review->count(settings);
    }
}

void FeedControl::showScene() {
    m_parts.dashboard->setScene(m_feed->scene());
    m_parts.freeze->setEnabled(m_feed->scene().running || m_parts.freeze->isChecked());
    showStatus();
}

void FeedControl::showStatus() {
    if (m_feed) {
        m_parts.status->setStatus(m_feed->status() + m_parts.session->status() +
                                      (m_parts.freeze->isChecked() ? tr("  ·  plots frozen") : QString()),
                                  m_feed->scene().simulated);
        m_parts.status->setSourceStatus(m_feed->sourceStatus());
        Q_EMIT statusChanged();
    }
}

} // namespace ecgait
