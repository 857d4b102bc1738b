#pragma once

#include "app/window/study/report_maker.h"
#include "widgets/controls/labels.h"

#include <QDialog>
#include <QListWidget>
#include <QProgressBar>

namespace ecgait {

/// The Study view: sessions on the left, and their report on the right.
class StudyWindow : public QDialog {
    Q_OBJECT

public:
    StudyWindow(const AnalysisSettings& settings, WorkerPool& pool, const QString& folder, QWidget* parent);

    void addFiles(const QStringList& paths);

private:
    [[nodiscard]] std::vector<std::filesystem::path> paths() const;
    void addSessionsIn(const QString& folder);
    void count();
    void show(Report report);
    void showFit();
    void fit();
    void saveFit();
    void saveReport();
    void enableButtons();

    AnalysisSettings m_settings;
    WorkerPool* m_pool;
    QString m_folder;
    QListWidget* m_files = new QListWidget;
    ReportView* m_page;
    QProgressBar* m_progress = new QProgressBar;
    QLabel* m_message = paragraph({}, "studyMessage");
    ReportMaker m_maker;
    LatestJob m_job;
    LatestJob m_listing;
    LatestJob m_saving;
};

} // namespace ecgait
