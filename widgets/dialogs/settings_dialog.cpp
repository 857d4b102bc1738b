#include "widgets/dialogs/settings_dialog.h"

#include "core/signal/error.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/labels.h"

#include <QComboBox>
#include <QFormLayout>
#include <QGroupBox>
#include <QPushButton>

namespace ecgait {
namespace {

QDoubleSpinBox* boxFor(const Setting& setting) {
    auto* box = described(new QDoubleSpinBox, toQt(setting.key),
                          SettingsDialog::tr("%1. Default: %2").arg(toQt(setting.help)).arg(setting.get({})));
    box->setDecimals(setting.isWhole() ? 0 : 2);
    box->setRange(setting.lowest, setting.highest);
    box->setSingleStep(setting.isWhole() || setting.get({}) > 100.0 ? 1.0 : 0.05);
    return box;
}

} // namespace

SettingsDialog::SettingsDialog(const AnalysisSettings& settings, QWidget* parent) : QDialog(parent) {
    setWindowTitle(tr("Settings"));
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

    QDialogButtonBox* buttons = buttonsOf(*this, tr("Save"));
    m_ok = buttons->button(QDialogButtonBox::Ok);
    QPushButton* reset = buttons->addButton(tr("&Reset to published"), QDialogButtonBox::ResetRole);
    described(reset, "reset", tr("Fill in the values of the papers"));
    connect(reset, &QPushButton::clicked, this, [this] { fill({}); });

    verticalBox({groups, mutedLabel(tr("Saved settings hold for what is open, and for every later session.")),
                 m_problem, buttons},
                this);

    fill(settings);
    for (const QDoubleSpinBox* box : findChildren<QDoubleSpinBox*>()) {
        connect(box, &QDoubleSpinBox::valueChanged, this, &SettingsDialog::check);
    }
}

void SettingsDialog::offer(const std::vector<std::string>& names,
                           const std::function<AnalysisSettings(const std::string&)>& load) {
    if (names.empty()) {
        return;
    }
    auto* box = described(new QComboBox, "saved", tr("Fill in settings that were saved under a name"),
                          tr("Load saved settings"));
    box->setPlaceholderText(tr("Load saved settings"));
    for (const std::string& name : names) {
        box->addItem(toQt(name));
    }
    connect(box, &QComboBox::currentTextChanged, this, [this, load](const QString& name) {
        try {
            fill(load(name.toStdString()));
        } catch (const Error& error) {
            m_problem->setText(toSentence(error.what()));
        }
    });
    qobject_cast<QBoxLayout*>(layout())->insertWidget(0, box);
}

void SettingsDialog::fill(const AnalysisSettings& settings) {
    for (const Setting& setting : allSettings()) {
        auto* box = findChild<QDoubleSpinBox*>(toQt(setting.key));
        // A box rounds to its decimals, and a value from the command line or a file may have more.
        const QString decimals =
            QString::number(setting.get(settings), 'f', QLocale::FloatingPointShortest).section('.', 1);
        box->setDecimals(std::max(box->decimals(), static_cast<int>(decimals.size())));
        box->setValue(setting.get(settings));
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
