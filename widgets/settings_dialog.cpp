#include "widgets/settings_dialog.h"

#include "core/base/error.h"
#include "widgets/labels.h"
#include "widgets/theme.h"

#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QGroupBox>
#include <QPushButton>

namespace ecgait {
namespace {

QDoubleSpinBox* boxFor(const Setting& setting) {
    auto* box = new QDoubleSpinBox;
    box->setObjectName(toQt(setting.key));
    box->setDecimals(setting.isWhole() ? 0 : 2);
    box->setRange(setting.lowest, setting.highest);
    box->setSingleStep(setting.isWhole() || setting.get({}) > 100.0 ? 1.0 : 0.05);
    box->setToolTip(SettingsDialog::tr("%1. Default: %2").arg(toQt(setting.help)).arg(setting.get({})));
    return box;
}

} // namespace

SettingsDialog::SettingsDialog(const AnalysisSettings& settings, QWidget* parent)
    : QDialog(parent), m_problem(plainLabel()) {
    setWindowTitle(tr("Settings"));
    m_problem->setObjectName("problem");
    auto* groups = new QHBoxLayout;
    for (const SettingGroup group : {SettingGroup::Eemd, SettingGroup::Counting}) {
        auto* frame = new QGroupBox(group == SettingGroup::Eemd ? tr("EEMD") : tr("Choosing and counting"));
        auto* form = new QFormLayout(frame);
        for (const Setting& setting : allSettings()) {
            if (setting.group == group) {
                form->addRow(toQt(setting.label), boxFor(setting));
            }
        }
        groups->addWidget(frame);
    }

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    m_ok = buttons->button(QDialogButtonBox::Ok);
    QPushButton* reset = buttons->addButton(tr("&Reset to published"), QDialogButtonBox::ResetRole);
    reset->setObjectName("reset");
    connect(reset, &QPushButton::clicked, this, [this] { fill({}); });
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    QPalette warning = m_problem->palette();
    warning.setColor(QPalette::WindowText, colourOf(Ink::Warning));
    m_problem->setPalette(warning);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(groups);
    layout->addWidget(m_problem);
    layout->addWidget(buttons);

    fill(settings);
    for (const QDoubleSpinBox* box : findChildren<QDoubleSpinBox*>()) {
        connect(box, &QDoubleSpinBox::valueChanged, this, &SettingsDialog::check);
    }
}

void SettingsDialog::fill(const AnalysisSettings& settings) {
    for (const Setting& setting : allSettings()) {
        findChild<QDoubleSpinBox*>(toQt(setting.key))->setValue(setting.get(settings));
    }
}

AnalysisSettings SettingsDialog::settings() const {
    AnalysisSettings edited;
    for (const Setting& setting : allSettings()) {
        setting.set(edited, findChild<QDoubleSpinBox*>(toQt(setting.key))->value());
    }
    return edited;
}

void SettingsDialog::check() {
    try {
        checkForCounting(settings());
        m_problem->clear();
    } catch (const Error& error) {
        m_problem->setText(toSentence(error.what()));
    }
    m_ok->setEnabled(m_problem->text().isEmpty());
}

} // namespace ecgait
