#pragma once

#include "app/window/review/corrector.h"
#include "app/window/review/trial_review.h"

#include <QPointer>
#include <QUndoGroup>

class QLineEdit;
class QMainWindow;
class QMenu;
class QToolBar;

namespace ecgait {

class Dashboard;

/// The Edit menu and its tool bar, which act on the file under review.
class EditCommands : public QObject {
    Q_OBJECT

public:
    EditCommands(QMainWindow& window, QMenu& menu, Dashboard& dashboard, SessionBand& band);

    /// Null for anything but a file.
    void setDocument(FileDocument* document);
    void showTrial(TimeSpan span) { m_trials->showTrial(span); }

Q_SIGNALS:
    void saved(const QString& recording);

private:
    /// What a command acts on.
    enum class Needs : std::uint8_t { File, Selection, Trial };

    QAction* add(QMenu& menu, const char* name, const QString& text, const QKeySequence& key, Needs needs,
                 const std::function<void()>& act, const QString& onBar = {});
    void addTrialCommands(QMenu& menu);
    void addCorrections(QMenu& menu);
    void addReferences(QMenu& menu, bool isOfTrial);
    void enable();
    void tell(const QString& message) const;
    void showLog();

    QMainWindow* m_window;
    Dashboard* m_dashboard;
    SessionBand* m_band;
    QToolBar* m_bar;
    QLineEdit* m_reason;
    QUndoGroup m_undo;
    std::vector<std::pair<QAction*, Needs>> m_commands;
    QPointer<AnnotationEditor> m_editor;
    TrialReview* m_trials = nullptr; // these two go with the editor
    Corrector* m_corrector = nullptr;
};

} // namespace ecgait
