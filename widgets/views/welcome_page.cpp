#include "widgets/views/welcome_page.h"

#include "widgets/controls/labels.h"
#include "widgets/controls/theme.h"

#include <QAction>
#include <QApplication>
#include <QPushButton>
#include <QVBoxLayout>

namespace ecgait {

WelcomePage::WelcomePage(const QList<QAction*>& ways) {
    auto* layout = new QVBoxLayout(this);
    layout->setSpacing(10);
    layout->addStretch(2);
    QLabel* icon = plainLabel();
    icon->setPixmap(QApplication::windowIcon().pixmap(96));
    layout->addWidget(icon, 0, Qt::AlignHCenter);
    QLabel* title = plainLabel(tr("Count steps from an ECG"));
    title->setFont(scaledFont(2.2, QFont::Bold));
    layout->addWidget(title, 0, Qt::AlignHCenter);
    layout->addSpacing(12);
    for (const QAction* way : ways) {
        auto* button = new QPushButton(way->toolTip());
        button->setToolTip(way->shortcut().toString(QKeySequence::NativeText));
        button->setFont(scaledFont(1.2));
        button->setMinimumSize(440, 44);
        connect(button, &QPushButton::clicked, way, &QAction::trigger);
        layout->addWidget(button, 0, Qt::AlignHCenter);
    }
    layout->addStretch(3);
    layout->addWidget(mutedLabel(tr("ecgait is a research tool and no medical device.")), 0, Qt::AlignHCenter);
}

} // namespace ecgait
