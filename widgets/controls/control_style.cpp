#include "widgets/controls/control_style.h"

#include "widgets/controls/theme.h"

#include <QApplication>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>
#include <QToolBar>

namespace ecgait {
namespace {

void drawEdge(const QStyleOption& option, QPainter& painter, bool isFocused) {
    if (!isDark(option.palette)) {
        return;
    }
    const double width = isFocused ? 2.0 : 1.0;
    const double opacity = option.state.testFlag(QStyle::State_Enabled) ? 0.75 : 0.3;
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(isFocused ? option.palette.color(QPalette::Link) : colourOf(Ink::Muted, opacity), width));
    painter.setBrush(Qt::NoBrush);
    painter.drawRoundedRect(QRectF(option.rect).adjusted(width / 2, width / 2, -width / 2, -width / 2), 2.0, 2.0);
    painter.restore();
}

/// Fusion draws edges darker than the window, where a dark theme needs them lighter. A style sheet will not do for
/// any of this: it keeps the palette that it was made under.
class ControlStyle : public QProxyStyle {
public:
    ControlStyle() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element == PE_FrameLineEdit || element == PE_Frame) {
            drawEdge(*option, *painter, option->state.testFlag(State_HasFocus));
        } else if (element == PE_IndicatorCheckBox) {
            drawEdge(*option, *painter, false);
        } else if (element == PE_FrameFocusRect && option->state.testFlag(State_KeyboardFocusChange)) {
            drawEdge(*option, *painter, true);
        }
    }

    void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                            const QWidget* widget) const override {
        QProxyStyle::drawComplexControl(control, option, painter, widget);
        if (control == CC_SpinBox || control == CC_ComboBox) {
            drawEdge(*option, *painter, option->state.testFlag(State_HasFocus));
        }
    }

    [[nodiscard]] QSize sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& size,
                                         const QWidget* widget) const override {
        const bool isInToolBar =
            type == CT_ToolButton && widget != nullptr && qobject_cast<QToolBar*>(widget->parent()) != nullptr;
        return QProxyStyle::sizeFromContents(type, option, size, widget) + (isInToolBar ? QSize(10, 2) : QSize(0, 0));
    }
};

} // namespace

void useTheme(bool dark) {
    if (dynamic_cast<ControlStyle*>(QApplication::style()) == nullptr) {
        QApplication::setStyle(new ControlStyle);
    }
    QApplication::setPalette(themePalette(dark));
}

} // namespace ecgait
