#pragma once
#include "core/sources/belts/device_protocol.h"

#include <QLowEnergyController>

namespace ecgait {

/// Battery level, firmware version and skin contact, where a device offers them. Nothing waits for them, and their
/// errors are ignored.
class GattExtras : public QObject {
    Q_OBJECT

public:
    GattExtras(QLowEnergyController& controller, QObject* parent);

    /// Call it after all services' details are discovered: Qt never finishes a discovery begun while a read is queued.
    void ask();

Q_SIGNALS:
    void learned(const ecgait::DecodedMessage& metadata);

private:
    void onValue(const QLowEnergyCharacteristic& characteristic, const QByteArray& value);

    std::vector<QLowEnergyService*> m_services;
    bool m_batteryIsReal = false;
    std::string m_firmware;
    std::string m_software;
};

[[nodiscard]] bool canNotify(const QLowEnergyCharacteristic& characteristic);
/// Asks for notifications, or else indications, through the characteristic's descriptor.
void subscribe(QLowEnergyService& service, const QLowEnergyCharacteristic& characteristic);

} // namespace ecgait
