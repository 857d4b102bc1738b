#include "app/window/study/study_window.h"

#include "app/common/platform/platform.h"
#include "app/window/dialogs.h"
#include "core/files/output_file.h"
#include "core/files/replacing.h"
#include "core/study/named_settings.h"
#include "widgets/controls/boxes.h"
#include "widgets/report/report_pages.h"
#include "widgets/report/report_view.h"

#include <QFileDialog>
#include <QGridLayout>
#include <QInputDialog>
#include <QPushButton>

namespace ecgait {

StudyWindow::StudyWindow(const AnalysisSettings& settings, WorkerPool& pool, const QString& folder, QWidget* parent)
    : QDialog(parent), m_settings(settings), m_pool(&pool), m_folder(folder), m_page(new ReportView({})),
      m_maker(*m_page) {
    setWindowTitle(tr("Study"));
    described(m_files, {}, tr("The files whose trials are in the study"), tr("Files"));
    m_files->setSelectionMode(QAbstractItemView::ExtendedSelection);
    m_message->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    // What comes and goes takes its room from the list, so that the buttons stay under the pointer.
    QBoxLayout* side = verticalBox({{m_files, 1}, m_message, m_progress});
    const auto addButton = [&](const char* name, const QString& text, const QString& tip,
                               const std::function<void()>& act) {
        auto* button = described(new QPushButton(text), name, tip);
        connect(button, &QPushButton::clicked, this, act);
        side->addWidget(button);
    };
    addButton("addFolder", tr("Add the sessions f&older"),
              "<p>" + tr("Add every session in %1").arg(folder).toHtmlEscaped(),
              [this, folder] { addSessionsIn(folder); });
    addButton("add", tr("&Add files…"), tr("Choose sessions, or tables of trials in other recordings"), [this] {
        addFiles(QFileDialog::getOpenFileNames(this, tr("Choose sessions or tables of trials"), m_folder));
    });
    addButton("remove", tr("&Remove"), tr("Take the selected files out of the study"), [this] {
        qDeleteAll(m_files->selectedItems());
        count();
    });
    side->addSpacing(12);
    addButton("fit", tr("&Fit THS1 to THS5"), tr("Find the thresholds that suit these trials"), [this] { fit(); });
    addButton("saveFit", tr("Save them under a &name…"), tr("Keep the fitted thresholds for Settings"),
              [this] { saveFit(); });
    addButton("saveReport", tr("&Save the report…"), tr("As HTML, PDF or CSV"), [this] { saveReport(); });
    auto* layout = new QGridLayout(this);
    layout->addLayout(side, 0, 0);
    layout->addWidget(m_page, 0, 1);
    layout->setColumnStretch(0, 1);
    layout->setColumnStretch(1, 3);
    resize(parent->size().boundedTo({1100, 900}) - QSize(40, 40));

    connect(&m_job, &LatestJob::progressed, m_progress, &QProgressBar::setValue);
    const auto showFailure = [this](const QString& cause) {
        m_message->setText(cause);
        enableButtons();
    };
    connect(&m_job, &LatestJob::failed, this, showFailure);
    connect(&m_saving, &LatestJob::failed, this, showFailure);
    connect(&m_maker, &ReportMaker::failed, this, showFailure);
    connect(&m_maker, &ReportMaker::finished, this, &StudyWindow::showFit);
    enableButtons();
}

void StudyWindow::enableButtons() {
    const Report* report = m_maker.made() ? m_maker.made()->report.get() : nullptr;
    const bool isBusy = m_job.isRunning() || m_maker.isBusy();
    m_progress->setVisible(isBusy);
    m_page->setPlaceholder(isBusy || report != nullptr ? tr("Counting the trials…")
                                                       : tr("Add sessions, or a table of trials in other recordings."));
    findChild<QPushButton*>("remove")->setEnabled(m_files->count() > 0);
    findChild<QPushButton*>("fit")->setEnabled(report != nullptr && !report->fit && !m_job.isRunning());
    findChild<QPushButton*>("saveFit")->setEnabled(report != nullptr && report->fit);
    findChild<QPushButton*>("saveReport")->setEnabled(report != nullptr);
}

void StudyWindow::addFiles(const QStringList& paths) {
    for (const QString& path : paths) {
        (new QListWidgetItem(fileNameText(path), m_files))->setData(Qt::UserRole, path);
        m_folder = QFileInfo(path).path();
    }
    if (!paths.isEmpty()) {
        count();
    }
}

void StudyWindow::addSessionsIn(const QString& folder) {
    const auto list = [folder, listed = paths()] {
        QStringList found;
        for (const QFileInfo& file : QDir(folder).entryInfoList({"*.ecgait"}, QDir::Files, QDir::Name)) {
            if (std::ranges::none_of(listed, [&](const auto& path) { return QFileInfo(pathText(path)) == file; })) {
                found << file.absoluteFilePath();
            }
        }
        return found;
    };
    m_listing.start(list, [this, folder](const QStringList& found) {
        found.isEmpty() ? m_message->setText(tr("There is no further session in %1.").arg(folder)) : addFiles(found);
    });
}

std::vector<std::filesystem::path> StudyWindow::paths() const {
    std::vector<std::filesystem::path> files;
    files.reserve(static_cast<std::size_t>(m_files->count()));
    for (int row = 0; row < m_files->count(); ++row) {
        files.emplace_back(m_files->item(row)->data(Qt::UserRole).toString().toStdString());
    }
    return files;
}

void StudyWindow::count() {
    const std::vector<std::filesystem::path> files = paths();
    m_maker.clear();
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
    m_maker.show(std::move(report));
    enableButtons();
}

void StudyWindow::showFit() {
    const std::optional<ThresholdFit>& found = m_maker.made()->report->fit;
    m_message->setText(found ? toQt(fitInWords(*found)) : QString());
    enableButtons();
}

void StudyWindow::fit() {
    m_job.start(
        [report = m_maker.made()->report](const std::stop_token& stop) {
            return Report{report->study, fitThresholds(report->study, stop), report->version};
        },
        [this](Report report) { show(std::move(report)); });
    enableButtons();
}

void StudyWindow::saveFit() {
    auto* dialog = new QInputDialog(this);
    dialog->setLabelText(tr("A name for these settings:"));
    AnalysisSettings settings = m_settings;
    settings.thresholds = m_maker.made()->report->fit->thresholds;
    openDialog(dialog, [this, settings](const QInputDialog& done) {
        const auto save = [settings, name = done.textValue().trimmed()] {
            NamedSettings(settingsFolder()).save(name.toStdString(), settings);
            return name;
        };
        m_saving.start(save, [this](const QString& name) {
            m_message->setText(tr("Saved. Settings now offers \"%1\".").arg(name));
        });
    });
}

void StudyWindow::saveReport() {
    const auto save = [this, made = m_maker.made()](const QString& path) {
        const auto write = [made, files = paths(), name = path.toStdString()] {
            checkOutput(name, filesOfStudy(files), {}, true);
            writeWholeFile(name, reportFile(*made->report, made->charts, name));
            return QFileInfo(toQt(name)).fileName();
        };
        m_message->setText(tr("Saving…"));
        m_saving.start(write, [this](const QString& written) { m_message->setText(tr("Saved %1").arg(written)); });
    };
    askWhereToSave(this, tr("Save the report"), QDir(m_folder).filePath("report"),
                   {"HTML (*.html)", "PDF (*.pdf)", "CSV (*.csv)"}, save);
}

} // namespace ecgait
