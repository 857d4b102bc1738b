#pragma once
#include "ble/discovery.h"
#include "ble/transport.h"

#include <QDBusServiceWatcher>
#include <QLowEnergyController>

namespace ecgait {

class GattExtras;

/// Finds a Bluetooth LE device, connects, and turns its notifications on, step by step and each with a deadline.
/// It is used once: on a reused controller, Qt lets an old attempt's timeout close the new link.
class GattTransport : public Transport {
public:
    /// The device is taken for the first of `kinds` whose service it has.
    GattTransport(const std::string& address, std::vector<DeviceKind> kinds, const LinkTimes& times);

    [[nodiscard]] bool isWireless() const override { return true; }
    void open() override;
    void write(std::string_view bytes) override;
    void close() override;

private:
    void connectTo(const QBluetoothDeviceInfo& device);
    void onState(QLowEnergyController::ControllerState state);
    void chooseService();
    [[nodiscard]] std::string whyNoService() const;
    void onServiceState(QLowEnergyService::ServiceState state);
    void onServiceError(QLowEnergyService::ServiceError error);
    void subscribeNext();
    void refuseUnlessDropped();
    void beginStep(const std::string& step, Seconds patience, Failure ifLate);
    void fail(const Failure& failure);

    QBluetoothAddress m_address;
    std::vector<DeviceKind> m_kinds;
    LinkTimes m_times;
    Adapter m_adapter;
    std::string m_name;
    const DeviceKind* m_kind = nullptr;

    QDBusServiceWatcher m_bluezWatcher;
    std::unique_ptr<Discovery> m_discovery;
    std::unique_ptr<QLowEnergyController> m_controller;
    QLowEnergyService* m_service = nullptr;
    GattExtras* m_extras = nullptr;
    std::vector<QLowEnergyCharacteristic> m_channels;
    std::size_t m_subscribed = 0;

    std::string m_step;
    QTimer m_deadline;
    Failure m_ifLate;
    Seconds m_lastRequest{};
    bool m_linked = false;
    bool m_over = false; // it has failed or is closing, and further errors are echoes
    bool m_closing = false;
};

} // namespace ecgait
