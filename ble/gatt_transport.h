#pragma once
#include "ble/discovery.h"
#include "ble/pairing.h"
#include "ble/queued_transport.h"
#include "core/sources/belts/device_kinds.h"
#include "core/sources/links/pairing_policy.h"

#include <QDBusServiceWatcher>
#include <QLowEnergyController>

namespace ecgait {

/// Finds a Bluetooth LE device, pairs if it has asked for that, connects, and turns its notifications on, step by step
/// and each with a deadline. It is used once: on a reused controller, Qt lets an old attempt's timeout close the new
/// link.
class GattTransport : public QueuedTransport {
public:
    struct Wanted {
        std::string address;
        std::vector<DeviceKind> kinds; ///< the device is taken for the first whose service it has
        LinkTimes times;
        bool isBrief = false;
        bool isOnChest = false;
    };

    /// The policy must outlive it.
    GattTransport(Wanted wanted, PairingPolicy& policy, EventSink sink);

    [[nodiscard]] bool isWireless() const override { return true; }
    void open() override;
    void write(std::string_view bytes) override;
    void close() override;

private:
    void onSeen(const QBluetoothDeviceInfo& device);
    void pairWith(const QBluetoothDeviceInfo& device);
    void connectTo(const QBluetoothDeviceInfo& device);
    void onState(QLowEnergyController::ControllerState state);
    void onDrop();
    void chooseService();
    [[nodiscard]] std::string whyNoService() const;
    void onServiceState(QLowEnergyService::ServiceState state);
    void onServiceError(QLowEnergyService::ServiceError error);
    void subscribeNext();
    void onBytes(std::size_t channel, const QByteArray& bytes);
    void refuseUnlessDropped();
    void suspectPairing(bool isRefusal);
    void beginStep(const std::string& step, Seconds patience, Failure ifLate);
    void fail(const Failure& failure);

    Wanted m_wanted;
    PairingPolicy* m_policy;
    QBluetoothAddress m_address;
    Adapter m_adapter;
    std::string m_name;
    const DeviceKind* m_kind = nullptr;
    std::size_t m_kindsTried = 0;

    QDBusServiceWatcher m_bluezWatcher;
    std::unique_ptr<Discovery> m_discovery;
    std::unique_ptr<Pairing> m_pairing;
    std::unique_ptr<QLowEnergyController> m_controller;
    QLowEnergyService* m_service = nullptr;
    std::vector<QLowEnergyCharacteristic> m_channels;
    std::size_t m_subscribed = 0;

    std::string m_step;
    QTimer m_deadline;
    Failure m_ifLate;
    Seconds m_lastRequest{};
    Seconds m_calledAt{};
    std::unique_ptr<LinkWitness> m_witness;
    std::optional<Seconds> m_linkedAt;
    bool m_hasReceived = false;
    bool m_over = false; // it has failed or is closing, and further errors are echoes
    bool m_closing = false;
};

} // namespace ecgait
