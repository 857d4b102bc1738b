#pragma once

#include "app/window/study/report_maker.h"
#include "app/window/study/study_counter.h"
#include "widgets/controls/labels.h"

#include <QComboBox>
#include <QDialog>
#include <QFile>
#include <QListWidget>
#include <QProgressBar>
#include <QTableView>

class QBoxLayout;

namespace ecgait {

/// The Study view: files and folders on the left, and on the right their trials above their report.
class StudyWindow : public QDialog {
    Q_OBJECT

public:
    StudyWindow(StudyRequest request, WorkerPool pool, const QString& folder, QWidget* parent);

    /// Or folders.
    void addFiles(const QStringList& added);
    /// For a file that was edited elsewhere.
    void recount(const QString& path) { m_counter.recount(QFile::encodeName(path).toStdString()); }
    void writeTables(const QString& folder);

Q_SIGNALS:
    void trialAsked(const QString& path, ecgait::TimeSpan span);
    void edited(const QString& path);

private:
    void addButton(QBoxLayout& side, const char* name, const QString& text, const QString& tip,
                   const std::function<void()>& act);
    void addFileButtons(QBoxLayout& side);
    void addChoices(QBoxLayout& side);
    void addResultButtons(QBoxLayout& side);
    void setUpTable();
    [[nodiscard]] std::vector<std::filesystem::path> paths() const;
    void count();
    void showCounted();
    void showReport(std::optional<ThresholdFit> fit = {});
    void showFit();
    void fit();
    void saveFit();
    void saveReport();
    void enableButtons();

    StudyRequest m_request;
    QString m_folder;
    QListWidget* m_files = new QListWidget;
    QComboBox* m_rules = new QComboBox;
    QComboBox* m_reference = new QComboBox;
    QComboBox* m_splitBy = new QComboBox;
    QTableView* m_table = new QTableView;
    StudyTable* m_model = new StudyTable(this);
    ReportView* m_page;
    QProgressBar* m_progress = new QProgressBar;
    QLabel* m_message = paragraph({}, "studyMessage");
    ReportMaker m_maker;
    StudyCounter m_counter;
    LatestJob m_fitting;
    LatestJob m_saving;
};

} // namespace ecgait
