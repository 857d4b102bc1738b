#pragma once

#include "core/signal/recording.h"
#include "widgets/controls/forms.h"

class QComboBox;
class QLabel;
class QPlainTextEdit;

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

    QLineEdit* m_code;
    OptionalNumber* m_age;
    QComboBox* m_sex;
    OptionalNumber* m_mass;
    OptionalNumber* m_height;
    OptionalNumber* m_chest;
    QLabel* m_lengths;
    QPlainTextEdit* m_notes;
};

} // namespace ecgait
