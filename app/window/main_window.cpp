#include "app/window/main_window.h"

#include "app/window/belt_picker.h"
#include "app/window/demo_treadmill.h"
#include "app/window/dialogs.h"
#include "app/window/document_control.h"
#include "app/window/exporter.h"
#include "app/window/help/help_menu.h"
#include "app/window/motion_tools.h"
#include "app/window/review/edit_commands.h"
#include "app/window/session/lab_control.h"
#include "app/window/session/session_control.h"
#include "app/window/study/study_window.h"
#include "app/window/view_menu.h"
#include "app/window/window_layout.h"
#include "ble/belt_source.h"
#include "core/study/named_settings.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/control_keys.h"
#include "widgets/controls/icons.h"
#include "widgets/controls/status_line.h"
#include "widgets/dialogs/settings_dialog.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/session_band.h"
#include "widgets/views/welcome_page.h"

#include <QDropEvent>
#include <QFileDialog>
#include <QMenuBar>
#include <QMimeData>
#include <QScreen>
#include <QStackedWidget>
#include <QToolBar>

namespace ecgait {
namespace {

QString droppedFile(const QDropEvent& event) { return event.mimeData()->urls().value(0).toLocalFile(); }

} // namespace

MainWindow::MainWindow(Preferences& preferences)
    : m_preferences(&preferences),
      m_exporter(std::make_unique<Exporter>(this, [this] { return m_documents->document().contents().inputs(); })),
      m_pages(new QStackedWidget), m_dashboard(new Dashboard) {
    setWindowTitle("ecgait");
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);
    setCentralWidget(new QWidget);
    auto* band = new SessionBand;
    auto* rows = described(new QSplitter(Qt::Vertical), "rows", {});
    rows->addWidget(band);
    rows->addWidget(m_pages);
    rows->setChildrenCollapsible(false);
    rows->setStretchFactor(1, 1);
    QBoxLayout* layout = verticalBox({{rows, 1}}, centralWidget());
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    auto* status = new StatusLine;
    setStatusBar(status);

    QToolBar& toolBar = *addToolBar(tr("Commands"));
    toolBar.setMovable(false);
    addFileCommands();
    m_edits = new EditCommands(*this, *menuBar()->addMenu(tr("&Edit")), *m_dashboard, *band);
    addSessionCommands(*band);
    m_pages->addWidget(m_dashboard);
    QAction* freeze = addViewCommands();
    fillToolBar(toolBar);
    m_motion = std::make_unique<MotionTools>(*this, *m_preferences);
    m_dashboard->announceOffers();
    addHelpMenu(*this, [this] { return m_dashboard->isVisible() ? m_dashboard->manualPage() : "first-session.md"; });
    for (QAction* command : std::as_const(m_plotCommands)) {
        command->setEnabled(false);
    }
    new ControlKeys(*this);

    m_documents = std::make_unique<DocumentControl>(
        DocumentControl::Parts{this, m_preferences, &m_pool, m_dashboard, band, status, m_session.get(), m_motion.get(),
                               m_edits, new DemoTreadmill(toolBar), freeze, findChild<LabControl*>()});
    connect(m_documents.get(), &DocumentControl::documentChanged, this, &MainWindow::showDashboard);
    connect(m_documents.get(), &DocumentControl::statusChanged, this, &MainWindow::enableCommands);
    connect(m_exporter.get(), &Exporter::exported, status,
            [status](const QString& path) { status->showMessage(tr("Saved %1").arg(path), 5000); });
    assignMnemonics(*this);
    if (!restoreGeometry(preferences.geometry())) {
        fitToScreen();
    }
}

/// The frame's size is known only once it is shown, so on a small screen the window manager is left to fit it.
void MainWindow::fitToScreen() {
    constexpr QSize wanted(1366, 768);
    constexpr QSize largestFrame(16, 64);
    const QSize room = screen()->availableSize() - largestFrame;
    resize(wanted.boundedTo(room));
    if (size() != wanted) {
        setWindowState(Qt::WindowMaximized);
    }
}

/// Dialogs may hold work that uses the pool, which goes before Qt would delete them.
MainWindow::~MainWindow() { qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly)); }

void MainWindow::openSource(const SourceAddress& address, double speed, const ReadOptions& options) {
    m_documents->openSource(address, speed, options);
}

void MainWindow::watch(std::unique_ptr<Source> source, double speed, const std::shared_ptr<SimulatedBelt>& belt) {
    m_documents->watch(std::move(source), speed, belt);
}

void MainWindow::openFile(const QString& path, const ReadOptions& options) { m_documents->openFile(path, options); }

std::optional<std::filesystem::path> MainWindow::saveSession() { return m_session->saveBeforeExit(); }

/// By the three jobs: record, inspect and study.
void MainWindow::fillToolBar(QToolBar& toolBar) {
    toolBar.setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    toolBar.setIconSize({18, 18});
    for (const QString name : {"belt", "demo", "record", "marker", "", "open", "freeze", "", "study", "export"}) {
        QAction* command = name.isEmpty() ? toolBar.addSeparator() : findChild<QAction*>(name);
        command->setIcon(iconOf(name));
        command->setIconVisibleInMenu(false);
        toolBar.addAction(command);
    }
}

void MainWindow::addFileCommands() {
    QMenu& menu = *menuBar()->addMenu(tr("&File"));
    addOpeningCommands(menu);
    menu.addSeparator();
    m_export = described(menu.addAction(tr("&Export…"), Qt::CTRL | Qt::Key_E, this,
                                        [this] {
                                            m_exporter->askAndExport(m_documents->document().contents(),
                                                                     m_dashboard->cleanSettings());
                                        }),
                         "export", tr("Export the recording, or anything that was worked out from it"));
    m_export->setEnabled(false);
    m_plotCommands << described(menu.addAction(tr("Save the plots as a pi&cture…"), Qt::CTRL | Qt::SHIFT | Qt::Key_E,
                                               this, [this] { m_exporter->askAndSavePicture(*m_dashboard); }),
                                "picture", {});
    described(menu.addAction(tr("S&tudy…"), Qt::CTRL | Qt::Key_T, this, &MainWindow::openStudy), "study",
              tr("Make the report and the tables of a whole study"));
    menu.addSeparator();
    described(menu.addAction(tr("&Settings…"), Qt::CTRL | Qt::Key_Comma, this, &MainWindow::editSettings), "settings",
              tr("The settings of the published method"));
    menu.addSeparator();
    menu.addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close);
}

void MainWindow::addOpeningCommands(QMenu& menu) {
    QAction* demo = described(menu.addAction(tr("&Demo"), Qt::CTRL | Qt::Key_D, this, [this] { openSource({}); }),
                              "demo", tr("Watch a simulated belt"));
    described(menu.addAction(tr("Demo with &leg sensors"), this,
                             [this] {
                                 openSource({SourceAddress::Kind::Demo, "legs"});
                             }),
              "demoWithLegs", tr("Watch a simulated belt, with sensors on the thighs and feet"));
    auto* belts = new BeltPicker(*m_preferences, this);
    connect(belts, &BeltPicker::chosen, this, [this](const SourceAddress& address, const BeltOptions& options) {
        address.isBelt() ? watch(openBelt(address, options)) : openSource(address);
    });
    menu.addAction(belts->action());
    QAction* open = described(menu.addAction(tr("&Open…"), QKeySequence::Open, this,
                                             [this] { askForFile([this](const QString& path) { openFile(path); }); }),
                              "open", tr("Open a recording, or drop it here"));
    menu.addAction(tr("Open &with options…"), this,
                   [this] { askForFile([this](const QString& path) { m_documents->openFileWithOptions(path); }); });
    QMenu* recent = menu.addMenu(tr("Open &recent"));
    connect(&menu, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : m_preferences->recentFiles()) {
            recent->addAction(safeToShow(path).replace('&', "&&"), this, [this, path] { openFile(path); });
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
    m_pages->addWidget(new WelcomePage({demo, belts->action(), open, replay}));
}

void MainWindow::addSessionCommands(SessionBand& band) {
    QMenu& menu = *menuBar()->addMenu(tr("&Session"));
    m_session = std::make_unique<SessionControl>(
        SessionControl::Parts{this, m_preferences, &m_pool, &band, &m_dashboard->timeView()}, menu,
        *qobject_cast<QBoxLayout*>(centralWidget()->layout()));
    m_details = menu.addAction(tr("&Subject, trials and markers…"), Qt::CTRL | Qt::Key_I, this,
                               [this] { Q_EMIT m_documents->document().detailsAsked(); });
    described(m_details, "details", {})->setEnabled(false);
    menu.addSeparator();
    new LabControl(*this, menu);
}

/// Returns the command that freezes the plots.
QAction* MainWindow::addViewCommands() {
    QMenu& menu = *menuBar()->addMenu(tr("&View"));
    QAction* freeze =
        described(menu.addAction(tr("&Freeze")), "freeze", tr("Hold the plots still while counting goes on"));
    freeze->setShortcut(Qt::Key_Space);
    freeze->setCheckable(true);
    freeze->setEnabled(false);
    connect(freeze, &QAction::toggled, m_dashboard, &Dashboard::setFrozen);
    connect(&m_dashboard->timeView(), &TimeView::freezeAsked, this, [freeze] { freeze->setChecked(true); });
    menu.addSeparator();

    m_views = new QToolBar(tr("Views"));
    addToolBar(Qt::LeftToolBarArea, m_views);
    m_views->setMovable(false);
    m_views->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    m_views->setIconSize({22, 22});
    m_views->hide();
    m_plotCommands << fillViewMenu(menu, *m_views, *m_dashboard, *m_preferences);
    rememberLayout(*this, *menu.addMenu(tr("S&how")), *m_preferences);
    return freeze;
}

void MainWindow::enableCommands() {
    m_export->setEnabled(!m_documents->document().contents().path.isEmpty());
    m_details->setEnabled(m_export->isEnabled());
}

void MainWindow::showDashboard(const QString& title) {
    // Qt reads "[*]" in a title as its own placeholder, unless it is doubled.
    setWindowTitle(QString(title).replace("[*]", "[*][*]") + " – ecgait");
    for (QAction* command : std::as_const(m_plotCommands)) {
        command->setEnabled(true);
    }
    // Even hidden, the welcome page would ask for more height than a small screen has beside a session.
    m_pages->widget(0)->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    m_pages->setCurrentWidget(m_dashboard);
    m_views->show();
    m_dashboard->setFocus();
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

void MainWindow::openStudy() {
    if (auto* open = findChild<StudyWindow*>(); open != nullptr && open->isVisible()) {
        open->raise();
        open->activateWindow();
        return;
    }
    const Document::Contents& open = m_documents->document().contents();
    auto* study = new StudyWindow({.read = {.annotationFolder = annotationFolder()},
                                   .settings = open.settings,
                                   .motion = open.analysis ? open.analysis->motionSettings() : MotionSettings()},
                                  m_pool.inBackground(), m_preferences->session().folder, this);
    connect(study, &StudyWindow::trialAsked, this, [this](const QString& path, TimeSpan span) {
        m_documents->openTrial(path, span);
        raise();
        activateWindow();
    });
    connect(study, &StudyWindow::edited, m_documents.get(), &DocumentControl::reopen);
    connect(m_edits, &EditCommands::saved, study, &StudyWindow::recount);
    study->setAttribute(Qt::WA_DeleteOnClose);
    assignMnemonics(*study);
    boundToScreen(*study);
    study->show();
    if (!open.path.isEmpty()) {
        study->addFiles({open.path});
    }
}

void MainWindow::editSettings() {
    const NamedSettings saved(settingsFolder());
    auto* dialog = new SettingsDialog(m_documents->document().contents().settings, this);
    dialog->offer(saved.names(), [saved](const std::string& name) { return saved.load(name); });
    openDialog(dialog, [this](const SettingsDialog& done) { m_documents->useSettings(done.settings()); });
}

void MainWindow::closeEvent(QCloseEvent* event) {
    m_preferences->setGeometry(saveGeometry());
    if (m_session->isBusy() && !m_mayClose) {
        event->ignore();
        askToConfirm(this,
                     m_session->isFailing() ? tr("The latest part of the session is not on a disk. It will be saved in "
                                                 "your home folder or the temporary folder, if either has room.")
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
