#pragma once
#include "ble/bluez.h"

#include <QBluetoothDeviceDiscoveryAgent>
#include <QBluetoothDeviceInfo>
#include <QTimer>

namespace ecgait {

/// Searches for Bluetooth LE devices for as long as it lives. Its signals come from the event loop.
class Discovery : public QObject {
    Q_OBJECT

public:
    explicit Discovery(const Adapter& adapter);
    ~Discovery() override;

Q_SIGNALS:
    /// Again with each change of name or signal strength.
    void seen(const QBluetoothDeviceInfo& device);
    void failed(const std::string& cause);

private:
    void checkAdapter();

    QBluetoothDeviceDiscoveryAgent m_agent;
    QTimer m_checks;
    int m_idleChecks = 0;
};

/// Safe to show; empty while BlueZ has only the address for a name.
[[nodiscard]] std::string nameOf(const QBluetoothDeviceInfo& device);
[[nodiscard]] std::string textOf(const QBluetoothUuid& uuid);
[[nodiscard]] QBluetoothUuid uuidOf(const std::string& text);

} // namespace ecgait
