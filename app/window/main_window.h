#pragma once

#include "app/window/feed.h"
#include "app/window/file_opener.h"
#include "core/live/sources.h"

#include <QMainWindow>

class QDoubleSpinBox;
class QStackedWidget;

namespace ecgait {

class Dashboard;
class Exporter;
class MotionTools;
class SessionBand;
class SessionControl;
class StatusLine;
class TrialReview;

/// Connects the user's commands, one feed at a time, and the dashboard.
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

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addFileCommands(QToolBar& toolBar);
    void addSessionCommands(QToolBar& toolBar);
    void addViewCommands(QToolBar& toolBar);
    void addDemoControls(QToolBar& toolBar);
    void askForFile(const std::function<void(const QString&)>& use);
    void review(OpenedFile file);
    void exportRecording();
    void setFeed(std::unique_ptr<Feed> feed, const QString& title);
    void showScene();
    void showStatus();
    void openStudy();
    void editSettings();
    void useSettings(const AnalysisSettings& settings);

    Preferences* m_preferences;
    AnalysisSettings m_settings; // the user's, or those of the session under review
    WorkerPool m_pool;
    std::shared_ptr<SimulatedBelt> m_belt; // while the demo runs
    std::unique_ptr<Feed> m_feed;
    std::unique_ptr<TrialReview> m_review; // while a file is open
    std::unique_ptr<SessionControl> m_session;
    std::unique_ptr<Exporter> m_exporter;
    FileOpener m_opener;

    QStackedWidget* m_pages;
    Dashboard* m_dashboard;
    SessionBand* m_band;
    StatusLine* m_status;
    QDoubleSpinBox* m_treadmill;
    MotionTools* m_motion = nullptr;
    QAction* m_demoControls = nullptr;
    QAction* m_freeze = nullptr;
    QAction* m_export = nullptr;
    QAction* m_details = nullptr;
    bool m_mayClose = false;
};

} // namespace ecgait
