#pragma once

#include <QWidget>

namespace ecgait {

/// Lets the focused control of a window have the keys that it works by, ahead of the window's shortcuts. Enter
/// presses a focused button, as it does in a dialog.
class ControlKeys : public QObject {
public:
    explicit ControlKeys(QWidget& window);

protected:
    bool eventFilter(QObject* control, QEvent* event) override;
};

} // namespace ecgait
