#pragma once

#include "app/window/feed.h"
#include "app/window/latest_job.h"
#include "app/window/opened_file.h"
#include "app/window/preferences.h"
#include "core/live/sources.h"

#include <QMainWindow>

class QDoubleSpinBox;
class QStackedWidget;

namespace ecgait {

class Dashboard;
class StatusLine;

/// Connects the user's commands, one feed at a time, and the dashboard.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    explicit MainWindow(Preferences& preferences);

    /// `speed` hurries the source.
    void openSource(const SourceAddress& address, double speed = 1.0, const ReadOptions& options = {});
    void openFile(const QString& path, const ReadOptions& options = {});

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addFileCommands(QToolBar& toolBar);
    void addViewCommands(QToolBar& toolBar);
    void addDemoControls(QToolBar& toolBar);
    void askForFile(const std::function<void(const QString&)>& use);
    void load(const QString& path, const ReadOptions& options, const std::function<void(OpenedFile)>& use);
    void setFeed(std::unique_ptr<Feed> feed, const QString& title);
    void showScene();
    void editSettings();

    Preferences* m_preferences;
    AnalysisSettings m_settings;
    WorkerPool m_pool;
    std::shared_ptr<SimulatedBelt> m_belt; // while the demo runs
    std::unique_ptr<Feed> m_feed;
    LatestJob m_loading;

    QStackedWidget* m_pages;
    Dashboard* m_dashboard;
    StatusLine* m_status;
    QDoubleSpinBox* m_treadmill;
    QAction* m_demoControls = nullptr;
    QAction* m_freeze = nullptr;
};

} // namespace ecgait
