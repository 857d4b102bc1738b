#include "app/window/session/session_control.h"

#include "app/common/refuges.h"
#include "app/window/dialogs.h"
#include "app/window/platform/chime.h"
#include "app/window/session/session_entries.h"
#include "core/files/output_file.h"
#include "core/sources/belts/status_text.h"
#include "widgets/controls/alert_bar.h"
#include "widgets/controls/icons.h"
#include "widgets/controls/labels.h"
#include "widgets/dialogs/details_dialog.h"
#include "widgets/plots/time_view.h"
#include "widgets/views/runner_panel.h"
#include "widgets/views/session_band.h"
#include "widgets/views/treadmill_display.h"

#include <QBoxLayout>
#include <QDir>
#include <QInputDialog>
#include <QMenu>
#include <QScreen>

namespace ecgait {

SessionControl::SessionControl(const Parts& parts, QMenu& menu, QBoxLayout& layout)
    : m_parts(parts), m_starter(*parts.window, *parts.preferences, *parts.pool),
      m_display(new TreadmillDisplay(parts.window)),
      m_diskAlert(new AlertBar("diskAlert", tr("&Go on in another place…"))), m_heartAlert(new AlertBar("heartAlert")) {
    addCommands(menu);
    m_runner = new RunnerPanel({m_commands.trial, m_commands.endStage, m_commands.values, m_commands.pause,
                                m_commands.redo, m_commands.display, m_commands.review});
    m_display->addActions({m_commands.marker, m_commands.namedMarker, m_commands.endStage, m_commands.values,
                           m_commands.trial, m_commands.pause, m_commands.skip, m_commands.redo, m_commands.display});
    connect(&m_starter, &SessionStarter::continuing, this, [this](const QString& file) {
        if (m_session && !isBusy() && QFileInfo(file) == QFileInfo(path())) {
            m_session.reset();
            m_state = {};
            m_parts.band->showParts(false, false);
            m_document->setSessionPath({}); // it may fail to go on, and then has no details to edit
        }
    });
    connect(&m_starter, &SessionStarter::started, this, &SessionControl::start);
    parts.band->setRunner(m_runner);
    layout.insertWidget(0, m_diskAlert);
    layout.insertWidget(0, m_heartAlert);
    connect(m_diskAlert, &AlertBar::remedyAsked, this, &SessionControl::askForNewPlace);
    connect(&m_ticks, &QTimer::timeout, this, &SessionControl::refresh);
    refreshCommands();
}

QAction* SessionControl::addCommand(QMenu& menu, const char* name, const QString& text, const QKeySequence& key,
                                    const QString& tip, const std::function<void()>& act) {
    QAction* action = described(menu.addAction(text, key, this, act), name,
                                QString("%1 (%2)").arg(tip, key.toString(QKeySequence::NativeText)));
    action->setAutoRepeat(false);
    connect(action, &QAction::triggered, this, &SessionControl::refresh);
    return action;
}

QWidget* SessionControl::front() const { return m_display->isVisible() ? m_display : m_parts.window; }

void SessionControl::addCommands(QMenu& menu) {
    const auto add = std::bind_front(&SessionControl::addCommand, this, std::ref(menu));
    m_commands.record = add("record", QString(), Qt::CTRL | Qt::Key_R, tr("Start or stop recording"), [this] {
        if (!m_session || m_state.hasEnded) {
            m_starter.askForPlan();
        } else if (m_state.runner.phase == Phase::Done) {
            stop();
        } else {
            askToConfirm(m_parts.window, tr("The protocol has not ended. What was recorded so far is kept."),
                         tr("Stop recording"), [this] { stop(); });
        }
    });
    m_commands.continueFile =
        add("continueSession", tr("&Continue a session…"), Qt::CTRL | Qt::Key_G,
            tr("Record into a session that was broken off"), [this] { m_starter.askForSessionToContinue(); });
    m_commands.display =
        add("display", tr("&Full screen"), Qt::Key_F11,
            tr("Show the speed, the time and the counts on the whole screen"), [this] { toggleDisplay(); });
    m_commands.marker =
        add("marker", tr("&Marker"), Qt::Key_M, tr("Mark this moment"), [this] { m_session->addMarker(); });
    m_commands.namedMarker =
        add("namedMarker", tr("Marker with a n&ame…"), Qt::SHIFT | Qt::Key_M, tr("Mark this moment, and then name it"),
            [this] { askForMarkersName(m_session, front()); });
    m_commands.trial = add("freeTrial", QString(), Qt::Key_T, tr("Start a trial, or stop it"),
                           [this] { m_session->steer([](ProtocolRunner& runner) { runner.toggleFreeTrial(); }); });
    menu.addSeparator();
    addStageCommands(menu);
}

void SessionControl::addStageCommands(QMenu& menu) {
    const auto add = std::bind_front(&SessionControl::addCommand, this, std::ref(menu));
    m_commands.endStage = add("endStage", tr("E&nd the stage"), Qt::Key_N, tr("End this trial now, and keep it"),
                              [this] { m_session->steer(&ProtocolRunner::endStage); });
    m_commands.values =
        add("values", QString(), Qt::Key_V, tr("Enter what the selected trial asks for, or else the latest"), [this] {
            const TrialTable& table = m_parts.band->table();
            askForValues(m_session, table.selectionModel()->hasSelection() ? table.chosenTrial() : std::nullopt,
                         front());
        });
    m_commands.pause =
        add("pause", QString(), Qt::Key_P, tr("Pause or go on; a trial that is cut short starts again"), [this] {
            m_session->steer(
                [](ProtocolRunner& runner) { runner.phase() == Phase::Waiting ? runner.resume() : runner.pause(); });
        });
    m_commands.skip = add("skip", tr("S&kip"), Qt::CTRL | Qt::Key_K, tr("Leave this stage out"),
                          [this] { m_session->steer(&ProtocolRunner::skip); });
    m_commands.redo =
        add("redo", tr("Re&do"), Qt::CTRL | Qt::Key_Y, tr("Do the selected trial again, or else the latest"), [this] {
            const TrialTable& table = m_parts.band->table();
            const std::optional<std::size_t> chosen =
                table.selectionModel()->hasSelection() ? table.chosenTrial() : std::nullopt;
            m_session->steer(
                [chosen](ProtocolRunner& runner) { runner.redo(chosen.value_or(runner.trials().size() - 1)); });
        });
    m_commands.count = add(
        "countByEye", tr("Count by &eye…"), Qt::Key_C, tr("Enter the steps of the selected trial, or else the latest"),
        [this] { askForCount(m_session, m_parts.band->table().chosenTrial().value_or(0), front()); });
    m_commands.review = add("review", tr("Re&view"), Qt::CTRL | Qt::SHIFT | Qt::Key_R, tr("Open the session"),
                            [this] { Q_EMIT reviewAsked(path()); });
    menu.addSeparator();
    add("heartWarning", tr("&Heart rate warning…"), Qt::CTRL | Qt::Key_H, tr("Warn above a heart rate"), [this] {
        auto* dialog = new QInputDialog(m_parts.window);
        dialog->setLabelText(tr("Warn above this many beats a minute (0 for never):"));
        dialog->setIntRange(0, 250);
        dialog->setIntValue(static_cast<int>(m_parts.preferences->session().heartLimit.value_or(0.0)));
        openDialog(dialog, [this](const QInputDialog& done) {
            SessionChoices choices = m_parts.preferences->session();
            choices.heartLimit = done.intValue() > 0 ? std::optional<double>(done.intValue()) : std::nullopt;
            m_parts.preferences->setSession(choices);
        });
    });
}

void SessionControl::setDocument(LiveDocument* document) {
    m_document = document;
    if (document != nullptr) {
        connect(document, &Document::detailsAsked, this, &SessionControl::editDetails);
    }
    m_starter.setDocument(document);
    m_display->close();
    m_session.reset();
    m_state = {};
    m_parts.band->showParts(false, false);
    m_parts.time->setEvents({}, {});
    m_ticks.start(std::chrono::milliseconds(100));
    refresh();
}

bool SessionControl::mayLeave() const {
    if (isBusy()) {
        showProblem(m_parts.window, tr("A session is being recorded"),
                    m_state.hasEnded ? tr("Part of the session is not on a disk yet.")
                                     : tr("Stop the recording first."));
    }
    return !isBusy();
}

QString SessionControl::path() const { return m_session ? pathText(m_state.recorder.path) : QString(); }

QString SessionControl::status() const {
    return isBusy() ? tr("  ·  ● recording %1").arg(clockText(m_state.elapsed)) +
                          (m_awake ? m_awake->shortcoming() : QString())
                    : QString();
}

void SessionControl::start(std::shared_ptr<LiveSession> session) {
    m_session = std::move(session);
    m_state = {};
    m_document->chain().recordTo(m_session);
    m_awake.emplace();
    refresh();
}

void SessionControl::toggleDisplay() {
    if (m_display->isVisible()) {
        m_display->close();
    } else {
        m_display->setGeometry(m_parts.window->screen()->geometry());
        m_display->showFullScreen();
    }
}

void SessionControl::refreshDisplay() {
    if (!m_display->isVisible() || !m_document) {
        return;
    }
    QStringList warnings{m_heartAlert->text(), m_diskAlert->text()};
    if (const std::string trouble = describeTrouble(m_document->sourceStatus()); !trouble.empty()) {
        warnings << toSentence(trouble);
    }
    // Until the next trial starts, there is time to do this one again.
    if (!m_state.results.empty() && m_state.runner.phase != Phase::Trial) {
        if (const std::string misfit = m_state.results.back().cadenceFlag(); !misfit.empty()) {
            warnings << tr("Last trial: %1.").arg(toQt(misfit));
        }
    }
    warnings.removeAll(QString());
    m_display->setContent(m_session ? instructionOf(m_state) : Instruction{tr("Watching"), tr("Not recording")},
                          m_document->scene(), warnings);
}

void SessionControl::stop() {
    if (m_document) {
        m_document->chain().recordTo(nullptr);
    }
    refresh();
    m_parts.preferences->setUnfinishedSession({});
}

std::optional<std::filesystem::path> SessionControl::saveBeforeExit() {
    if (!m_session || !m_document) {
        return std::nullopt;
    }
    m_document->chain().recordTo(nullptr);
    const std::filesystem::path own = m_session->state().recorder.path;
    Refuges refuges(own);
    RecorderState recorder;
    while (!(recorder = m_session->state().recorder).isAllSaved) {
        refuges.checkHope(recorder);
        refuges.shelter(*m_session, recorder);
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    if (recorder.path == own) {
        return std::nullopt;
    }
    m_parts.preferences->addRecentFile(pathText(recorder.path));
    m_parts.preferences->setUnfinishedSession(pathText(recorder.path));
    return recorder.path;
}

void SessionControl::editDetails() {
    Recording metadata = m_state.metadata;
    metadata.trials.resize(m_state.results.size());
    openDialog(new DetailsDialog(metadata, m_state.elapsed, true, m_parts.window),
               [session = m_session, markers = metadata.markers.size()](const DetailsDialog& done) {
                   session->correct(done.metadata(), markers);
               });
}

void SessionControl::askForNewPlace() {
    const QString proposal = pathText(unusedName(QDir::homePath().toStdString() / m_state.recorder.path.filename()));
    askWhereToSave(m_parts.window, tr("Go on in a new file"), proposal, {tr("Sessions (*.ecgait)")},
                   [session = m_session](const QString& path) { session->moveTo(unusedName(path.toStdString())); });
}

void SessionControl::refresh() {
    if (m_session && m_document) {
        SourceStatus source = m_document->chain().status();
        if (!m_heartAlert->text().isEmpty()) {
            source.warnings.push_back(tr("the heart rate is above the limit of %1")
                                          .arg(m_parts.preferences->session().heartLimit.value_or(0.0))
                                          .toStdString());
        }
        m_session->note(source, m_document->source().info());
        const SessionState before = std::exchange(m_state, m_session->state());
        m_document->setSessionPath(path());
        if (before.runner.changes != m_state.runner.changes && m_state.runner.count > 0) {
            chime();
            Q_EMIT speedAsked(m_state.runner.kmh());
        }
        if (before.recorder.note != m_state.recorder.note && !m_state.recorder.note.empty()) {
            showProblem(m_parts.window, tr("The recording"), toSentence(m_state.recorder.note));
        }
        if (before.refusal != m_state.refusal) {
            showProblem(m_parts.window, tr("Nothing is being recorded"), toSentence(m_state.refusal));
        }
        if (before.recorder.path != m_state.recorder.path) {
            m_parts.preferences->addRecentFile(path());
            m_parts.preferences->setUnfinishedSession(path());
        }
        // One that ends otherwise, as with a crash or a belt that has given up, is offered again.
        if (before.runner.phase != Phase::Done && m_state.runner.phase == Phase::Done && !m_state.hasEnded) {
            m_parts.preferences->setUnfinishedSession({});
        }
        m_runner->setState(m_state);
        m_parts.band->table().setResults(m_state.results);
        m_parts.band->showParts(true, m_state.runner.count > 0 || !m_state.metadata.trials.empty());
        Recording events = m_state.metadata;
        events.shiftBy(m_state.origin);
        m_parts.time->setEvents(events.markers, events.trials);
        const bool showsTrial = !m_state.hasEnded && !events.trials.empty() &&
                                (m_state.runner.phase != Phase::Done || m_state.runner.freeTrial);
        m_document->setTrial(showsTrial ? std::optional(events.trials.back()) : std::nullopt);
    }
    if (!isBusy()) {
        m_awake.reset();
    }
    refreshAlerts();
    refreshDisplay();
    refreshCommands();
    Q_EMIT changed();
}

void SessionControl::refreshAlerts() {
    const std::string& failure = m_state.recorder.failure;
    const bool diskAlertIsNew = m_diskAlert->setText(
        failure.empty()
            ? QString()
            : tr("%1. All after %2 waits in memory.").arg(toQt(failure), clockText(m_state.recorder.savedUntil)));
    const TrackedSecond* now =
        m_document && m_document->scene().running ? m_document->scene().results->latestSecond() : nullptr;
    const double bpm = now != nullptr ? now->heartBpm.value_or(0.0) : 0.0;
    // Once it is up, the warning stays until the rate is clearly lower.
    const double limit = m_parts.preferences->session().heartLimit.value_or(HUGE_VAL);
    const bool isHigh = bpm > limit - (m_heartAlert->isHidden() ? 0.0 : 3.0);
    if (m_heartAlert->setText(isHigh ? tr("The heart rate is %1; the limit is %2.").arg(bpm, 0, 'f', 0).arg(limit)
                                     : QString()) ||
        diskAlertIsNew) {
        chime();
    }
}

void SessionControl::refreshCommands() {
    const bool isRecording = m_session && !m_state.hasEnded;
    const Phase phase = m_state.runner.phase;
    const bool hasProtocol = isRecording && m_state.runner.count > 0;
    if (const QString text = isRecording ? tr("Stop &recording") : tr("&Record…"); text != m_commands.record->text()) {
        m_commands.record->setText(text);
        m_commands.record->setIcon(iconOf(isRecording ? "stop" : "record"));
    }
    m_commands.record->setEnabled(isRecording || (m_document && m_document->scene().running && !isBusy()));
    m_commands.continueFile->setEnabled(m_commands.record->isEnabled() && !isRecording);
    m_commands.display->setVisible(m_document && m_document->scene().running);
    m_commands.marker->setEnabled(isRecording);
    m_commands.namedMarker->setEnabled(isRecording);
    m_commands.endStage->setVisible(hasProtocol && phase != Phase::Done);
    m_commands.endStage->setEnabled(phase == Phase::Trial ||
                                    m_state.runner.stage.until.kind == StageEnd::Kind::Exhaustion);
    const QString awaited = awaitedValues(m_state);
    m_commands.values->setVisible(trialWithValues(m_state).has_value());
    m_commands.values->setText(awaited.isEmpty() ? tr("&Values…") : tr("&V: enter %1…").arg(awaited));
    m_commands.trial->setText(m_state.runner.freeTrial ? tr("Stop the &trial") : tr("Start a &trial"));
    m_commands.trial->setVisible(isRecording && phase == Phase::Done);
    m_commands.pause->setText(phase == Phase::Waiting ? tr("▶ &Go on") : tr("&Pause"));
    for (QAction* action : {m_commands.pause, m_commands.skip}) {
        action->setVisible(hasProtocol && phase != Phase::Done);
    }
    m_commands.redo->setVisible(hasProtocol);
    m_commands.redo->setEnabled(!m_state.metadata.trials.empty());
    m_commands.count->setVisible(m_session && (m_state.runner.count > 0 || !m_state.results.empty()));
    m_commands.count->setEnabled(!m_state.results.empty());
    m_commands.review->setVisible(m_session && !isBusy());
}

} // namespace ecgait
