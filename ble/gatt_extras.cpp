#include "ble/gatt_extras.h"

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

GattExtras::GattExtras(QLowEnergyController& controller, const DeviceKind& kind, bool isOnChest, EventSink sink,
                       QObject* parent)
    : QObject(parent), m_sink(std::move(sink)) {
    std::vector types{ServiceType::DeviceInformation, ServiceType::BatteryService};
    if (isOnChest && kind.tellsContact) {
        types.push_back(ServiceType::HeartRate);
    }
    if (kind.key == treadmill().key) {
        types.push_back(ServiceType::RunningSpeedAndCadence);
    }
    std::vector<QLowEnergyService*> services;
    for (const ServiceType type : types) {
        if (QLowEnergyService* service = controller.createServiceObject(type, this)) {
            connect(service, &QLowEnergyService::characteristicRead, this, &GattExtras::onValue);
            connect(service, &QLowEnergyService::characteristicChanged, this, &GattExtras::onValue);
            service->discoverDetails(QLowEnergyService::SkipValueDiscovery);
            services.push_back(service);
        }
    }
    for (QLowEnergyService* service : services) {
        for (const Type type : {Type::FirmwareRevisionString, Type::SoftwareRevisionString, Type::BatteryLevel,
                                Type::HeartRateMeasurement, Type::RSCMeasurement}) {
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
    using Kind = LinkEvent::Kind;
    const auto is = [&](Type type) { return characteristic.uuid() == QBluetoothUuid(type); };
    if (is(Type::BatteryLevel) && value.size() == 1) {
        // Qt makes up a battery at 0 % for a device that lists the service without having it.
        const std::size_t percent = static_cast<unsigned char>(value[0]);
        m_batteryIsReal = m_batteryIsReal || percent > 0;
        if (m_batteryIsReal && percent <= 100) {
            m_sink({Kind::Battery, {}, percent});
        }
    } else if (is(Type::HeartRateMeasurement)) {
        if (const auto touches = decodeHeartRate(value.toStdString()).value_or(HeartRateMeasurement()).touchesSkin) {
            m_sink({Kind::Skin, {}, *touches ? 1U : 0U});
        }
    } else if (is(Type::RSCMeasurement)) {
        m_sink({Kind::Received, value.toStdString(), runningSpeedChannel});
    } else if (is(Type::FirmwareRevisionString) || is(Type::SoftwareRevisionString)) {
        (is(Type::FirmwareRevisionString) ? m_firmware : m_software) = printable(trimmed(value.toStdString()));
        // The software string leads: it is what Polar publishes, and an H10's firmware string never changes.
        const bool hasBoth = !m_firmware.empty() && !m_software.empty();
        m_sink({Kind::Firmware,
                hasBoth ? m_software + " (firmware revision " + m_firmware + ")" : m_software + m_firmware});
    }
}

} // namespace ecgait
