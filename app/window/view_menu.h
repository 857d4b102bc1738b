#pragma once

class QMenu;
class QToolBar;

namespace ecgait {

class Dashboard;
class Preferences;

/// Adds what changes only the look: the choice of view, zooming and panning by key, and light or dark.
void fillViewMenu(QMenu& menu, QToolBar& toolBar, Dashboard& dashboard, Preferences& preferences);

} // namespace ecgait
