#include "widgets/dialogs/export_dialog.h"

#include "widgets/controls/described.h"
#include "widgets/controls/forms.h"
#include "widgets/controls/labels.h"

#include <QFormLayout>

namespace ecgait {

ExportDialog::ExportDialog(std::optional<TimeSpan> selection, bool hasLegs, QWidget* parent)
    : QDialog(parent), m_selection(selection) {
    setWindowTitle(tr("Export"));
    described(m_format, "format", tr("What to write, and in which format"));
    m_range->setToolTip(tr("To export a part, select it first: click a trial, or drag with Shift"));
    m_personal->setToolTip(tr("Without this, the file has only the subject's code"));
    for (const Output& output : allOutputs()) {
        if (hasLegs || !output.needsLegs) {
            m_format->addItem(toQt(output.title), toQt(output.key));
        }
    }
    m_format->setMaxVisibleItems(m_format->count());
    m_range->addItem(tr("The whole recording"));
    if (selection) {
        m_range->addItem(
            tr("The selection, %1 to %2").arg(clockText(selection->start, 1), clockText(selection->end, 1)));
        m_range->setCurrentIndex(1);
    }
    connect(m_format, &QComboBox::currentIndexChanged, this,
            [this] { m_personal->setEnabled(output().group == Output::Group::Samples); });
    auto* form = new QFormLayout(this);
    form->addRow(tr("&What"), m_format);
    form->addRow(tr("&Range"), m_range);
    form->addRow(plainLabel(tr("Subject")), m_personal);
    form->addRow(buttonsOf(*this, tr("&Export…")));
}

const Output& ExportDialog::output() const { return outputNamed(m_format->currentData().toString().toStdString()); }

std::optional<TimeSpan> ExportDialog::span() const { return m_range->currentIndex() == 1 ? m_selection : std::nullopt; }

bool ExportDialog::withPersonalDetails() const { return m_personal->isChecked(); }

} // namespace ecgait
