#include "app/window/session/session_starter.h"

#include "app/common/new_session.h"
#include "app/window/dialogs.h"
#include "widgets/controls/labels.h"

#include <QDeadlineTimer>
#include <QFileDialog>

namespace ecgait {
namespace {

/// The folder may not be there yet.
std::optional<std::uintmax_t> freeBytesIn(const QString& folder) {
    std::error_code failure;
    std::filesystem::path path = std::filesystem::absolute(folder.isEmpty() ? "." : folder.toStdString(), failure);
    while (!exists(path, failure) && path.has_relative_path()) {
        path = path.parent_path();
    }
    const std::uintmax_t bytes = space(path, failure).available;
    return failure || !QFileInfo(pathText(path)).isWritable() ? std::nullopt : std::optional(bytes);
}

/// A session that this window has just let go of closes its file on another thread.
void waitUntilReleased(const std::filesystem::path& path) {
    for (const QDeadlineTimer patience(std::chrono::seconds(5)); isBeingRecorded(path) && !patience.hasExpired();) {
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
}

} // namespace

SessionStarter::SessionStarter(QWidget& window, Preferences& preferences, WorkerPool& pool)
    : m_window(&window), m_preferences(&preferences), m_pool(&pool) {
    connect(&m_starting, &LatestJob::failed, this, [this](const QString& cause) {
        m_dialog ? m_dialog->showProblem(cause) : showProblem(m_window, tr("Nothing is being recorded"), cause);
    });
}

void SessionStarter::setDocument(LiveDocument* document) {
    m_document = document;
    m_starting.cancel();
    if (m_dialog) {
        m_dialog->reject();
    }
}

void SessionStarter::askForPlan() {
    m_dialog = new SessionDialog(m_preferences->lastSubject(), m_preferences->session(), m_window);
    connect(m_dialog, &SessionDialog::startAsked, this, &SessionStarter::startNew);
    connect(m_dialog, &QDialog::rejected, &m_starting, &LatestJob::cancel);
    if (const QString unfinished = m_preferences->unfinishedSession(); !unfinished.isEmpty()) {
        m_dialog->offerToContinue(fileNameText(unfinished));
        connect(m_dialog, &SessionDialog::continueAsked, this, [this, unfinished] { continueFile(unfinished); });
    }
    keepChecking(*m_dialog);
    openDialog(m_dialog.data(), [](const SessionDialog&) {});
}

void SessionStarter::keepChecking(SessionDialog& dialog) {
    auto* job = new LatestJob(&dialog);
    const auto check = [this, job, &dialog] {
        if (!m_document || job->isRunning()) {
            return;
        }
        job->start(
            [scene = m_document->scene(), status = m_document->sourceStatus(), folder = dialog.choices().folder] {
                return checkReadiness({scene.ecg->segments(), scene.acceleration->segments(), *scene.results,
                                       scene.extent.end, scene.hasAcceleration, status, freeBytesIn(folder)});
            },
            [&dialog](const std::vector<ReadinessFinding>& findings) { dialog.readiness().setFindings(findings); });
    };
    auto* timer = new QTimer(&dialog);
    connect(timer, &QTimer::timeout, this, check);
    timer->start(std::chrono::milliseconds(500));
    check();
}

void SessionStarter::askForSessionToContinue() {
    auto* dialog = new QFileDialog(m_window, tr("Choose the session to go on with"), m_preferences->session().folder,
                                   tr("Sessions (*.ecgait)"));
    dialog->setFileMode(QFileDialog::ExistingFile);
    openDialog(dialog, [this](const QFileDialog& done) { continueFile(done.selectedFiles().value(0)); });
}

void SessionStarter::startNew() {
    m_preferences->setSession(m_dialog->choices());
    m_preferences->setLastSubject(m_dialog->subject());
    start(newSession(m_dialog->path().toStdString(), m_dialog->subject()), m_dialog->choices());
}

void SessionStarter::continueFile(const QString& path) {
    SessionPlan plan = newSession(path.toStdString(), {});
    plan.continuesFile = true;
    Q_EMIT continuing(path);
    start(plan, {});
}

void SessionStarter::start(const SessionPlan& plan, const SessionChoices& choices) {
    if (!m_document || m_starting.isRunning()) {
        return;
    }
    const auto create = [partial = m_document->chain().completed(plan), choices, pool = m_pool] {
        SessionPlan full = partial;
        full.takesTrials = true;
        if (full.continuesFile) {
            waitUntilReleased(full.path);
        } else {
            full.useProtocol(choices.protocol.toStdString(), choices.tightness);
            QDir().mkpath(choices.folder);
        }
        return deletedThrough(runInBackground, std::make_unique<LiveSession>(full, *pool));
    };
    m_starting.start(create, [this](std::shared_ptr<LiveSession> session) {
        Q_EMIT started(std::move(session));
        if (m_dialog) {
            m_dialog->done(QDialog::Accepted);
        }
    });
}

} // namespace ecgait
