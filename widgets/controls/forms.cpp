#include "widgets/controls/forms.h"

#include "core/files/text/cells.h"
#include "widgets/controls/described.h"
#include "widgets/controls/labels.h"
#include "widgets/controls/theme.h"

#include <QDialog>
#include <QPushButton>

namespace ecgait {

OptionalNumber::OptionalNumber(const QString& name, double lowest, double highest)
    : m_lowest(lowest), m_highest(highest) {
    setObjectName(name);
    setToolTip(tr("From %1 to %2, or empty").arg(lowest).arg(highest));
    connect(this, &QLineEdit::textChanged, this,
            [this] { setStyleSheet(isSound() ? QString() : "color: " + colourOf(Ink::Warning).name()); });
}

std::optional<double> OptionalNumber::value() const {
    const std::optional<double> number = numberInText(text());
    return number && *number >= m_lowest && *number <= m_highest ? number : std::nullopt;
}

void OptionalNumber::setValue(std::optional<double> value) { setText(numberText(value)); }

bool OptionalNumber::isSound() const { return text().trimmed().isEmpty() || value(); }

QString OptionalNumber::problem(const QString& name, const QString& unit) const {
    if (isSound()) {
        return {};
    }
    const QString range = tr("from %1 to %2 %3").arg(numberText(m_lowest), numberText(m_highest), unit);
    const std::optional<double> number = numberInText(text());
    return number ? tr("The %1 must be %2, not %3.").arg(name, range, numberText(number))
                  : tr("The %1 must be a number %2, or empty.").arg(name, range);
}

QString numberText(std::optional<double> value) { return value ? QString::number(*value, 'g', 10) : QString(); }

std::optional<double> numberInText(const QString& text) {
    return numberInCell(text.trimmed().toStdString(), DecimalMark::Either);
}

QDialogButtonBox* buttonsOf(QDialog& dialog, const QString& okText) {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    buttons->button(QDialogButtonBox::Ok)->setText(okText);
    described(buttons->button(QDialogButtonBox::Ok), "ok", QObject::tr("Go on with what this dialog shows (Enter)"));
    buttons->button(QDialogButtonBox::Cancel)->setToolTip(QObject::tr("Close this dialog, and change nothing (Esc)"));
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    return buttons;
}

QLabel* problemLabel() {
    QLabel* label = paragraph({}, "problem");
    setInk(*label, Ink::Warning);
    return label;
}

} // namespace ecgait
