#include "app/window/document_control.h"

#include "app/window/belt_picker.h"
#include "app/window/demo_treadmill.h"
#include "app/window/file_document.h"
#include "app/window/motion_tools.h"
#include "app/window/review/edit_commands.h"
#include "app/window/session/lab_control.h"
#include "app/window/session/session_control.h"
#include "core/session/lsl/lsl_source.h"
#include "widgets/controls/labels.h"
#include "widgets/controls/status_line.h"
#include "widgets/views/dashboard.h"

#include <QAction>

#include <QFileInfo>

namespace ecgait {

DocumentControl::DocumentControl(const Parts& parts) : m_parts(parts), m_opener(*parts.preferences, parts.window) {
    connect(&m_opener, &FileOpener::busy, this, [this](const QString& what) { m_parts.status->showMessage(what); });
    connect(parts.session, &SessionControl::changed, this, &DocumentControl::showStatus);
    connect(parts.session, &SessionControl::reviewAsked, this, [this](const QString& path) { openFile(path); });
    connect(parts.session, &SessionControl::speedAsked, parts.treadmill, &DemoTreadmill::showSpeed);
    connect(parts.dashboard, &Dashboard::thresholdsDragged, this, [this](const SelectionThresholds& thresholds) {
        // It holds for what is open. Only the Settings dialog saves.
        AnalysisSettings shown = m_document->contents().settings;
        shown.thresholds = thresholds;
        m_document->setSettings(shown);
        showSettings();
    });
    // Later, as a scene's arrival also changes what is shown.
    const auto passViewportOn = [this] { m_document->lookAt(m_parts.dashboard->viewport()); };
    connect(parts.dashboard, &Dashboard::shownChanged, this, passViewportOn, Qt::QueuedConnection);
    connect(&parts.dashboard->timeView(), &TimeView::changed, this, passViewportOn, Qt::QueuedConnection);
    close();
}

void DocumentControl::openSource(const SourceAddress& address, double speed, const ReadOptions& options) {
    if (!m_parts.session->mayLeave()) {
        return;
    }
    if (address.kind == SourceAddress::Kind::Demo) {
        auto belt = demoBelt(address, m_parts.treadmill->kmh());
        watch(demoSource(belt, speed), speed, belt);
    } else if (address.kind == SourceAddress::Kind::Lsl) {
        watch(lslSource(address.target, options), 1.0);
    } else {
        m_opener.open(pathText(address.target), options, [this, speed](const OpenedFile& file) {
            watch(replaySource(file.recording, tr("Replay of %1").arg(file.name()).toStdString(), speed), speed);
            m_parts.status->setWarnings(file.warnings);
        });
    }
}

void DocumentControl::watch(std::unique_ptr<Source> source, double speed, const std::shared_ptr<SimulatedBelt>& belt) {
    if (!m_parts.session->mayLeave()) {
        return;
    }
    m_opener.cancel();
    close(); // a belt takes one link at a time
    const QString name = toQt(source->info().name);
    auto opened = std::make_unique<LiveDocument>(LiveChain::Input{std::move(source), belt}, speed,
                                                 m_document->contents().settings, *m_parts.pool);
    connect(m_parts.dashboard, &Dashboard::pastAsked, opened.get(), &LiveDocument::lookBack);
    connect(opened.get(), &LiveDocument::lookedBack, this, [this](const Scene& past, Seconds moment) {
        m_parts.freeze->setEnabled(true);
        m_parts.freeze->setChecked(true);
        m_parts.dashboard->showPast(past, moment);
    });
    setDocument(std::move(opened), name, belt);
}

void DocumentControl::openFile(const QString& path, const ReadOptions& options) {
    if (m_parts.session->mayLeave()) {
        m_opener.open(path, options, std::bind_front(&DocumentControl::startReview, this));
    }
}

void DocumentControl::openFileWithOptions(const QString& path) {
    m_opener.ask(path, std::bind_front(&DocumentControl::startReview, this));
}

void DocumentControl::startReview(OpenedFile file) {
    if (!m_parts.session->mayLeave()) {
        return;
    }
    AnalysisSettings settings = m_parts.preferences->analysis(file.warnings);
    try {
        settings = withValues(settings, file.recording->settings);
    } catch (const Error& error) {
        file.warnings << tr("The session's own settings cannot be used: %1.").arg(toQt(error.what()));
    }
    m_parts.status->setWarnings(file.warnings);
    auto opened = std::make_unique<FileDocument>(file, settings, *m_parts.pool);
    const FileDocument* document = opened.get();
    setDocument(std::move(opened), file.name());
    TimeView& view = m_parts.dashboard->timeView();
    view.show({Seconds{}, imfWindowLength});
    connect(&view, &TimeView::selected, document, &FileDocument::select);
    showStatus();
}

void DocumentControl::setDocument(std::unique_ptr<Document> document, const QString& title,
                                  const std::shared_ptr<SimulatedBelt>& belt) {
    m_document = std::move(document);
    showSettings();
    m_parts.motion->setDocument(*m_document);
    connect(m_document.get(), &Document::sceneChanged, this, &DocumentControl::showScene);
    connect(m_document.get(), &Document::progressed, m_parts.status, &StatusLine::setProgress);
    connect(m_document.get(), &Document::failed, this,
            [this](const QString& cause) { showProblem(m_parts.window, tr("The analysis stopped"), cause); });
    connect(m_document.get(), &Document::sourceFailed, this, [this](const QString& cause) {
        const auto* live = qobject_cast<const LiveDocument*>(m_document.get());
        if (live != nullptr && !live->source().status().stalePairing.empty()) {
            m_parts.window->findChild<BeltPicker*>()->offerToPairAgain();
        } else {
            showProblem(m_parts.window, tr("The belt cannot be used"), cause);
        }
    });
    connect(m_parts.status, &StatusLine::stopAsked, m_document.get(), &Document::stopSource);
    m_parts.session->setDocument(qobject_cast<LiveDocument*>(m_document.get()));
    m_parts.lab->setDocument(qobject_cast<LiveDocument*>(m_document.get()));
    m_parts.edits->setDocument(qobject_cast<FileDocument*>(m_document.get()));
    m_parts.status->clearMessage();
    m_parts.status->setProgress(-1);
    m_parts.treadmill->setBelt(belt);
    m_parts.freeze->setChecked(false);
    Q_EMIT documentChanged(title);
    showScene();
    m_parts.dashboard->resetTimeViews();
}

void DocumentControl::showSettings() const {
    m_parts.status->setPublishedSettings(m_document->contents().settings == AnalysisSettings());
}

void DocumentControl::close() {
    QStringList problems;
    m_document = std::make_unique<Document>(Document::Contents{m_parts.preferences->analysis(problems), m_parts.pool});
    showSettings();
    m_parts.status->setWarnings(problems);
}

void DocumentControl::useSettings(const AnalysisSettings& settings) {
    m_parts.preferences->setAnalysis(settings);
    m_document->setSettings(settings);
    showSettings();
}

bool DocumentControl::isReviewing(const QString& path) const {
    return m_document->contents().analysis && QFileInfo(path) == QFileInfo(m_document->contents().path);
}

void DocumentControl::openTrial(const QString& path, TimeSpan span) {
    if (isReviewing(path)) {
        m_parts.dashboard->timeView().select(std::nullopt);
        m_parts.edits->showTrial(span);
    } else if (m_parts.session->mayLeave()) {
        m_opener.open(path, {}, [this, path, span](OpenedFile file) {
            startReview(std::move(file));
            if (isReviewing(path)) {
                m_parts.edits->showTrial(span);
            }
        });
    }
}

void DocumentControl::reopen(const QString& path) {
    if (isReviewing(path)) {
        openFile(path);
    }
}

void DocumentControl::showScene() {
    m_parts.dashboard->timeView().setClock(m_document->clockAtZero());
    m_parts.dashboard->setScene(m_document->scene());
    m_parts.freeze->setEnabled(m_document->scene().running || m_parts.freeze->isChecked());
    showStatus();
}

void DocumentControl::showStatus() {
    if (const QString status = m_document->status(); !status.isEmpty()) {
        m_parts.status->setStatus(status + m_parts.session->status() +
                                      (m_parts.freeze->isChecked() ? tr("  ·  plots frozen") : QString()),
                                  m_document->scene().simulated);
        m_parts.status->setSourceStatus(m_document->sourceStatus());
        m_parts.status->setPublishing(m_parts.lab->isPublishing());
        Q_EMIT statusChanged();
    }
}

} // namespace ecgait
