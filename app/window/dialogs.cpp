#include "app/window/dialogs.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QScreen>

namespace ecgait {

void boundToScreen(QDialog& dialog) {
    constexpr QSize frame(16, 40);              // a guess, as the true one is known only once it is shown
    if (dialog.testAttribute(Qt::WA_Resized)) { // Qt bounds the sizes that it chooses itself
        dialog.resize(dialog.size().boundedTo(dialog.parentWidget()->screen()->availableSize() - frame));
    }
}

void askWhereToSave(QWidget* parent, const QString& title, const QString& proposal, const QStringList& filters,
                    const std::function<void(const QString&)>& use) {
    auto* dialog = new QFileDialog(parent, title, QFileInfo(proposal).path());
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setNameFilters(filters);
    dialog->selectFile(QFileInfo(proposal).fileName());
    const auto follow = [dialog](const QString& filter) {
        dialog->setDefaultSuffix(filter.section("*.", -1).chopped(1));
    };
    follow(filters.front());
    QObject::connect(dialog, &QFileDialog::filterSelected, dialog, follow);
    openDialog(dialog, [use](const QFileDialog& done) { use(done.selectedFiles().value(0)); });
}

void askToConfirm(QWidget* parent, const QString& question, const QString& yes, const std::function<void()>& act) {
    auto* box = new QMessageBox(QMessageBox::Question, "ecgait", question, QMessageBox::Cancel, parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    QPushButton* button = box->addButton(yes, QMessageBox::AcceptRole);
    button->setObjectName("confirm");
    box->setDefaultButton(QMessageBox::Cancel);
    QObject::connect(button, &QPushButton::clicked, parent, act, Qt::QueuedConnection);
    box->open();
}

} // namespace ecgait
