#pragma once

#include "core/sources/belts/belt_options.h"

#include <QComboBox>
#include <QFormLayout>
#include <QGroupBox>

class QDoubleSpinBox;
class QLineEdit;

namespace ecgait {

/// What a home-built belt may not tell of itself.
class BoardForm : public QGroupBox {
    Q_OBJECT

public:
    explicit BoardForm(const BeltOptions& options);

    /// A port has a baud rate, and a Bluetooth bridge a service.
    void setSerial(bool serial);
    /// Throws `Error` for a value that cannot be.
    void apply(BeltOptions& options) const;
    [[nodiscard]] bool isSound() const;

Q_SIGNALS:
    void changed();

private:
    QFormLayout* m_linkForm = new QFormLayout;
    QComboBox* m_baud = new QComboBox;
    QLineEdit* m_service;
    QDoubleSpinBox* m_rate;
    QDoubleSpinBox* m_countsPerMillivolt;
    QDoubleSpinBox* m_countsPerG;
};

} // namespace ecgait
