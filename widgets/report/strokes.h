#pragma once

#include <QPainter>

#include <functional>
#include <vector>

class QWidget;

namespace ecgait {

/// Painting that any thread can repeat on any device, with lines kept as lines and text as text.
using Strokes = std::vector<std::function<void(QPainter&)>>;

/// QPicture will not do: it forgets where each child widget is cut off, and loses some of Qwt's labels.
[[nodiscard]] Strokes strokesOf(QWidget& widget);

} // namespace ecgait
