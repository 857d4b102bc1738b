#include "widgets/dialogs/subject_form.h"

#include "core/session/protocol.h"
#include "widgets/controls/described.h"

#include <QFormLayout>

namespace ecgait {

SubjectForm::SubjectForm(const Subject& subject) {
    described(m_code, "code", tr("Names the subject in files and reports. Use a code, and no real name."));
    m_sex->addItems({"", "female", "male", "other"});
    m_sex->setToolTip(tr("Stored with the session, and exported only if you ask for it"));
    m_notes->setToolTip(m_sex->toolTip());
    m_notes->setTabChangesFocus(true);
    m_notes->setMinimumHeight(80);
    m_notes->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored); // or it would spread the rows
    m_lengths->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    for (const OptionalNumber* field : {m_age, m_mass, m_height, m_chest}) {
        connect(field, &QLineEdit::textChanged, this, &SubjectForm::changed);
    }
    connect(m_code, &QLineEdit::textChanged, this, &SubjectForm::changed);
    connect(m_chest, &QLineEdit::textChanged, this, &SubjectForm::showBeltLengths);
    auto* form = new QFormLayout(this);
    form->addRow(tr("C&ode"), m_code);
    form->addRow(tr("&Age (years)"), m_age);
    form->addRow(tr("Se&x"), m_sex);
    form->addRow(tr("&Mass (kg)"), m_mass);
    form->addRow(tr("&Height (cm)"), m_height);
    form->addRow(tr("Ch&est (cm)"), m_chest);
    form->addRow(tr("Belt length"), m_lengths);
    form->addRow(tr("&Notes"), m_notes);
    setSubject(subject);
    showBeltLengths();
}

void SubjectForm::setSubject(const Subject& subject) {
    m_code->setText(toQt(subject.code));
    m_sex->setCurrentIndex(std::max(0, m_sex->findText(toQt(subject.sex))));
    m_age->setValue(subject.ageYears);
    m_mass->setValue(subject.massKg);
    m_height->setValue(subject.heightCm);
    m_chest->setValue(subject.chestCm);
    m_notes->setPlainText(toQt(subject.notes));
}

void SubjectForm::showBeltLengths() {
    QStringList lengths;
    for (const double percent : usualTightnesses) {
        lengths << tr("%1 %: %2 cm")
                       .arg(percent)
                       .arg(m_chest->value() ? QString::number(*m_chest->value() * percent / 100.0, 'f', 1) : "–");
    }
    m_lengths->setText(lengths.mid(0, 2).join("     ") + '\n' + lengths.mid(2).join("     "));
}

Subject SubjectForm::subject() const {
    return {m_code->text().trimmed().toStdString(),
            m_age->value(),
            m_sex->currentText().toStdString(),
            m_mass->value(),
            m_height->value(),
            m_chest->value(),
            m_notes->toPlainText().toStdString()};
}

QString SubjectForm::problem() const {
    for (const auto& [field, unit] : {std::pair(m_age, tr("years")), std::pair(m_mass, tr("kg")),
                                      std::pair(m_height, tr("cm")), std::pair(m_chest, tr("cm"))}) {
        if (!field->isSound()) {
            return field->problem(field->objectName(), unit);
        }
    }
    return {};
}

} // namespace ecgait
