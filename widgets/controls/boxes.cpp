#include "widgets/controls/boxes.h"

namespace ecgait {
namespace {

QBoxLayout* filledBox(QBoxLayout* box, std::initializer_list<BoxPart> parts) {
    for (const auto& [item, stretch] : parts) {
        if (std::holds_alternative<QWidget*>(item)) {
            box->addWidget(std::get<QWidget*>(item), stretch);
        } else {
            box->addLayout(std::get<QLayout*>(item), stretch);
        }
    }
    return box;
}

} // namespace

QBoxLayout* horizontalBox(std::initializer_list<BoxPart> parts, QWidget* owner) {
    return filledBox(new QHBoxLayout(owner), parts);
}

QBoxLayout* verticalBox(std::initializer_list<BoxPart> parts, QWidget* owner) {
    return filledBox(new QVBoxLayout(owner), parts);
}

} // namespace ecgait
