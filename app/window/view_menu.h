#pragma once

#include <QList>

class QAction;
class QMenu;
class QToolBar;

namespace ecgait {

class Dashboard;
class Preferences;

/// Adds what changes only the look: the choice of view, zooming and panning by key, a belt's lines, and light or dark.
/// Returns the commands that need plots to act on.
[[nodiscard]] QList<QAction*> fillViewMenu(QMenu& menu, QToolBar& toolBar, Dashboard& dashboard,
                                           Preferences& preferences);

} // namespace ecgait
