#include "app/window/dialogs.h"

#include "app/window/background.h"
#include "core/signal/bytes.h"

#include <QApplication>
#include <QFileDialog>
#include <QMessageBox>
#include <QProcess>
#include <QPushButton>
#include <QScreen>
#include <QStandardPaths>
#include <QTemporaryFile>

#include <numbers>

namespace ecgait {
namespace {

std::string chimeAsWave() {
    constexpr int rate = 22050;
    constexpr int perNote = rate / 5;
    std::string samples;
    for (const double hz : {880.0, 1320.0}) {
        for (int i = 0; i < perNote; ++i) {
            const double loudness = 20000.0 * std::sqrt(std::sin(std::numbers::pi * i / perNote));
            appendLittleEndian(samples, std::llround(loudness * std::sin(2.0 * std::numbers::pi * hz * i / rate)), 2);
        }
    }
    std::string wave = "RIFF";
    appendLittleEndian(wave, 36 + std::ssize(samples), 4);
    wave += "WAVEfmt ";
    // The part's size, PCM, one channel, the rate, bytes a second, bytes and bits a sample.
    for (const auto& [value, width] :
         {std::pair(16, 4U), {1, 2U}, {1, 2U}, {rate, 4U}, {2 * rate, 4U}, {2, 2U}, {16, 2U}}) {
        appendLittleEndian(wave, value, width);
    }
    wave += "data";
    appendLittleEndian(wave, std::ssize(samples), 4);
    return wave + samples;
}

// Platform-specific (Linux): most desktops have silenced the beep, and Qt Multimedia is a large dependency for this.
bool playChime() {
    static std::mutex mutex;
    static QTemporaryFile file;
    const std::scoped_lock lock(mutex);
    for (const char* player : {"pw-play", "paplay", "aplay"}) {
        if (const QString program = QStandardPaths::findExecutable(player); !program.isEmpty()) {
            if (file.size() == 0 && file.open()) {
                file.write(QByteArray::fromStdString(chimeAsWave()));
                file.flush();
            }
            QProcess::startDetached(program, {file.fileName()});
            return true;
        }
    }
    return false;
}

} // namespace

void boundToScreen(QDialog& dialog) {
    constexpr QSize frame(16, 40);              // a guess, as the true one is known only once it is shown
    if (dialog.testAttribute(Qt::WA_Resized)) { // Qt bounds the sizes that it chooses itself
        dialog.resize(dialog.size().boundedTo(dialog.parentWidget()->screen()->availableSize() - frame));
    }
}

QAction* described(QAction* action, const QString& name, const QString& tip) {
    action->setObjectName(name);
    action->setToolTip(tip);
    return action;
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

void chime() {
    runInBackground([] {
        if (!playChime()) {
            QMetaObject::invokeMethod(QApplication::instance(), &QApplication::beep);
        }
    });
}

} // namespace ecgait
