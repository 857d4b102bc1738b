#pragma once

#include <QIcon>

namespace ecgait {

/// A line drawing in the colour of the theme's text, by the name of its command or view. Null for other names.
[[nodiscard]] QIcon iconOf(const QString& name);

} // namespace ecgait
