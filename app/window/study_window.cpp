#include "app/window/study_window.h"

#include "app/common/platform.h"
#include "app/window/dialogs.h"
#include "core/formats/output_file.h"
#include "core/steps/named_settings.h"
#include "widgets/labels.h"
#include "widgets/report_pages.h"
#include "widgets/theme.h"

#include <QFileDialog>
#include <QGridLayout>
#include <QInputDialog>
#include <QListWidget>
#include <QProgressBar>
#include <QPushButton>
#include <QTextBrowser>

namespace ecgait {

StudyWindow::StudyWindow(const AnalysisSettings& settings, WorkerPool& pool, const QString& folder, QWidget* parent)
    : QDialog(parent), m_settings(settings), m_pool(&pool), m_folder(folder), m_files(new QListWidget),
      m_page(new QTextBrowser), m_progress(new QProgressBar), m_message(plainLabel()) {
    setWindowTitle(tr("Study"));
    m_files->setAccessibleName(tr("Files"));
    m_files->setSelectionMode(QAbstractItemView::ExtendedSelection);
    m_page->setPalette(themePalette(false)); // it shows paper
    m_page->setPlaceholderText(tr("Add sessions, or a table of trials in other recordings."));
    m_page->document()->setDocumentMargin(20);
    m_message->setObjectName("studyMessage");
    m_message->setWordWrap(true);
    auto* side = new QVBoxLayout;
    side->addWidget(m_files, 1);
    const auto addButton = [&](const char* name, const QString& text, const std::function<void()>& act) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, this, act);
        side->addWidget(button);
    };
    addButton("add", tr("&Add files…"), [this] {
        addFiles(QFileDialog::getOpenFileNames(this, tr("Choose sessions or tables of trials"), m_folder));
    });
    addButton("remove", tr("&Remove"), [this] {
        qDeleteAll(m_files->selectedItems());
        count();
    });
    side->addSpacing(12);
    addButton("fit", tr("&Fit THS1 to THS5"), [this] { fit(); });
    addButton("saveFit", tr("Save them under a &name…"), [this] { saveFit(); });
    addButton("saveReport", tr("&Save the report…"), [this] { saveReport(); });
    side->addWidget(m_message);
    side->addWidget(m_progress);
    auto* layout = new QGridLayout(this);
    layout->addLayout(side, 0, 0);
    layout->addWidget(m_page, 0, 1);
    layout->setColumnStretch(0, 1);
    layout->setColumnStretch(1, 3);
    resize(parent->size().boundedTo({1100, 900}) - QSize(40, 40));

    connect(&m_job, &LatestJob::progressed, m_progress, &QProgressBar::setValue);
    for (const LatestJob* job : {&m_job, &m_saving}) {
        connect(job, &LatestJob::failed, this, [this](const QString& cause) {
            m_message->setText(cause);
            enableButtons();
        });
    }
    enableButtons();
}

void StudyWindow::enableButtons() {
    m_progress->setVisible(m_job.isRunning());
    findChild<QPushButton*>("remove")->setEnabled(m_files->count() > 0);
    findChild<QPushButton*>("fit")->setEnabled(m_report && !m_report->fit && !m_job.isRunning());
    findChild<QPushButton*>("saveFit")->setEnabled(m_report && m_report->fit);
    findChild<QPushButton*>("saveReport")->setEnabled(m_report != nullptr);
}

void StudyWindow::addFiles(const QStringList& paths) {
    for (const QString& path : paths) {
        (new QListWidgetItem(QFileInfo(path).fileName(), m_files))->setData(Qt::UserRole, path);
        m_folder = QFileInfo(path).path();
    }
    if (!paths.isEmpty()) {
        count();
    }
}

void StudyWindow::count() {
    std::vector<std::filesystem::path> files;
    files.reserve(static_cast<std::size_t>(m_files->count()));
    for (int row = 0; row < m_files->count(); ++row) {
        files.emplace_back(m_files->item(row)->data(Qt::UserRole).toString().toStdString());
    }
    m_report.reset();
    m_page->clear();
    m_message->clear();
    m_progress->setValue(0);
    m_job.cancel();
    if (!files.empty()) {
        m_job.start(
            [files, settings = m_settings, pool = m_pool](const LatestJob::Progress& progress,
                                                          const std::stop_token& stop) {
                return Report{countStudy(files, {}, settings, *pool, progress, stop), {}, ECGAIT_VERSION};
            },
            [this](Report report) { show(std::move(report)); });
    }
    enableButtons();
}

void StudyWindow::show(Report report) {
    m_report = std::make_shared<const Report>(std::move(report));
    m_page->setHtml(toQt(reportAsHtml(*m_report, chartsOf(m_report->study))));
    m_message->setText(m_report->fit ? toQt(fitInWords(*m_report->fit)) : QString());
    enableButtons();
}

void StudyWindow::fit() {
    m_job.start(
        [report = m_report](const LatestJob::Progress&, const std::stop_token& stop) {
            return Report{report->study, fitThresholds(report->study, stop), report->version};
        },
        [this](Report report) { show(std::move(report)); });
    enableButtons();
}

void StudyWindow::saveFit() {
    auto* dialog = new QInputDialog(this);
    dialog->setLabelText(tr("A name for these settings:"));
    AnalysisSettings settings = m_settings;
    settings.thresholds = m_report->fit->thresholds;
    openDialog(dialog, [this, settings](const QInputDialog& done) {
        const auto save = [settings, name = done.textValue().trimmed()](const LatestJob::Progress&,
                                                                        const std::stop_token&) {
            NamedSettings(settingsFolder()).save(name.toStdString(), settings);
            return name;
        };
        m_saving.start(save, [this](const QString& name) {
            m_message->setText(tr("Saved. Settings now offers \"%1\".").arg(name));
        });
    });
}

void StudyWindow::saveReport() {
    askWhereToSave(this, tr("Save the report"), QDir(m_folder).filePath("report"),
                   {"HTML (*.html)", "PDF (*.pdf)", "CSV (*.csv)"}, [this, report = m_report](const QString& path) {
                       try {
                           const auto write = [path, bytes = reportFile(*report, path.toStdString())](
                                                  const LatestJob::Progress&, const std::stop_token&) {
                               writeWholeFile(path.toStdString(), bytes);
                               return path;
                           };
                           m_saving.start(write, [this](const QString& written) {
                               m_message->setText(tr("Saved %1").arg(QFileInfo(written).fileName()));
                           });
                       } catch (const Error& error) {
                           m_message->setText(toQt(error.what()));
                       }
                   });
}

} // namespace ecgait
