#include "app/window/motion_tools.h"

#include "app/window/dialogs.h"
#include "app/window/preferences.h"
#include "core/files/output_file.h"
#include "core/files/replacing.h"
#include "core/study/model_file.h"
#include "widgets/controls/labels.h"
#include "widgets/dialogs/training_dialog.h"

#include <QFileDialog>
#include <QMainWindow>
#include <QMenuBar>
#include <QStatusBar>

namespace ecgait {
namespace {

std::filesystem::path nativePath(const QString& path) { return QFile::encodeName(path).toStdString(); }

QString modelFilter() { return MotionTools::tr("Activity models (*.model)"); }

} // namespace

MotionTools::MotionTools(QMainWindow& window, Preferences& preferences)
    : QObject(&window), m_window(&window), m_preferences(&preferences) {
    QMenu& menu = *window.menuBar()->addMenu(tr("&Activity"));
    menu.addAction(tr("&Train an activity model…"), this, [this] {
        const QString title = tr("Choose sessions of the protocol \"activity\"");
        if (const QStringList files = QFileDialog::getOpenFileNames(m_window, title, folder()); !files.isEmpty()) {
            train(files);
        }
    });
    menu.addAction(tr("&Use an activity model…"), this, [this] {
        const QString path = QFileDialog::getOpenFileName(m_window, tr("Choose a model"), folder(),
                                                          modelFilter() + tr(";;All files (*)"));
        if (!path.isEmpty()) {
            useModel(path);
        }
    });
    m_useShipped = menu.addAction(tr("Use the &shipped model"), this, [this] { setModel({}, {}); });
    // One that is missing today stays the choice, as its drive may come back.
    const QString remembered = preferences.activityModel();
    m_useShipped->setEnabled(!remembered.isEmpty());
    if (!remembered.isEmpty()) {
        loadModel(remembered, tr("The shipped activity model stands in for the chosen one"));
    }
}

void MotionTools::setDocument(Document& document) {
    m_document = &document;
    document.setActivityModel(m_model, m_modelName);
}

QString MotionTools::folder() const { return QFileInfo(m_document ? m_document->contents().path : QString()).path(); }

LatestJob& MotionTools::newJob(const QString& titleOfFailure) {
    auto* job = new LatestJob(this);
    connect(job, &LatestJob::failed, this, [this, job, titleOfFailure](const QString& cause) {
        m_window->statusBar()->clearMessage();
        showProblem(m_window, titleOfFailure, titleOfFailure + ": " + cause);
        job->deleteLater();
    });
    return *job;
}

void MotionTools::setModel(std::shared_ptr<const ActivityModel> model, const QString& path) {
    m_useShipped->setEnabled(model != nullptr);
    m_preferences->setActivityModel(model ? QFileInfo(path).absoluteFilePath() : QString());
    m_model = std::move(model);
    m_modelName = fileNameText(path);
    if (m_document) {
        m_document->setActivityModel(m_model, m_modelName);
    }
}

void MotionTools::useModel(const QString& path) { loadModel(path, tr("The model cannot be used")); }

void MotionTools::loadModel(const QString& path, const QString& titleOfFailure) {
    LatestJob& job = newJob(titleOfFailure);
    job.start([file = nativePath(path)] { return openActivityModel(file); },
              [this, &job, path](ActivityModel model) {
                  setModel(std::make_shared<ActivityModel>(std::move(model)), path);
                  job.deleteLater();
              });
}

void MotionTools::train(const QStringList& files) {
    auto* dialog = new TrainingDialog(m_window);
    auto* job = new LatestJob(dialog);
    const auto model = std::make_shared<ActivityModel>();
    std::vector<std::filesystem::path> paths;
    std::ranges::transform(files, std::back_inserter(paths), nativePath);
    const auto start = [dialog, job, model, paths] {
        dialog->showMessage(tr("Training…"));
        job->start([request = TrainingRequest{paths, dialog->features()}](
                       const std::stop_token& stop) { return trainOnFiles(request, stop); },
                   [dialog, model](const Training& training) {
                       *model = training.model;
                       dialog->showTraining(training);
                   });
    };
    connect(job, &LatestJob::failed, dialog, &TrainingDialog::showMessage);
    connect(dialog, &TrainingDialog::featuresChanged, dialog, start);
    auto* saving = new LatestJob(dialog);
    connect(saving, &LatestJob::failed, dialog,
            [dialog](const QString& cause) { showProblem(dialog, tr("The model was not saved"), cause); });
    const auto save = [this, dialog, model, paths, saving](const QString& path) {
        const auto write = [trained = *model, paths, output = nativePath(path)] {
            checkOutput(output, paths, {}, true);
            writeWholeFile(output, trained.text());
            return trained;
        };
        saving->start(write, [this, dialog, path](ActivityModel saved) {
            setModel(std::make_shared<ActivityModel>(std::move(saved)), path);
            dialog->accept();
        });
    };
    connect(dialog, &TrainingDialog::saveAsked, this, [dialog, save, place = QFileInfo(files.front()).dir()] {
        askWhereToSave(dialog, tr("Save the model"), place.filePath("activity.model"), {modelFilter()}, save);
    });
    start();
    openDialog(dialog, [](const TrainingDialog&) {});
}

} // namespace ecgait
