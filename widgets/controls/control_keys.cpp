#include "widgets/controls/control_keys.h"

#include <QAbstractButton>
#include <QAbstractItemView>
#include <QApplication>
#include <QComboBox>
#include <QKeyEvent>
#include <QScrollBar>
#include <QTabBar>

namespace ecgait {
namespace {

bool worksBy(const QObject* control, int key) {
    const bool isSideways = key == Qt::Key_Left || key == Qt::Key_Right;
    if (const auto* table = qobject_cast<const QAbstractItemView*>(control)) {
        return (isSideways || key == Qt::Key_Home) && table->horizontalScrollBar()->maximum() > 0;
    }
    if (qobject_cast<const QComboBox*>(control) != nullptr) {
        return key == Qt::Key_Space || key == Qt::Key_Home;
    }
    if (qobject_cast<const QTabBar*>(control) != nullptr) {
        return isSideways;
    }
    return qobject_cast<const QAbstractButton*>(control) != nullptr && key == Qt::Key_Space;
}

} // namespace

ControlKeys::ControlKeys(QWidget& window) : QObject(&window) {
    connect(qApp, &QApplication::focusChanged, this, [this](const QWidget*, QWidget* control) {
        if (control != nullptr && control->window() == parent()) {
            control->installEventFilter(this);
        }
    });
}

bool ControlKeys::eventFilter(QObject* control, QEvent* event) {
    if (event->type() != QEvent::ShortcutOverride && event->type() != QEvent::KeyPress) {
        return false;
    }
    const auto& press = *static_cast<QKeyEvent*>(event);
    if (press.modifiers().testAnyFlags(~Qt::KeyboardModifiers(Qt::KeypadModifier))) {
        return false;
    }
    if (event->type() == QEvent::ShortcutOverride && worksBy(control, press.key())) {
        event->accept();
        return true;
    }
    auto* button = qobject_cast<QAbstractButton*>(control);
    if (event->type() == QEvent::KeyPress && button != nullptr &&
        (press.key() == Qt::Key_Return || press.key() == Qt::Key_Enter)) {
        button->click();
        return true;
    }
    return false;
}

} // namespace ecgait
