#pragma once

#include "app/window/session/session_starter.h"
#include "app/window/session/stay_awake.h"

class QBoxLayout;
class QMenu;

namespace ecgait {

class AlertBar;
class RunnerPanel;
class SessionBand;
class TimeView;
class TreadmillDisplay;

/// Records the live document: the commands, the runner, the full-screen display, the alerts and the rows of results.
class SessionControl : public QObject {
    Q_OBJECT

public:
    struct Parts {
        QWidget* window;
        Preferences* preferences;
        WorkerPool* pool;
        SessionBand* band;
        TimeView* time;
    };

    /// Adds its commands to the menu, and its alerts to the top of the layout.
    SessionControl(const Parts& parts, QMenu& menu, QBoxLayout& layout);

    /// Null while a file is under review.
    void setDocument(LiveDocument* document);
    /// From the start of a recording until all of it is on a disk.
    [[nodiscard]] bool isBusy() const { return m_session && !(m_state.hasEnded && m_state.recorder.isAllSaved); }
    [[nodiscard]] bool isFailing() const { return !m_state.recorder.failure.empty(); }
    /// Tells the user why, if the answer is no.
    [[nodiscard]] bool mayLeave() const;
    [[nodiscard]] QString status() const;
    void stop();
    /// Ends the session and waits for its last write. Returns where it was saved if its own disk fails, and throws
    /// `Error` if every disk does.
    std::optional<std::filesystem::path> saveBeforeExit();

Q_SIGNALS:
    void changed();
    void reviewAsked(const QString& path);
    void speedAsked(double kmh);

private:
    /// Of the latest session of this document; empty without one.
    [[nodiscard]] QString path() const;
    void editDetails();
    QAction* addCommand(QMenu& menu, const char* name, const QString& text, const QKeySequence& key, const QString& tip,
                        const std::function<void()>& act);
    void addCommands(QMenu& menu);
    void addStageCommands(QMenu& menu);
    /// The full screen, while it is in front.
    [[nodiscard]] QWidget* front() const;
    void start(std::shared_ptr<LiveSession> session);
    void toggleDisplay();
    void refreshDisplay();
    void askForNewPlace();
    void refresh();
    void refreshAlerts();
    void refreshCommands();

    Parts m_parts;
    QPointer<LiveDocument> m_document;
    std::shared_ptr<LiveSession> m_session;
    SessionState m_state;
    std::optional<StayAwake> m_awake;
    QTimer m_ticks;
    SessionStarter m_starter;
    TreadmillDisplay* m_display;
    RunnerPanel* m_runner = nullptr;
    AlertBar* m_diskAlert;
    AlertBar* m_heartAlert;
    struct {
        QAction* record;
        QAction* marker;
        QAction* namedMarker;
        QAction* endStage;
        QAction* values;
        QAction* trial;
        QAction* pause;
        QAction* skip;
        QAction* redo;
        QAction* count;
        QAction* review;
        QAction* continueFile;
        QAction* display;
    } m_commands{};
};

} // namespace ecgait
