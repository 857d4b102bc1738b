#pragma once

#include "widgets/report/strokes.h"

#include <memory>

namespace ecgait {

/// What a widget draws at one moment. Taking it is quick; the slow work of making a file can be left to any thread.
class Picture {
public:
    explicit Picture(QWidget& widget);

    /// The bytes of a file; `format` is "png", "svg" or "pdf". Throws `Error` for any other.
    [[nodiscard]] QByteArray encoded(const QString& format) const;

private:
    void paintOn(QPaintDevice& device) const;

    std::shared_ptr<const Strokes> m_strokes;
    QSize m_size;
    int m_dotsPerInch;
    QColor m_ground;
};

} // namespace ecgait
