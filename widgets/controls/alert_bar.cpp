#include "widgets/controls/alert_bar.h"

#include "widgets/controls/labels.h"
#include "widgets/controls/theme.h"

#include <QHBoxLayout>
#include <QPushButton>

namespace ecgait {

AlertBar::AlertBar(const QString& name, const QString& remedy) : m_text(paragraph({}, name)) {
    QPalette alarm;
    alarm.setColor(QPalette::Window, QColor(0xb4, 0x23, 0x18));
    alarm.setColor(QPalette::WindowText, Qt::white);
    setPalette(alarm);
    setAutoFillBackground(true);
    m_text->setFont(scaledFont(1.4, QFont::Bold));
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(16, 4, 16, 4);
    layout->addWidget(m_text, 1);
    if (!remedy.isEmpty()) {
        auto* button = new QPushButton(remedy);
        button->setToolTip(tr("Do what this alert calls for"));
        connect(button, &QPushButton::clicked, this, &AlertBar::remedyAsked);
        layout->addWidget(button);
    }
    hide();
}

QString AlertBar::text() const { return m_text->text(); }

bool AlertBar::setText(const QString& text) {
    const bool appears = isHidden() && !text.isEmpty();
    m_text->setText(text);
    setVisible(!text.isEmpty());
    return appears;
}

} // namespace ecgait
