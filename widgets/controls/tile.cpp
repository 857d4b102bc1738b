#include "widgets/controls/tile.h"

#include <QPainter>

namespace ecgait {
namespace {

constexpr int padding = 5;
constexpr int indent = 16;
constexpr double figureSize = 3.4;

QFont titleFont() { return scaledFont(1.15, QFont::Bold); }
QFont pendingFont() { return scaledFont(1.7); }
QFont asideFont() { return scaledFont(1.25); }
int figureHeight() { return QFontMetrics(scaledFont(figureSize, QFont::Bold)).capHeight() + 2 * padding; }

} // namespace

Tile::Tile(const QString& name) {
    setObjectName(name);
    setMinimumWidth(120);
    setFixedHeight(2 * padding + QFontMetrics(titleFont()).height() + figureHeight() + fontMetrics().height());
}

void Tile::setContent(const Content& content) {
    if (content != m_content) {
        m_content = content;
        setAccessibleName(content.title);
        setAccessibleDescription(QStringList{content.figure, content.pending, content.aside, content.underAside,
                                             content.caution, content.detail}
                                     .join(' '));
        update();
    }
}

void Tile::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), palette().base());
    painter.fillRect(0, 0, 4, height(), colourOf(m_content.ink));
    const int room = width() - indent - padding;
    const auto write = [&](const QString& text, const QFont& font, Ink ink, int x, int baseline) {
        painter.setFont(font);
        painter.setPen(colourOf(ink));
        painter.drawText(indent + x, baseline, painter.fontMetrics().elidedText(text, Qt::ElideRight, room - x + 1));
    };
    write(m_content.title, titleFont(), m_content.ink, 0, padding + QFontMetrics(titleFont()).ascent());
    const bool warns = !m_content.caution.isEmpty();
    write(warns ? "⚠ " + m_content.caution : m_content.detail, font(), warns ? Ink::Warning : Ink::Muted, 0,
          height() - padding - fontMetrics().descent());

    const auto widthOf = [](const QString& text, const QFont& font) {
        return text.isEmpty() ? 0 : QFontMetrics(font).horizontalAdvance(text + ' ');
    };

    // A day's steps shrink to fit: a figure that is cut off would read as another.
    const int pendingWidth = widthOf(m_content.pending, pendingFont());
    const int asideWidth = std::max(widthOf(m_content.aside, asideFont()), widthOf(m_content.underAside, font()));
    const int left = room - pendingWidth - asideWidth;
    const int wanted = QFontMetrics(scaledFont(figureSize, QFont::Bold)).horizontalAdvance(m_content.figure) + padding;
    const double shrink = std::clamp(static_cast<double>(left) / wanted, 0.3, 1.0);
    const int baseline = QFontMetrics(titleFont()).height() + figureHeight();
    write(m_content.figure, scaledFont(figureSize * shrink, QFont::Bold), Ink::Text, 0, baseline);
    write(m_content.pending, pendingFont(), Ink::Muted, qRound(shrink * wanted), baseline);
    write(m_content.aside, asideFont(), Ink::Text, room - widthOf(m_content.aside, asideFont()),
          baseline - fontMetrics().height() - 2);
    write(m_content.underAside, font(), Ink::Text, room - widthOf(m_content.underAside, font()), baseline);
}

} // namespace ecgait
