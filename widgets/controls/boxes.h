#pragma once

#include <QBoxLayout>

#include <variant>

namespace ecgait {

/// A widget or a layout in a box, and its share of the spare room.
struct BoxPart {
    BoxPart(QWidget* widget, int share = 0) : item(widget), stretch(share) {}
    BoxPart(QLayout* layout, int share = 0) : item(layout), stretch(share) {}

    std::variant<QWidget*, QLayout*> item;
    int stretch;
};

/// With an owner, the box becomes that widget's layout.
QBoxLayout* horizontalBox(std::initializer_list<BoxPart> parts, QWidget* owner = nullptr);
QBoxLayout* verticalBox(std::initializer_list<BoxPart> parts, QWidget* owner = nullptr);

} // namespace ecgait
