#include "app/window/main_window.h"

#include "app/window/live_feed.h"
#include "app/window/review_feed.h"
#include "app/window/view_menu.h"
#include "widgets/dashboard.h"
#include "widgets/labels.h"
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

QAction* described(QAction* action, const QString& name, const QString& tip) {
    action->setObjectName(name);
    action->setToolTip(tip);
    return action;
}

QStringList warningsOf(const Recording& recording) {
    QStringList warnings;
    for (const std::string& note : recording.notes) {
        warnings << toSentence(note);
    }
    return warnings;
}

} // namespace

MainWindow::MainWindow(Preferences& preferences)
    : m_preferences(&preferences), m_pages(new QStackedWidget), m_dashboard(new Dashboard), m_status(new StatusLine),
      m_treadmill(new QDoubleSpinBox) {
    setWindowTitle("ecgait");
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);
    setCentralWidget(m_pages);
    setStatusBar(m_status);

    QToolBar& toolBar = *addToolBar(tr("Commands"));
    toolBar.setMovable(false);
    toolBar.setStyleSheet("QToolButton { padding: 3px 8px }");
    addFileCommands(toolBar);
    addViewCommands(toolBar);
    m_pages->addWidget(m_dashboard);
    menuBar()->addMenu(tr("&Help"))->addAction(tr("&About ecgait"), this, [this] {
        QMessageBox::about(this, tr("About ecgait"),
                           tr("ecgait %1 counts steps from an ECG. It is a research tool and no medical device.\n\n"
                              "Free software under the GNU GPL, version 3 or later. Based in part on the work of the "
                              "Qwt project.")
                               .arg(ECGAIT_VERSION));
    });
    connect(&m_loading, &LatestJob::failed, this, [this](const QString& cause) {
        m_status->clearMessage();
        showProblem(this, tr("The file cannot be opened"), cause);
    });

    QStringList problems;
    m_settings = preferences.analysis(problems);
    m_status->setWarnings(problems);
    m_status->setPublishedSettings(m_settings == AnalysisSettings());
    if (!restoreGeometry(preferences.geometry())) {
        resize(QSize(1366, 768).boundedTo(screen()->availableSize()));
    }
}

void MainWindow::addFileCommands(QToolBar& toolBar) {
    QMenu& menu = *menuBar()->addMenu(tr("&File"));
    QAction* demo = described(menu.addAction(tr("&Demo"), Qt::CTRL | Qt::Key_D, this, [this] { openSource({}); }),
                              "demo", tr("Watch a simulated belt"));
    QAction* open = described(menu.addAction(tr("&Open…"), QKeySequence::Open, this,
                                             [this] { askForFile([this](const QString& path) { openFile(path); }); }),
                              "open", tr("Open a recording, or drop it here"));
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
    described(menu.addAction(tr("&Settings…"), Qt::CTRL | Qt::Key_Comma, this, &MainWindow::editSettings), "settings",
              tr("The settings of the published method"));
    menu.addSeparator();
    menu.addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close);

    toolBar.addActions({demo, open, replay});
    m_pages->addWidget(new WelcomePage({demo, open, replay}));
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
    toolBar.addActions({m_freeze, findChild<QAction*>("settings")});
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
    QLabel* label = plainLabel(tr("Simulated &treadmill"));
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
    const QString folder = QFileInfo(m_preferences->recentFiles().value(0)).path();
    if (const QString path = QFileDialog::getOpenFileName(this, tr("Choose a recording"), folder); !path.isEmpty()) {
        use(path);
    }
}

void MainWindow::load(const QString& path, const ReadOptions& options, const std::function<void(OpenedFile)>& use) {
    m_status->showMessage(tr("Opening %1…").arg(path));
    m_loading.start([path, options](const Progress&, const std::stop_token&) { return OpenedFile(path, options); },
                    [this, use](OpenedFile file) {
                        m_preferences->addRecentFile(file.path);
                        m_status->setWarnings(warningsOf(*file.recording));
                        m_belt.reset();
                        use(std::move(file));
                    });
}

void MainWindow::openSource(const SourceAddress& address, double speed, const ReadOptions& options) {
    const auto start = [this, speed](std::unique_ptr<Source> source) {
        const QString name = toQt(source->info().name);
        setFeed(std::make_unique<LiveFeed>(std::move(source), speed, m_settings, m_pool), name);
    };
    if (address.kind == SourceAddress::Kind::Demo) {
        m_loading.cancel();
        m_belt = std::make_shared<SimulatedBelt>(m_treadmill->value());
        start(demoSource(m_belt, speed));
    } else {
        load(toQt(address.target), options, [start, speed](const OpenedFile& file) {
            start(replaySource(file.recording, tr("Replay of %1").arg(file.name()).toStdString(), speed));
        });
    }
}

void MainWindow::openFile(const QString& path, const ReadOptions& options) {
    load(path, options, [this](OpenedFile file) {
        const QString name = file.name();
        auto feed = std::make_unique<ReviewFeed>(std::move(file), m_settings, m_pool);
        ReviewFeed* review = feed.get();
        setFeed(std::move(feed), name);
        TimeView& view = m_dashboard->timeView();
        view.setSelectable(true);
        view.show({Seconds{}, imfWindowLength});
        connect(&view, &TimeView::selected, review, &ReviewFeed::select);
        connect(&view, &TimeView::changed, review, [review, &view] { review->lookAt(view.timeAt(0.5)); });
    });
}

void MainWindow::setFeed(std::unique_ptr<Feed> feed, const QString& title) {
    m_feed = std::move(feed);
    connect(m_feed.get(), &Feed::sceneChanged, this, &MainWindow::showScene);
    connect(m_feed.get(), &Feed::progressed, m_status, &StatusLine::setProgress);
    connect(m_feed.get(), &Feed::failed, this,
            [this](const QString& cause) { showProblem(this, tr("The analysis stopped"), cause); });
    // Qt reads "[*]" in a title as its own placeholder, unless it is doubled.
    setWindowTitle(QString(title).replace("[*]", "[*][*]") + " – ecgait");
    m_status->clearMessage();
    m_status->setProgress(-1);
    m_demoControls->setVisible(m_belt != nullptr);
    m_freeze->setChecked(false);
    m_pages->setCurrentWidget(m_dashboard);
    showScene();
    TimeView& view = m_dashboard->timeView();
    view.setSelectable(false);
    view.select(std::nullopt);
    view.resetZoom();
}

void MainWindow::showScene() {
    const Scene& scene = m_feed->scene();
    m_dashboard->setScene(scene);
    m_freeze->setEnabled(scene.running || m_freeze->isChecked());
    m_status->setStatus(m_feed->status() + (m_freeze->isChecked() ? tr("  ·  plots frozen") : QString()),
                        scene.simulated);
}

void MainWindow::editSettings() {
    auto* dialog = new SettingsDialog(m_settings, this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QDialog::accepted, this, [this, dialog] {
        m_settings = dialog->settings();
        m_preferences->setAnalysis(m_settings);
        m_status->setPublishedSettings(m_settings == AnalysisSettings());
        if (m_feed) {
            m_feed->setSettings(m_settings);
        }
    });
    dialog->open();
}

void MainWindow::closeEvent(QCloseEvent* /*event*/) { m_preferences->setGeometry(saveGeometry()); }

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!droppedFile(*event).isEmpty()) {
        event->acceptProposedAction();
    }
}

void MainWindow::dropEvent(QDropEvent* event) { openFile(droppedFile(*event)); }

} // namespace ecgait
