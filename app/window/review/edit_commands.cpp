#include "app/window/review/edit_commands.h"

#include "app/window/dialogs.h"
#include "core/motion/legs/step_reference.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/labels.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/session_band.h"

#include <QActionGroup>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QInputDialog>
#include <QLineEdit>
#include <QMainWindow>
#include <QMenu>
#include <QStatusBar>
#include <QToolBar>

namespace ecgait {

EditCommands::EditCommands(QMainWindow& window, QMenu& menu, Dashboard& dashboard, SessionBand& band)
    : QObject(&window), m_window(&window), m_dashboard(&dashboard), m_band(&band), m_bar(new QToolBar(tr("Edits"))),
      m_reason(new QLineEdit) {
    window.addToolBarBreak();
    window.addToolBar(m_bar);
    m_bar->setMovable(false);
    for (const auto& [action, name, text, key] :
         {std::tuple(m_undo.createUndoAction(this, tr("&Undo")), "undoEdit", tr("Undo"), Qt::CTRL | Qt::Key_Z),
          std::tuple(m_undo.createRedoAction(this, tr("&Redo")), "redoEdit", tr("Redo"),
                     Qt::CTRL | Qt::SHIFT | Qt::Key_Z)}) {
        action->setShortcut(key);
        action->setIconText(text);
        action->setObjectName(name);
        menu.addAction(action);
        m_bar->addAction(action);
    }
    addTrialCommands(menu);
    addCorrections(menu);
    addReferences(*menu.addMenu(tr("Reference of the recor&ding")), false);
    addReferences(*menu.addMenu(tr("Reference o&f the trial")), true);
    menu.addSeparator();
    add(menu, "editLog", tr("Show the lo&g of edits…"), {}, Needs::File, [this] { showLog(); });
    add(menu, "otherWork", tr("Use the work done on other samples"), {}, Needs::File, [this] {
        m_editor->edit(tr("using other work"), [this](Annotations& work) { work = *m_editor->ofOtherSamples(); });
    });
    described(m_reason, "editReason", tr("It is logged with each edit, until you change it"), tr("Reason for edits"));
    m_reason->setPlaceholderText(tr("Reason for the next edits"));
    m_reason->setClearButtonEnabled(true);
    m_bar->addSeparator();
    m_bar->addWidget(m_reason);
    connect(m_reason, &QLineEdit::returnPressed, &dashboard, qOverload<>(&QWidget::setFocus));
    connect(&dashboard.timeView(), &TimeView::changed, this, &EditCommands::enable);
    connect(&band.table(), &QTableWidget::itemSelectionChanged, this, &EditCommands::enable);
    connect(&dashboard, &Dashboard::referenceChosen, this,
            [this](StepReference chosen) { m_corrector->chooseReference(chosen); });
    setDocument(nullptr);
}

QAction* EditCommands::add(QMenu& menu, const char* name, const QString& text, const QKeySequence& key, Needs needs,
                           const std::function<void()>& act, const QString& onBar) {
    const QString keyText = key.isEmpty() ? QString() : QString(" (%1)").arg(key.toString(QKeySequence::NativeText));
    QAction* action =
        described(menu.addAction(text, key, this, act), name, QString(text).remove('&').remove(u'…') + keyText);
    action->setAutoRepeat(false);
    if (!onBar.isEmpty()) {
        action->setIconText(onBar);
        m_bar->addAction(action);
    }
    m_commands.emplace_back(action, needs);
    return action;
}

void EditCommands::addTrialCommands(QMenu& menu) {
    menu.addSeparator();
    m_bar->addSeparator();
    add(
        menu, "keepTrial", tr("Keep the selection as a &trial"), Qt::Key_T, Needs::Selection,
        [this] { m_trials->keepSelection(); }, tr("Keep as trial"));
    QMenu& make = *menu.addMenu(tr("M&ake trials"));
    add(
        make, "trialsFromBouts", tr("From the steady &bouts"), {}, Needs::File,
        [this] { m_trials->make({TrialRule::Kind::Bouts}); }, tr("Find bouts"));
    add(make, "trialsFromMarkers", tr("From pairs of &markers"), {}, Needs::File,
        [this] { m_trials->make({TrialRule::Kind::Markers}); });
    add(make, "trialsFromEnds", tr("From the &last seconds of each stage…"), {}, Needs::File, [this] {
        auto* dialog = new QInputDialog(m_window);
        dialog->setLabelText(tr("Keep this many seconds at the end of each stage:"));
        dialog->setIntRange(3, 86'400);
        dialog->setIntValue(60);
        connect(m_editor, &QObject::destroyed, dialog, &QDialog::reject);
        openDialog(dialog, [this](const QInputDialog& done) {
            m_trials->make({TrialRule::Kind::Last, Seconds(done.intValue())});
        });
    });
    QMenu& trial = *menu.addMenu(tr("T&his trial"));
    add(trial, "renameTrial", tr("Re&name it…"), Qt::Key_F2, Needs::Trial, [this] { m_trials->rename(); });
    add(
        trial, "splitTrial", tr("&Split it at the pointer"), Qt::Key_S, Needs::Trial, [this] { m_trials->split(); },
        tr("Split"));
    add(
        trial, "discardTrial", tr("&Discard it, or take it back…"), Qt::Key_D, Needs::Trial,
        [this] { m_trials->discard(); }, tr("Discard"));
    add(trial, "removeTrial", tr("&Remove it"), Qt::SHIFT | Qt::Key_Delete, Needs::Trial,
        [this] { m_trials->remove(); });
    add(menu, "setMarker", tr("Set a &marker at the pointer…"), Qt::Key_M, Needs::File,
        [this] { m_trials->addMarker(); });
}

void EditCommands::addCorrections(QMenu& menu) {
    using Kind = Ruling::Kind;
    menu.addSeparator();
    m_bar->addSeparator();
    QMenu& stretch = *menu.addMenu(tr("The sele&ction"));
    const auto rule = [&](const char* name, const QString& text, Qt::Key key, std::optional<Kind> kind,
                          const QString& onBar) {
        add(
            stretch, name, text, key, Needs::Selection, [this, kind] { m_corrector->rule(kind); }, onBar);
    };
    rule("leaveOut", tr("&Leave it out"), Qt::Key_L, Kind::LeftOut, tr("Leave out"));
    rule("callRest", tr("Call it r&est"), Qt::Key_Z, Kind::Rest, tr("Rest"));
    rule("callWalking", tr("Call it &walking"), Qt::Key_W, Kind::Walking, tr("Walking"));
    rule("callRunning", tr("Call it &running"), Qt::Key_R, Kind::Running, tr("Running"));
    rule("clearRuling", tr("&Take back what was said of it"), Qt::Key_Backspace, std::nullopt, {});
    m_bar->addSeparator();
    auto* modes = new QActionGroup(this);
    modes->setExclusionPolicy(QActionGroup::ExclusionPolicy::ExclusiveOptional);
    const auto setMode = [this, modes] {
        m_corrector->setMode(static_cast<Corrector::Mode>(modes->actions().indexOf(modes->checkedAction()) + 1));
    };
    modes->addAction(add(menu, "editBeats", tr("Edit &beats"), Qt::Key_B, Needs::File, setMode, tr("Beats")))
        ->setCheckable(true);
    modes->addAction(add(menu, "editSteps", tr("Edit reference &steps"), Qt::Key_E, Needs::File, setMode, tr("Steps")))
        ->setCheckable(true);
    QMenu& go = *menu.addMenu(tr("&Jump to"));
    add(
        go, "nextDoubt", tr("The &next doubtful stretch"), Qt::Key_N, Needs::File,
        [this] { m_corrector->goToDoubt(true); }, tr("Next doubt"));
    add(go, "previousDoubt", tr("The &previous doubtful stretch"), Qt::SHIFT | Qt::Key_N, Needs::File,
        [this] { m_corrector->goToDoubt(false); });
    add(
        go, "nextOddInterval", tr("The next &odd interval"), Qt::Key_O, Needs::File,
        [this] { m_corrector->goToOddInterval(true); }, tr("Next odd beat"));
    add(go, "previousOddInterval", tr("The previous odd &interval"), Qt::SHIFT | Qt::Key_O, Needs::File,
        [this] { m_corrector->goToOddInterval(false); });
}

void EditCommands::addReferences(QMenu& menu, bool isOfTrial) {
    using enum StepReference;
    using Choice = std::optional<StepReference>;
    for (const Choice reference :
         {Choice(), Choice(Accelerometer), Choice(Feet), Choice(ByEye), Choice(File), Choice(None)}) {
        const QString text = !reference ? (isOfTrial ? tr("That of the recording") : tr("The usual one"))
                                        : toQt(titleOf(*reference)) + (reference == File ? "…" : "");
        const std::string name =
            (isOfTrial ? "trialReference-" : "reference-") + std::string(reference ? nameOf(*reference) : "usual");
        QAction* action = add(menu, name.c_str(), text, {}, isOfTrial ? Needs::Trial : Needs::File, [=, this] {
            m_corrector->chooseReference(reference, isOfTrial ? m_trials->currentTrial() : std::nullopt);
        });
        action->setCheckable(true);
        connect(&menu, &QMenu::aboutToShow, action, [=, this] {
            if (m_editor) {
                const Annotations& work = m_editor->document().annotations();
                const Recording& recording = m_editor->document().analysis().recording();
                const std::optional<std::size_t> trial = m_trials->currentTrial();
                action->setChecked(
                    (isOfTrial ? (trial ? work.trials.at(*trial).reference : Choice()) : work.reference) == reference);
                action->setVisible(reference == Feet ? hasBothFeet(recording.legs)
                                                     : reference != Accelerometer || !recording.acceleration.empty());
            }
        });
    }
}

void EditCommands::setDocument(FileDocument* document) {
    m_editor =
        document == nullptr ? nullptr : new AnnotationEditor(*document, [this] { return m_reason->text().trimmed(); });
    m_bar->setVisible(m_editor);
    m_reason->clear();
    for (const auto& command : m_commands) {
        command.first->setChecked(false);
    }
    m_window->findChild<QAction*>("otherWork")->setVisible(m_editor && m_editor->ofOtherSamples());
    if (m_editor) {
        m_trials = nullptr; // making one moves the view, and so asks for it
        m_corrector = new Corrector(*m_editor, m_dashboard->timeView(), *m_window);
        m_trials = new TrialReview(*m_editor, *m_band, m_dashboard->timeView());
        m_undo.addStack(&m_editor->undoStack());
        m_editor->undoStack().setActive();
        connect(m_trials, &TrialReview::told, this, &EditCommands::tell);
        connect(m_corrector, &Corrector::told, this, &EditCommands::tell);
        connect(m_editor, &AnnotationEditor::saved, this, [this, document](const QString& where) {
            tell(tr("Saved in %1").arg(safeToShow(where)));
            Q_EMIT saved(document->file().path);
        });
        connect(m_editor, &AnnotationEditor::failed, this, [this](const QString& cause) {
            showProblem(m_window, tr("The edit was not saved"),
                        tr("The edit is on show, but was not saved: %1").arg(cause));
        });
    }
    enable();
}

void EditCommands::enable() {
    const bool isOpen = m_editor && m_trials != nullptr;
    const std::array has{isOpen, isOpen && m_dashboard->timeView().selection(), isOpen && m_trials->currentTrial()};
    for (const auto& [action, needs] : m_commands) {
        action->setEnabled(has.at(static_cast<std::size_t>(needs)));
    }
}

void EditCommands::tell(const QString& message) const {
    constexpr int milliseconds = 5000;
    m_window->statusBar()->showMessage(message, milliseconds);
}

void EditCommands::showLog() {
    const std::vector<LoggedEdit>& log = m_editor->document().annotations().log;
    auto* table = described(new QTableWidget(static_cast<int>(log.size()), 5), "editLogTable",
                            tr("The latest edit is the last"), tr("Edits"));
    table->setHorizontalHeaderLabels({tr("Time (UTC)"), tr("Edit"), tr("Before"), tr("After"), tr("Reason")});
    for (int row = 0; const LoggedEdit& edit : log) {
        for (int column = 0; const std::string& text : {edit.time, edit.what, edit.before, edit.after, edit.reason}) {
            table->setItem(row, column++, new QTableWidgetItem(toQt(text)));
        }
        ++row;
    }
    table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table->setTabKeyNavigation(false);
    table->resizeColumnsToContents();
    table->horizontalHeader()->setStretchLastSection(true);
    auto* dialog = new QDialog(m_window);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    verticalBox({table, buttons}, dialog);
    dialog->setWindowTitle(tr("The log of edits"));
    dialog->resize(940, 460);
    openDialog(dialog, [](const QDialog&) {});
}

} // namespace ecgait
