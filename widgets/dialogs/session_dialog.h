#pragma once

#include "widgets/controls/labels.h"
#include "widgets/dialogs/readiness_panel.h"
#include "widgets/dialogs/subject_form.h"

#include <QComboBox>
#include <QDialog>
#include <QLineEdit>

namespace ecgait {

struct SessionChoices {
    QString folder;
    QString protocol; ///< a name, a file or nothing
    std::optional<double> tightness;
    std::optional<double> heartLimit;
};

/// What to settle before a recording starts.
class SessionDialog : public QDialog {
    Q_OBJECT

public:
    SessionDialog(const Subject& subject, const SessionChoices& choices, QWidget* parent = nullptr);

    [[nodiscard]] Subject subject() const { return m_subject->subject(); }
    [[nodiscard]] SessionChoices choices() const;
    [[nodiscard]] QString path() const;
    void showProblem(const QString& cause);
    [[nodiscard]] ReadinessPanel& readiness() const { return *m_readiness; }
    /// For a session that was broken off.
    void offerToContinue(const QString& fileName);

Q_SIGNALS:
    /// The dialog stays open until the recording has started.
    void startAsked();
    void continueAsked();

private:
    void accept() override;
    void chooseProtocol(const QString& nameOrFile);
    void editProtocol();
    void proposeName();
    void check();

    SubjectForm* m_subject;
    QComboBox* m_protocol = new QComboBox;
    QLabel* m_outline = plainLabel();
    OptionalNumber* m_tightness = new OptionalNumber("tightness", 50, 150);
    OptionalNumber* m_heartLimit = new OptionalNumber("heartLimit", 40, 250);
    QLineEdit* m_folder;
    QLineEdit* m_name = new QLineEdit;
    ReadinessPanel* m_readiness = new ReadinessPanel;
    QLabel* m_problem = problemLabel();
    QDialogButtonBox* m_buttons;
};

} // namespace ecgait
