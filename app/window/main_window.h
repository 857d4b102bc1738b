#pragma once

#include "app/window/background.h"
#include "app/window/preferences.h"
#include "core/signal/worker_pool.h"
#include "core/sources/sources.h"

#include <QMainWindow>

class QStackedWidget;

namespace ecgait {

class Dashboard;
class EditCommands;
class Exporter;
class DocumentControl;
class MotionTools;
class SessionBand;
class SessionControl;

/// Lays the window out, and connects the user's commands to the parts that carry them out.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    explicit MainWindow(Preferences& preferences);
    ~MainWindow() override;

    /// `speed` hurries the source.
    void openSource(const SourceAddress& address, double speed = 1.0, const ReadOptions& options = {});
    /// `belt` is the simulator behind the source, if any.
    void watch(std::unique_ptr<Source> source, double speed = 1.0, const std::shared_ptr<SimulatedBelt>& belt = {});
    void openFile(const QString& path, const ReadOptions& options = {});

    /// See `SessionControl::saveBeforeExit`.
    std::optional<std::filesystem::path> saveSession();

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addFileCommands();
    void addOpeningCommands(QMenu& menu);
    void addSessionCommands(SessionBand& band);
    QAction* addViewCommands();
    void fillToolBar(QToolBar& toolBar);
    void fitToScreen();
    void enableCommands();
    void showDashboard(const QString& title);
    void askForFile(const std::function<void(const QString&)>& use);
    void openStudy();
    void editSettings();

    Preferences* m_preferences;
    WorkerPool m_pool;
    BackgroundScope m_background; // so the session file is whole before the window has gone
    std::unique_ptr<SessionControl> m_session;
    std::unique_ptr<MotionTools> m_motion;
    std::unique_ptr<DocumentControl> m_documents;
    std::unique_ptr<Exporter> m_exporter;

    QStackedWidget* m_pages;
    Dashboard* m_dashboard;
    EditCommands* m_edits = nullptr;
    QToolBar* m_views = nullptr;
    QAction* m_export = nullptr;
    QAction* m_details = nullptr;
    QList<QAction*> m_plotCommands; // of no use on the welcome page
    bool m_mayClose = false;
};

} // namespace ecgait
