#pragma once

#include <QByteArray>

class QWidget;

namespace ecgait {

/// A widget as the bytes of a file; `format` is "png", "svg" or "pdf". Throws `Error` for any other.
[[nodiscard]] QByteArray pictureOf(QWidget& widget, const QString& format);

} // namespace ecgait
