#include "app/window/demo_treadmill.h"

#include "core/sources/sources.h"
#include "widgets/controls/described.h"
#include "widgets/controls/labels.h"

#include <QHBoxLayout>
#include <QToolBar>

namespace ecgait {

DemoTreadmill::DemoTreadmill(QToolBar& toolBar) : QObject(&toolBar) {
    described(m_speed, "treadmill", tr("The speed at which the simulated person moves"));
    m_speed->setRange(0.0, SimulatedBelt::topSpeedKmh);
    m_speed->setDecimals(1);
    m_speed->setSingleStep(0.9);
    m_speed->setSuffix(tr(" km/h"));
    m_speed->setValue(demoSpeedKmh);
    m_speed->setKeyboardTracking(false);
    m_speed->setFocusPolicy(Qt::ClickFocus); // with the focus it would take Space and the arrows from the plots
    connect(m_speed, &QDoubleSpinBox::editingFinished, m_speed, &QWidget::clearFocus);
    connect(m_speed, &QDoubleSpinBox::valueChanged, this, [this](double kmh) {
        if (m_belt) {
            m_belt->setSpeed(kmh);
        }
    });
    QLabel* label = plainLabel(tr("&Treadmill"));
    label->setBuddy(m_speed);
    auto* controls = new QWidget;
    auto* layout = new QHBoxLayout(controls);
    layout->setContentsMargins(0, 0, 8, 0);
    layout->addStretch();
    layout->addWidget(label);
    layout->addWidget(m_speed);
    m_place = toolBar.addWidget(controls);
    m_place->setVisible(false);
}

void DemoTreadmill::setBelt(std::shared_ptr<SimulatedBelt> belt) {
    m_belt = std::move(belt);
    m_place->setVisible(m_belt != nullptr);
}

double DemoTreadmill::kmh() const { return m_speed->value(); }

void DemoTreadmill::showSpeed(double kmh) {
    const QSignalBlocker blocker(m_speed);
    m_speed->setValue(kmh);
}

} // namespace ecgait
