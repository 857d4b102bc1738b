#include "app/window/study/study_window.h"

#include "app/common/platform/platform.h"
#include "app/window/dialogs.h"
#include "core/files/output_file.h"
#include "core/files/replacing.h"
#include "core/study/named_settings.h"
#include "core/study/report/tidy_tables.h"
#include "widgets/controls/boxes.h"
#include "widgets/report/report_pages.h"
#include "widgets/report/report_view.h"

#include <QFileDialog>
#include <QGridLayout>
#include <QInputDialog>
#include <QPushButton>

#include <QCheckBox>
#include <QFormLayout>
#include <QHeaderView>
#include <QShortcut>
#include <QSplitter>

namespace ecgait {

StudyWindow::StudyWindow(StudyRequest request, WorkerPool pool, const QString& folder, QWidget* parent)
    : QDialog(parent), m_request(std::move(request)), m_folder(folder), m_page(new ReportView), m_maker(*m_page),
      m_counter(std::move(pool)) {
    setWindowTitle(tr("Study"));
    setWindowFlag(Qt::Window); // or it would cover the trial that it opens
    described(m_files, {}, tr("The files and folders whose trials are in the study"), tr("Files"));
    m_files->setSelectionMode(QAbstractItemView::ExtendedSelection);
    m_files->setMinimumHeight(fontMetrics().height());
    m_message->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    // What comes and goes takes its room from the list, so that the buttons stay under the pointer.
    QBoxLayout* side = verticalBox({{m_files, 1}, m_message, m_progress});
    addFileButtons(*side);
    addChoices(*side);
    addResultButtons(*side);
    setUpTable();
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->addWidget(m_table);
    splitter->addWidget(m_page);
    splitter->setSizes({4000, 6000});
    horizontalBox({{side, 1}, {splitter, 4}}, this);
    resize(parent->size().boundedTo({1400, 900}) - QSize(40, 40));

    connect(&m_counter, &StudyCounter::progressed, m_progress, &QProgressBar::setValue);
    connect(&m_counter, &StudyCounter::progressed, this, &StudyWindow::enableButtons);
    connect(&m_counter, &StudyCounter::counted, this, &StudyWindow::showCounted);
    connect(&m_counter, &StudyCounter::stored, this, &StudyWindow::edited);
    connect(&m_counter, &StudyCounter::failed, this,
            [this](const QString& cause) { showProblem(this, tr("Study"), cause); });
    const auto showFailure = [this](const QString& cause) {
        m_message->setText(cause);
        enableButtons();
    };
    connect(&m_fitting, &LatestJob::failed, this, showFailure);
    connect(&m_saving, &LatestJob::failed, this, showFailure);
    connect(m_model, &StudyTable::refused, this, showFailure);
    connect(&m_maker, &ReportMaker::failed, this, showFailure);
    connect(&m_maker, &ReportMaker::finished, this, &StudyWindow::showFit);
    enableButtons();
}

void StudyWindow::addButton(QBoxLayout& side, const char* name, const QString& text, const QString& tip,
                            const std::function<void()>& act) {
    auto* button = described(new QPushButton(text), name, tip);
    connect(button, &QPushButton::clicked, this, act);
    side.addWidget(button);
}

void StudyWindow::addFileButtons(QBoxLayout& side) {
    addButton(side, "addFolder", tr("Add the sessions f&older"),
              "<p>" + tr("Add every recording in %1").arg(m_folder).toHtmlEscaped(),
              [this, folder = m_folder] { addFiles({folder}); });
    addButton(side, "addOtherFolder", tr("Add a fol&der…"), tr("Every recording and table in it and in its folders"),
              [this] {
                  if (const QString folder = QFileDialog::getExistingDirectory(this, tr("Choose a folder"), m_folder);
                      !folder.isEmpty()) {
                      addFiles({folder});
                  }
              });
    addButton(side, "add", tr("&Add files…"), tr("Choose recordings, or tables of trials or of subjects"),
              [this] { addFiles(QFileDialog::getOpenFileNames(this, tr("Choose recordings or tables"), m_folder)); });
    addButton(side, "remove", tr("&Remove"), tr("Take the selected files out of the study"), [this] {
        qDeleteAll(m_files->selectedItems());
        count();
    });
}

void StudyWindow::addChoices(QBoxLayout& side) {
    described(m_rules, "trialRule", tr("Which trials are counted. Those that a rule makes are not stored."));
    m_rules->addItem(tr("As they are"));
    for (const auto& [text, rule] :
         {std::pair(tr("Steady bouts"), "bouts"), std::pair(tr("Pairs of markers"), "markers"),
          std::pair(tr("Last 30 s of each"), "last:30"), std::pair(tr("Last 60 s of each"), "last:60"),
          std::pair(tr("Whole recordings"), "whole")}) {
        m_rules->addItem(text, rule);
    }
    described(m_reference, "studyReference", tr("What the methods are judged against"));
    m_reference->addItem(tr("As chosen"));
    for (const char* name : referenceNames) {
        m_reference->addItem(toQt(titleOf(*referenceNamed(name))), name);
    }
    described(m_splitBy, "splitBy", tr("The column that the report is split by"));
    m_splitBy->addItem(tr("Nothing"));
    m_splitBy->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    auto* form = new QFormLayout;
    form->addRow(tr("Trials"), m_rules);
    form->addRow(tr("Reference"), m_reference);
    form->addRow(tr("Split by"), m_splitBy);
    side.addLayout(form);
    connect(m_rules, &QComboBox::currentIndexChanged, this, &StudyWindow::count);
    connect(m_reference, &QComboBox::currentIndexChanged, this, &StudyWindow::count);
    connect(m_splitBy, &QComboBox::currentIndexChanged, this,
            [this] { showReport(m_maker.made() ? m_maker.made()->report->fit : std::nullopt); });
    addButton(side, "addColumn", tr("Add a &column…"), tr("One of your own, such as a group or a visit"), [this] {
        auto* dialog = new QInputDialog(this);
        dialog->setLabelText(tr("The column's name:"));
        openDialog(dialog, [this](const QInputDialog& done) { m_model->addOwnColumn(done.textValue().trimmed()); });
    });
}

void StudyWindow::addResultButtons(QBoxLayout& side) {
    addButton(side, "fit", tr("&Fit THS1 to THS5"), tr("Find the thresholds that suit these trials"),
              [this] { fit(); });
    addButton(side, "saveFit", tr("Save them under a &name…"), tr("Keep the fitted thresholds for Settings"),
              [this] { saveFit(); });
    addButton(side, "saveReport", tr("&Save the report…"), tr("As HTML, PDF or CSV"), [this] { saveReport(); });
    addButton(side, "writeTables", tr("&Write the tables…"), tr("Subjects, trials, steps and beats as CSV"), [this] {
        if (const QString folder =
                QFileDialog::getExistingDirectory(this, tr("Choose a folder for the tables"), m_folder);
            !folder.isEmpty()) {
            writeTables(folder);
        }
    });
    side.addWidget(described(new QCheckBox(tr("with personal details")), "personalTables",
                             tr("Age, sex, mass, height, chest and notes")));
}

void StudyWindow::setUpTable() {
    described(m_table, "studyTable",
              tr("A double click opens the trial. Typing or F2 changes the cell, in all selected rows."), tr("Trials"));
    m_table->setModel(m_model);
    m_table->setEditTriggers(QAbstractItemView::EditKeyPressed | QAbstractItemView::AnyKeyPressed);
    m_table->setTabKeyNavigation(false);
    m_table->setWordWrap(false);
    m_table->setAlternatingRowColors(true);
    m_table->verticalHeader()->hide();
    m_table->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    m_table->horizontalHeader()->setStretchLastSection(true);
    m_table->horizontalHeader()->setResizeContentsPrecision(100);
    connect(m_model, &StudyTable::editsAsked, &m_counter, &StudyCounter::store);
    const auto passSelectionOn = [this] {
        QSet<int> rows;
        for (const QModelIndex& cell : m_table->selectionModel()->selectedIndexes()) {
            rows.insert(cell.row());
        }
        m_model->setSelectedRows(rows.values());
    };
    connect(m_table->selectionModel(), &QItemSelectionModel::selectionChanged, this, passSelectionOn);
    connect(m_model, &StudyTable::modelReset, this, passSelectionOn);
    const auto open = [this](const QModelIndex& cell) {
        const StudyRow* row = m_model->rowAt(cell.row());
        Q_EMIT trialAsked(pathText(m_model->fileAt(cell.row()).path),
                          row != nullptr ? row->result.trial.span : TimeSpan{{}, Seconds(15.0)});
    };
    connect(m_table, &QTableView::doubleClicked, this, open);
    // Or the dialog would press a button with it.
    auto* enter = new QShortcut(Qt::Key_Return, m_table, [this, open] {
        if (m_table->currentIndex().isValid()) {
            open(m_table->currentIndex());
        }
    });
    enter->setContext(Qt::WidgetShortcut);
}

void StudyWindow::enableButtons() {
    const Report* report = m_maker.made() ? m_maker.made()->report.get() : nullptr;
    const bool isBusy = m_counter.isBusy() || m_fitting.isRunning() || m_maker.isBusy();
    m_progress->setVisible(isBusy);
    m_page->setPlaceholderText(isBusy || report != nullptr ? tr("Counting the trials…")
                                                           : tr("Add recordings, folders, or tables of trials."));
    findChild<QPushButton*>("remove")->setEnabled(m_files->count() > 0);
    findChild<QPushButton*>("fit")->setEnabled(report != nullptr && !report->fit && !isBusy);
    findChild<QPushButton*>("saveFit")->setEnabled(report != nullptr && report->fit);
    for (const char* name : {"saveReport", "writeTables"}) {
        findChild<QPushButton*>(name)->setEnabled(report != nullptr && !m_counter.isBusy());
    }
}

void StudyWindow::addFiles(const QStringList& added) {
    for (const QString& path : added) {
        const std::filesystem::path native = QFile::encodeName(path).toStdString();
        if (std::ranges::count(paths(), native) == 0) {
            (new QListWidgetItem(fileNameText(path), m_files))->setData(Qt::UserRole, path);
        }
        m_folder = QFileInfo(path).path();
    }
    if (!added.isEmpty()) {
        count();
    }
}

std::vector<std::filesystem::path> StudyWindow::paths() const {
    std::vector<std::filesystem::path> files;
    files.reserve(static_cast<std::size_t>(m_files->count()));
    for (int row = 0; row < m_files->count(); ++row) {
        files.emplace_back(QFile::encodeName(m_files->item(row)->data(Qt::UserRole).toString()).toStdString());
    }
    return files;
}

void StudyWindow::count() {
    const std::string rule = m_rules->currentData().toString().toStdString();
    m_request.rules = rule.empty() ? std::vector<TrialRule>() : trialRulesOf(rule);
    m_request.reference = {referenceNamed(m_reference->currentData().toString().toStdString())};
    m_maker.clear();
    m_fitting.cancel();
    m_message->clear();
    m_counter.count(paths(), m_request);
}

void StudyWindow::showCounted() {
    const StudyCounter::Counted& counted = m_counter.latest();
    m_model->setStudy(counted.plan, counted.files, counted.study ? &*counted.study : nullptr);
    m_table->resizeColumnsToContents();
    m_message->setText(counted.whyNone);
    const QSignalBlocker quiet(m_splitBy);
    const QVariant chosen = m_splitBy->currentData();
    m_splitBy->setMaxCount(1);
    m_splitBy->setMaxCount(INT_MAX);
    for (const std::string& column : counted.study ? columnsToSplitBy(*counted.study) : std::vector<std::string>()) {
        m_splitBy->addItem(toQt(column), QString::fromStdString(column));
    }
    m_splitBy->setCurrentIndex(std::max(0, m_splitBy->findData(chosen)));
    m_fitting.cancel();
    showReport();
}

void StudyWindow::showReport(std::optional<ThresholdFit> fit) {
    const std::optional<Study>& study = m_counter.latest().study;
    study ? m_maker.show({*study, fit, ECGAIT_VERSION, m_splitBy->currentData().toString().toStdString()})
          : m_maker.clear();
    enableButtons();
}

void StudyWindow::writeTables(const QString& folder) {
    const auto write = [report = m_maker.made()->report, plan = m_counter.latest().plan, folder,
                        isPersonal =
                            findChild<QCheckBox*>("personalTables")->isChecked()](const std::stop_token& stop) {
        const std::filesystem::path place = QFile::encodeName(folder).toStdString();
        prepareTidyTables(place, plan->inputs(), false);
        return writeTidyTables(*report, place, isPersonal, stop);
    };
    m_message->setText(tr("Saving…"));
    m_saving.start(write, [this, folder](const std::vector<std::string>& keptBack) {
        QStringList lines(tr("Wrote five tables in %1.").arg(fileNameText(folder)));
        std::ranges::for_each(keptBack, [&](const std::string& name) {
            lines << tr("\"%1\" is personal, and was kept back.").arg(toQt(name));
        });
        m_message->setText(lines.join(' '));
    });
}

void StudyWindow::showFit() {
    const std::optional<ThresholdFit>& found = m_maker.made()->report->fit;
    m_message->setText(found ? toQt(fitInWords(*found)) : QString());
    enableButtons();
}

void StudyWindow::fit() {
    m_fitting.start(
        [report = m_maker.made()->report](const std::stop_token& stop) { return fitThresholds(report->study, stop); },
        [this](const ThresholdFit& found) { showReport(found); });
    enableButtons();
}

void StudyWindow::saveFit() {
    auto* dialog = new QInputDialog(this);
    dialog->setLabelText(tr("A name for these settings:"));
    AnalysisSettings settings = m_request.settings;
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
        const auto write = [made, plan = m_counter.latest().plan, name = path.toStdString()] {
            checkOutput(name, plan->inputs(), {}, true);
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
