#include "ble/gatt_extras.h"

#include "ble/link_support.h"
#include "core/signal/text.h"
#include "core/sources/belts/standard_services.h"

namespace ecgait {
namespace {

using ServiceType = QBluetoothUuid::ServiceClassUuid;
using Type = QBluetoothUuid::CharacteristicType;

} // namespace

bool canNotify(const QLowEnergyCharacteristic& characteristic) {
    return characteristic.properties().testAnyFlags(QLowEnergyCharacteristic::Notify |
                                                    QLowEnergyCharacteristic::Indicate);
}

void subscribe(QLowEnergyService& service, const QLowEnergyCharacteristic& characteristic) {
    service.writeDescriptor(characteristic.clientCharacteristicConfiguration(),
                            characteristic.properties().testFlag(QLowEnergyCharacteristic::Notify)
                                ? QLowEnergyCharacteristic::CCCDEnableNotification
                                : QLowEnergyCharacteristic::CCCDEnableIndication);
}

GattExtras::GattExtras(QLowEnergyController& controller, QObject* parent) : QObject(parent) {
    for (const ServiceType type :
         {ServiceType::DeviceInformation, ServiceType::BatteryService, ServiceType::HeartRate}) {
        if (QLowEnergyService* service = controller.createServiceObject(type, this)) {
            connect(service, &QLowEnergyService::characteristicRead, this, &GattExtras::onValue);
            connect(service, &QLowEnergyService::characteristicChanged, this, &GattExtras::onValue);
            service->discoverDetails(QLowEnergyService::SkipValueDiscovery);
            m_services.push_back(service);
        }
    }
}

void GattExtras::ask() {
    for (QLowEnergyService* service : m_services) {
        for (const Type type : {Type::FirmwareRevisionString, Type::SoftwareRevisionString, Type::BatteryLevel,
                                Type::HeartRateMeasurement}) {
            const QLowEnergyCharacteristic characteristic = service->characteristic(type);
            if (characteristic.properties().testFlag(QLowEnergyCharacteristic::Read)) {
                service->readCharacteristic(characteristic);
            }
            if (canNotify(characteristic) && characteristic.clientCharacteristicConfiguration().isValid()) {
                subscribe(*service, characteristic);
            }
        }
    }
}

void GattExtras::onValue(const QLowEnergyCharacteristic& characteristic, const QByteArray& value) {
    const auto is = [&](Type type) { return characteristic.uuid() == QBluetoothUuid(type); };
    DecodedMessage metadata;
    if (is(Type::BatteryLevel) && value.size() == 1) {
        // Qt makes up a battery at 0 % for a device that lists the service without having it.
        const int percent = static_cast<unsigned char>(value[0]);
        m_batteryIsReal = m_batteryIsReal || percent > 0;
        metadata.batteryPercent = m_batteryIsReal && percent <= 100 ? std::optional(percent) : std::nullopt;
    } else if (is(Type::HeartRateMeasurement)) {
        metadata.touchesSkin = decodeHeartRate(viewOf(value)).value_or(HeartRateMeasurement()).touchesSkin;
    } else if (is(Type::FirmwareRevisionString) || is(Type::SoftwareRevisionString)) {
        (is(Type::FirmwareRevisionString) ? m_firmware : m_software) = printable(trimmed(viewOf(value)));
        metadata.firmware = m_firmware + (m_firmware.empty() || m_software.empty() ? "" : ", software ") + m_software;
    }
    Q_EMIT learned(metadata);
}

} // namespace ecgait
