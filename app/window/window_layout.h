#pragma once

#include "app/window/preferences.h"

class QMainWindow;
class QMenu;

namespace ecgait {

/// Fills the menu with a switch for each part that can be hidden, and has the window remember those and the sizes that
/// the user drags. Call it once the window has all its parts.
void rememberLayout(QMainWindow& window, QMenu& menu, Preferences& preferences);

} // namespace ecgait
