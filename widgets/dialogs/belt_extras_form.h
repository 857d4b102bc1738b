#pragma once

#include "core/sources/belts/found_device.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QLabel;
class QLineEdit;

namespace ecgait {

/// What few users of a belt need: sensors on the legs, and help when the link fails.
class BeltExtrasForm : public QWidget {
    Q_OBJECT

public:
    explicit BeltExtrasForm(const BeltOptions& options);

    /// Lists a device for each place, if it could be a leg sensor.
    void offer(const FoundDevice& device);
    [[nodiscard]] bool hasWiredSensor() const;
    /// Throws `Error` for a capture that cannot be made.
    void apply(BeltOptions& options) const;

Q_SIGNALS:
    void changed();

private:
    [[nodiscard]] QWidget* legsBox(const BeltOptions& options);
    [[nodiscard]] QWidget* linkBox();

    std::map<Place, QComboBox*> m_sensors;
    QCheckBox* m_captures;
    QLineEdit* m_capturePath;
    QLabel* m_privacy;
    QCheckBox* m_pairsAgain;
};

} // namespace ecgait
