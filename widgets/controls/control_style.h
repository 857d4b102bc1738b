#pragma once

namespace ecgait {

/// Gives the whole application its palette and the look of its controls.
void useTheme(bool dark);

} // namespace ecgait
