#pragma once

#include "core/sources/belts/found_device.h"

#include <QCheckBox>
#include <QLineEdit>

class QComboBox;
class QLabel;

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
    QCheckBox* m_captures = new QCheckBox(tr("&Write a capture of the link"));
    QLineEdit* m_capturePath = new QLineEdit;
    QLabel* m_privacy;
    QCheckBox* m_pairsAgain = new QCheckBox(tr("&Pair again if a device has forgotten its pairing"));
};

} // namespace ecgait
