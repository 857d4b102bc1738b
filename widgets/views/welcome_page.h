#pragma once

#include <QWidget>

namespace ecgait {

/// What the window shows before there is a signal: the ways to get one.
class WelcomePage : public QWidget {
    Q_OBJECT

public:
    explicit WelcomePage(const QList<QAction*>& ways);
};

} // namespace ecgait
