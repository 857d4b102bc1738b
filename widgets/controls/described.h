#pragma once

#include <QString>

namespace ecgait {

/// Gives a widget or an action the name that tests find it by, if any, and its tip.
template <typename Control> Control* described(Control* control, const QString& name, const QString& tip) {
    control->setObjectName(name);
    control->setToolTip(tip);
    return control;
}

/// For a widget without a label, `spoken` is what a screen reader calls it.
template <typename Widget>
Widget* described(Widget* widget, const QString& name, const QString& tip, const QString& spoken) {
    widget->setAccessibleName(spoken);
    return described(widget, name, tip);
}

} // namespace ecgait
