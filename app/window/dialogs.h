#pragma once

#include "widgets/controls/described.h"
#include "widgets/controls/mnemonics.h"

#include <QAction>
#include <QDialog>

#include <functional>

namespace ecgait {

void boundToScreen(QDialog& dialog);

/// Shows a dialog without blocking, and frees it when it closes.
template <typename Dialog, typename Use> Dialog* openDialog(Dialog* dialog, const Use& onAccepted) {
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QDialog::accepted, dialog->parent(), [dialog, onAccepted] { onAccepted(*dialog); });
    assignMnemonics(*dialog);
    boundToScreen(*dialog);
    dialog->open();
    return dialog;
}

/// Asks for a file to write. `filters` are such as "PNG (*.png)"; a name without an ending gets the chosen one's.
void askWhereToSave(QWidget* parent, const QString& title, const QString& proposal, const QStringList& filters,
                    const std::function<void(const QString&)>& use);
void askToConfirm(QWidget* parent, const QString& question, const QString& yes, const std::function<void()>& act);

} // namespace ecgait
