#include "widgets/dialogs/export_dialog.h"

#include "widgets/controls/forms.h"
#include "widgets/controls/labels.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>

namespace ecgait {

ExportDialog::ExportDialog(std::optional<TimeSpan> selection, QWidget* parent)
    : QDialog(parent), m_selection(selection), m_format(new QComboBox), m_range(new QComboBox),
      m_personal(new QCheckBox(tr("&Include age, sex, body measures and notes"))) {
    setWindowTitle(tr("Export"));
    m_format->setObjectName("format");
    m_format->addItem(tr("Recording as EDF+"), "edf");
    m_format->addItem(tr("Recording as BDF+ (finer steps)"), "bdf");
    m_format->addItem(tr("Recording as WFDB"), "hea");
    m_format->addItem(tr("Recording as CSV"), "csv");
    m_format->addItem(tr("IMFs as CSV"), "imfs.csv");
    m_format->addItem(tr("Step times as CSV"), "steps.csv");
    m_range->addItem(tr("The whole recording"));
    if (selection) {
        m_range->addItem(
            tr("The selection, %1 to %2").arg(clockText(selection->start, 1), clockText(selection->end, 1)));
        m_range->setCurrentIndex(1);
    }
    connect(m_format, &QComboBox::currentIndexChanged, this,
            [this] { m_personal->setEnabled(content() == Content::Samples); });
    auto* form = new QFormLayout(this);
    form->addRow(tr("&What"), m_format);
    form->addRow(tr("&Range"), m_range);
    form->addRow(tr("Subject"), m_personal);
    form->addRow(buttonsOf(*this, tr("&Export…")));
}

QString ExportDialog::ending() const { return m_format->currentData().toString(); }

ExportDialog::Content ExportDialog::content() const {
    return ending() == "imfs.csv" ? Content::Imfs : (ending() == "steps.csv" ? Content::StepTimes : Content::Samples);
}

std::optional<TimeSpan> ExportDialog::span() const { return m_range->currentIndex() == 1 ? m_selection : std::nullopt; }

bool ExportDialog::withPersonalDetails() const { return m_personal->isChecked(); }

} // namespace ecgait
