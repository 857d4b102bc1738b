#include "app/window/main_window.h"

#include "app/window/belt_picker.h"
#include "app/window/dialogs.h"
#include "app/window/exporter.h"
#include "app/window/motion_tools.h"
#include "app/window/review_feed.h"
#include "app/window/session_control.h"
#include "app/window/study_window.h"
#include "app/window/trial_review.h"
#include "app/window/view_menu.h"
#include "ble/belt_source.h"
#include "core/session/session_file.h"
#include "core/steps/named_settings.h"
#include "widgets/dashboard.h"
#include "widgets/labels.h"
#include "widgets/session_band.h"
#include "widgets/settings_dialog.h"
#include "widgets/status_line.h"
#include "widgets/welcome_page.h"

#include <QDoubleSpinBox>
#include <QDropEvent>
#include <QFileDialog>
#include <QHBoxLayout>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QStackedWidget>
#include <QToolBar>

namespace ecgait {
namespace {

QString droppedFile(const QDropEvent& event) { return event.mimeData()->urls().value(0).toLocalFile(); }

} // namespace

MainWindow::MainWindow(Preferences& preferences)
    : m_preferences(&preferences), m_exporter(std::make_unique<Exporter>(this, m_pool)), m_opener(preferences, this),
      m_pages(new QStackedWidget), m_dashboard(new Dashboard), m_band(new SessionBand), m_status(new StatusLine),
      m_treadmill(new QDoubleSpinBox) {
    setWindowTitle("ecgait");
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);
    setCentralWidget(new QWidget);
    auto* layout = new QVBoxLayout(centralWidget());
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    layout->addWidget(m_band);
    layout->addWidget(m_pages, 1);
    setStatusBar(m_status);

    QToolBar& toolBar = *addToolBar(tr("Commands"));
    toolBar.setMovable(false);
    toolBar.setStyleSheet("QToolButton { padding: 3px 8px }");
    addFileCommands(toolBar);
    addSessionCommands(toolBar);
    addViewCommands(toolBar);
    m_pages->addWidget(m_dashboard);
    m_motion = new MotionTools(*this, *m_dashboard);
    menuBar()->addMenu(tr("&Help"))->addAction(tr("&About ecgait"), this, [this] {
        QMessageBox::about(this, tr("About ecgait"),
                           tr("ecgait %1 counts steps from an ECG. It is a research tool and no medical device.\n\n"
                              "Free software under the GNU GPL, version 3 or later. Based in part on the work of the "
                              "Qwt project.")
                               .arg(ECGAIT_VERSION));
    });
    connect(&m_opener, &FileOpener::busy, m_status, [this](const QString& what) { m_status->showMessage(what); });
    connect(m_exporter.get(), &Exporter::exported, m_status,
            [this](const QString& path) { m_status->showMessage(tr("Saved %1").arg(path), 5000); });

    QStringList problems;
    m_settings = preferences.analysis(problems);
    m_status->setWarnings(problems);
    m_status->setPublishedSettings(m_settings == AnalysisSettings());
    if (!restoreGeometry(preferences.geometry())) {
        resize(QSize(1366, 768).boundedTo(screen()->availableSize()));
    }
}

/// Dialogs may hold work that uses the pool, which goes before Qt would delete them.
MainWindow::~MainWindow() { qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly)); }

void MainWindow::addFileCommands(QToolBar& toolBar) {
    QMenu& menu = *menuBar()->addMenu(tr("&File"));
    QAction* demo = described(menu.addAction(tr("&Demo"), Qt::CTRL | Qt::Key_D, this, [this] { openSource({}); }),
                              "demo", tr("Watch a simulated belt"));
    auto* belts = new BeltPicker(*m_preferences, this);
    connect(belts, &BeltPicker::chosen, this,
            [this](const SourceAddress& address, const BeltOptions& options) { watch(openBelt(address, options)); });
    menu.addAction(belts->action());
    QAction* open = described(menu.addAction(tr("&Open…"), QKeySequence::Open, this,
                                             [this] { askForFile([this](const QString& path) { openFile(path); }); }),
                              "open", tr("Open a recording, or drop it here"));
    menu.addAction(tr("Open &with options…"), this, [this] {
        askForFile([this](const QString& path) { m_opener.ask(path, std::bind_front(&MainWindow::review, this)); });
    });
    QMenu* recent = menu.addMenu(tr("Open &recent"));
    connect(&menu, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : m_preferences->recentFiles()) {
            recent->addAction(QString(path).replace('&', "&&"), this, [this, path] { openFile(path); });
        }
        recent->setEnabled(!recent->isEmpty());
    });
    QAction* replay = described(menu.addAction(tr("Re&play…"), Qt::CTRL | Qt::SHIFT | Qt::Key_O, this,
                                               [this] {
                                                   askForFile([this](const QString& path) {
                                                       openSource({SourceAddress::Kind::Replay, path.toStdString()});
                                                   });
                                               }),
                                "replay", tr("Play a recording as if it came from a belt"));
    menu.addSeparator();
    m_export = described(menu.addAction(tr("&Export…"), Qt::CTRL | Qt::Key_E, this, &MainWindow::exportRecording),
                         "export", tr("Export the recording, its IMFs or its step times"));
    m_export->setEnabled(false);
    described(menu.addAction(tr("Save the plots as a pi&cture…"), Qt::CTRL | Qt::SHIFT | Qt::Key_E, this,
                             [this] { m_exporter->askAndSavePicture(*m_dashboard); }),
              "picture", {})
        ->setEnabled(false);
    described(menu.addAction(tr("S&tudy…"), Qt::CTRL | Qt::Key_T, this, &MainWindow::openStudy), "study",
              tr("Make the tables of one session or many"));
    menu.addSeparator();
    described(menu.addAction(tr("&Settings…"), Qt::CTRL | Qt::Key_Comma, this, &MainWindow::editSettings), "settings",
              tr("The settings of the published method"));
    menu.addSeparator();
    menu.addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close);

    toolBar.addActions({demo, belts->action(), open});
    m_pages->addWidget(new WelcomePage({demo, belts->action(), open, replay}));
}

void MainWindow::addSessionCommands(QToolBar& toolBar) {
    QMenu& menu = *menuBar()->addMenu(tr("&Session"));
    m_session = std::make_unique<SessionControl>(
        SessionControl::Parts{this, m_preferences, &m_pool, &m_settings, m_band, &m_dashboard->timeView()}, menu,
        *qobject_cast<QBoxLayout*>(centralWidget()->layout()));
    m_details = menu.addAction(tr("&Subject, trials and markers…"), Qt::CTRL | Qt::Key_I, this,
                               [this] { m_review ? m_review->editDetails() : m_session->editDetails(); });
    described(m_details, "details", {})->setEnabled(false);
    connect(m_session.get(), &SessionControl::changed, this, &MainWindow::showStatus);
    connect(m_session.get(), &SessionControl::reviewAsked, this, [this](const QString& path) { openFile(path); });
    connect(m_session.get(), &SessionControl::speedAsked, this, [this](double kmh) {
        const QSignalBlocker blocker(m_treadmill); // the belt knows already
        m_treadmill->setValue(kmh);
    });
    toolBar.addSeparator();
    toolBar.addActions({findChild<QAction*>("record"), findChild<QAction*>("marker"), m_export});
}

void MainWindow::addViewCommands(QToolBar& toolBar) {
    QMenu& menu = *menuBar()->addMenu(tr("&View"));
    m_freeze = described(menu.addAction(tr("&Freeze")), "freeze", tr("Hold the plots still while counting goes on"));
    m_freeze->setShortcut(Qt::Key_Space);
    m_freeze->setCheckable(true);
    m_freeze->setEnabled(false);
    connect(m_freeze, &QAction::toggled, m_dashboard, &Dashboard::setFrozen);
    connect(&m_dashboard->timeView(), &TimeView::freezeAsked, this, [this] { m_freeze->setChecked(true); });
    menu.addSeparator();

    toolBar.addSeparator();
    fillViewMenu(menu, toolBar, *m_dashboard, *m_preferences);
    toolBar.addSeparator();
    toolBar.addAction(m_freeze);
    addDemoControls(toolBar);
}

void MainWindow::addDemoControls(QToolBar& toolBar) {
    m_treadmill->setObjectName("treadmill");
    m_treadmill->setRange(0.0, SimulatedBelt::topSpeedKmh);
    m_treadmill->setDecimals(1);
    m_treadmill->setSingleStep(0.9);
    m_treadmill->setSuffix(tr(" km/h"));
    m_treadmill->setValue(demoSpeedKmh);
    m_treadmill->setKeyboardTracking(false);
    m_treadmill->setFocusPolicy(Qt::ClickFocus); // with the focus it would take Space and the arrows from the plots
    connect(m_treadmill, &QDoubleSpinBox::editingFinished, m_treadmill, &QWidget::clearFocus);
    connect(m_treadmill, &QDoubleSpinBox::valueChanged, this, [this](double kmh) {
        if (m_belt) {
            m_belt->setSpeed(kmh);
        }
    });
    QLabel* label = plainLabel(tr("&Treadmill"));
    label->setBuddy(m_treadmill);
    auto* controls = new QWidget;
    auto* layout = new QHBoxLayout(controls);
    layout->setContentsMargins(0, 0, 8, 0);
    layout->addStretch();
    layout->addWidget(label);
    layout->addWidget(m_treadmill);
    m_demoControls = toolBar.addWidget(controls);
    m_demoControls->setVisible(false);
}

void MainWindow::askForFile(const std::function<void(const QString&)>& use) {
    if (!m_session->mayLeave()) {
        return;
    }
    const QString folder = QFileInfo(m_preferences->recentFiles().value(0)).path();
    if (const QString path = QFileDialog::getOpenFileName(this, tr("Choose a recording"), folder); !path.isEmpty()) {
        use(path);
    }
}

void MainWindow::openSource(const SourceAddress& address, double speed, const ReadOptions& options) {
    if (!m_session->mayLeave()) {
        return;
    }
    if (address.kind == SourceAddress::Kind::Demo) {
        auto belt = std::make_shared<SimulatedBelt>(m_treadmill->value());
        watch(demoSource(belt, speed), speed, belt);
    } else {
        m_opener.open(toQt(address.target), options, [this, speed](const OpenedFile& file) {
            watch(replaySource(file.recording, tr("Replay of %1").arg(file.name()).toStdString(), speed), speed);
            m_status->setWarnings(file.warnings);
        });
    }
}

void MainWindow::watch(std::unique_ptr<Source> source, double speed, const std::shared_ptr<SimulatedBelt>& belt) {
    if (!m_session->mayLeave()) {
        return;
    }
    m_opener.cancel();
    m_feed.reset(); // a belt takes one link at a time
    QStringList problems;
    m_settings = m_preferences->analysis(problems);
    m_status->setWarnings(problems);
    m_belt = belt;
    const QString name = toQt(source->info().name);
    setFeed(std::make_unique<LiveFeed>(std::move(source), speed, m_settings, m_pool), name);
}

void MainWindow::openFile(const QString& path, const ReadOptions& options) {
    if (m_session->mayLeave()) {
        m_opener.open(path, options, std::bind_front(&MainWindow::review, this));
    }
}

void MainWindow::review(OpenedFile file) {
    if (!m_session->mayLeave()) {
        return;
    }
    m_settings = m_preferences->analysis(file.warnings);
    try {
        m_settings = withValues(m_settings, file.recording->settings);
    } catch (const Error& error) {
        file.warnings << tr("The session's own settings cannot be used: %1.").arg(toQt(error.what()));
    }
    m_status->setWarnings(file.warnings);
    m_belt.reset();
    auto feed = std::make_unique<ReviewFeed>(file, m_settings, m_pool);
    ReviewFeed* counts = feed.get();
    setFeed(std::move(feed), file.name());
    m_motion->setRecording(file.recording, file.path);
    TimeView& view = m_dashboard->timeView();
    view.setSelectable(true);
    view.show({Seconds{}, imfWindowLength});
    connect(&view, &TimeView::selected, counts, &ReviewFeed::select);
    connect(&view, &TimeView::changed, counts, [counts, &view] { counts->lookAt(view.timeAt(0.5)); });
    m_review = std::make_unique<TrialReview>(std::move(file), *m_band, view, m_pool);
    m_review->count(m_settings);
    connect(m_review.get(), &TrialReview::corrected, this, [this](const QString& path) { openFile(path); });
    showStatus();
}

void MainWindow::setFeed(std::unique_ptr<Feed> feed, const QString& title) {
    m_review.reset();
    m_feed = std::move(feed);
    m_motion->setRecording();
    connect(m_feed.get(), &Feed::sceneChanged, this, &MainWindow::showScene);
    connect(m_feed.get(), &Feed::progressed, m_status, &StatusLine::setProgress);
    connect(m_feed.get(), &Feed::failed, this,
            [this](const QString& cause) { showProblem(this, tr("The analysis stopped"), cause); });
    connect(m_feed.get(), &Feed::sourceFailed, this,
            [this](const QString& cause) { showProblem(this, tr("The belt cannot be used"), cause); });
    connect(m_status, &StatusLine::stopAsked, m_feed.get(), &Feed::stopSource);
    m_session->setFeed(qobject_cast<LiveFeed*>(m_feed.get()),
                       m_belt ? std::bind_front(&SimulatedBelt::setSpeed, m_belt) : std::function<void(double)>());
    // Qt reads "[*]" in a title as its own placeholder, unless it is doubled.
    setWindowTitle(QString(title).replace("[*]", "[*][*]") + " – ecgait");
    m_status->clearMessage();
    m_status->setProgress(-1);
    m_status->setPublishedSettings(m_settings == AnalysisSettings());
    m_demoControls->setVisible(m_belt != nullptr);
    m_freeze->setChecked(false);
    findChild<QAction*>("picture")->setEnabled(true);
    m_pages->setCurrentWidget(m_dashboard);
    showScene();
    TimeView& view = m_dashboard->timeView();
    view.setSelectable(false);
    view.select(std::nullopt);
    view.resetZoom();
}

void MainWindow::showScene() {
    m_dashboard->setScene(m_feed->scene());
    m_freeze->setEnabled(m_feed->scene().running || m_freeze->isChecked());
    showStatus();
}

void MainWindow::showStatus() {
    if (m_feed) {
        m_status->setStatus(m_feed->status() + m_session->status() +
                                (m_freeze->isChecked() ? tr("  ·  plots frozen") : QString()),
                            m_feed->scene().simulated);
        m_status->setSourceStatus(m_feed->sourceStatus());
        const bool hasSession = !m_session->path().isEmpty();
        m_export->setEnabled(m_review || hasSession);
        m_details->setEnabled(m_review ? m_review->file().recording->format == sessionFormatName : hasSession);
    }
}

void MainWindow::exportRecording() {
    if (m_review) {
        m_exporter->askAndExport({m_review->file().path, m_review->file().recording, m_settings},
                                 m_dashboard->timeView().selection());
    } else {
        m_exporter->askAndExport({m_session->path(), nullptr, m_settings}, std::nullopt);
    }
}

void MainWindow::openStudy() {
    auto* study = new StudyWindow(m_settings, m_pool, m_preferences->session().folder, this);
    openDialog(study, [](const StudyWindow&) {});
    if (const QString path = m_review ? m_review->file().path : m_session->path(); path.endsWith(".ecgait")) {
        study->addFiles({path});
    }
}

void MainWindow::editSettings() {
    const NamedSettings saved(settingsFolder());
    auto* dialog = new SettingsDialog(m_settings, this);
    dialog->offer(saved.names(), [saved](const std::string& name) { return saved.load(name); });
    openDialog(dialog, [this](const SettingsDialog& done) { useSettings(done.settings()); });
}

void MainWindow::useSettings(const AnalysisSettings& settings) {
    m_settings = settings;
    m_preferences->setAnalysis(settings);
    m_status->setPublishedSettings(settings == AnalysisSettings());
    if (m_feed) {
        m_feed->setSettings(settings);
    }
    if (m_review) {
        m_review->count(settings);
    }
}

void MainWindow::closeEvent(QCloseEvent* event) {
    m_preferences->setGeometry(saveGeometry());
    if (m_session->isBusy() && !m_mayClose) {
        event->ignore();
        askToConfirm(this,
                     m_session->isFailing() ? tr("The latest part of the session is not on a disk, and would be lost.")
                                            : tr("A session is being recorded. What there is so far is kept."),
                     tr("Stop and quit"), [this] {
                         m_mayClose = true;
                         close();
                     });
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!droppedFile(*event).isEmpty()) {
        event->acceptProposedAction();
    }
}

void MainWindow::dropEvent(QDropEvent* event) { openFile(droppedFile(*event)); }

} // namespace ecgait
