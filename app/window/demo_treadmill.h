#pragma once

#include "core/sources/simulated_belt.h"

#include <QDoubleSpinBox>
#include <QObject>

class QAction;
class QToolBar;

namespace ecgait {

/// The speed control of the simulated belt. It shows only while there is one.
class DemoTreadmill : public QObject {
    Q_OBJECT

public:
    /// Adds itself to the end of the tool bar, which owns it.
    explicit DemoTreadmill(QToolBar& toolBar);

    /// Null for any other source.
    void setBelt(std::shared_ptr<SimulatedBelt> belt);
    [[nodiscard]] double kmh() const;
    /// For a speed that the belt knows already.
    void showSpeed(double kmh);

private:
    std::shared_ptr<SimulatedBelt> m_belt;
    QDoubleSpinBox* m_speed = new QDoubleSpinBox;
    QAction* m_place = nullptr;
};

} // namespace ecgait
