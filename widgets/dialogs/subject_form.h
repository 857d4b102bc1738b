#pragma once

#include "core/signal/recording.h"
#include "widgets/controls/forms.h"
#include "widgets/controls/labels.h"

#include <QComboBox>
#include <QLineEdit>
#include <QPlainTextEdit>

namespace ecgait {

/// Who wears the belt, and how long it must be for each tightness. Every field may stay empty.
class SubjectForm : public QWidget {
    Q_OBJECT

public:
    explicit SubjectForm(const Subject& subject);

    void setSubject(const Subject& subject);
    [[nodiscard]] Subject subject() const;
    /// Nothing if all is well.
    [[nodiscard]] QString problem() const;

Q_SIGNALS:
    void changed();

private:
    void showBeltLengths();

    QLineEdit* m_code = new QLineEdit;
    OptionalNumber* m_age = new OptionalNumber("age", 1, 130);
    QComboBox* m_sex = new QComboBox;
    OptionalNumber* m_mass = new OptionalNumber("mass", 1, 500);
    OptionalNumber* m_height = new OptionalNumber("height", 30, 280);
    OptionalNumber* m_chest = new OptionalNumber("chest", 30, 250);
    QLabel* m_lengths = plainLabel({}, "beltLengths");
    QPlainTextEdit* m_notes = new QPlainTextEdit;
};

} // namespace ecgait
