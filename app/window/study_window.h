#pragma once

#include "app/window/latest_job.h"
#include "core/report/report.h"

#include <QDialog>

class QLabel;
class QListWidget;
class QProgressBar;
class QTextBrowser;

namespace ecgait {

/// The Study view: sessions on the left, and their report on the right.
class StudyWindow : public QDialog {
    Q_OBJECT

public:
    StudyWindow(const AnalysisSettings& settings, WorkerPool& pool, const QString& folder, QWidget* parent);

    void addFiles(const QStringList& paths);

private:
    void count();
    void show(Report report);
    void fit();
    void saveFit();
    void saveReport();
    void enableButtons();

    AnalysisSettings m_settings;
    WorkerPool* m_pool;
    QString m_folder;
    std::shared_ptr<const Report> m_report;
    QListWidget* m_files;
    QTextBrowser* m_page;
    QProgressBar* m_progress;
    QLabel* m_message;
    LatestJob m_job;
    LatestJob m_saving;
};

} // namespace ecgait
