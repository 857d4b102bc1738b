#pragma once
// Platform-specific (Linux): what Qt does not tell or cannot do, asked of BlueZ directly.
#include <QBluetoothAddress>
#include <QDBusMessage>
#include <QObject>
#include <QVariantMap>

#include <vector>

namespace ecgait {

constexpr const char* bluezService = "org.bluez";
constexpr const char* bluezDeviceInterface = "org.bluez.Device1";
constexpr const char* noAdapterText = "there is no Bluetooth adapter: plug one in, or leave flight mode";
constexpr const char* bluetoothOffText =
    "Bluetooth is off: switch it on in the system's settings, or with \"bluetoothctl power on\"";

[[nodiscard]] QDBusMessage bluezCall(const QString& path, const char* interface, const char* method);

struct Adapter {
    QBluetoothAddress address;
    QString path;
    bool isScanning = false;
    bool isPowered = false;
};

/// Throws `Error`, which says what to do, if BlueZ cannot be asked.
[[nodiscard]] std::vector<Adapter> allAdapters();
/// The first adapter that is switched on. Throws `Error`, which says what to do, if there is none.
[[nodiscard]] Adapter poweredAdapter();

struct DeviceState {
    bool isPaired = false;
    bool isConnected = false;
    bool isHeard = false; ///< in a search, so it is within reach
};

[[nodiscard]] QString pathOf(const Adapter& adapter, const QBluetoothAddress& device);
[[nodiscard]] DeviceState stateOf(const Adapter& adapter, const QBluetoothAddress& device);
/// With its pairing.
void forget(const Adapter& adapter, const QBluetoothAddress& device);

struct NotifyingObject {
    QString path; ///< empty if there is none
    int mtu = 0;  ///< 0 if BlueZ does not tell
};

[[nodiscard]] NotifyingObject findNotifying(const Adapter& adapter, const QBluetoothAddress& device,
                                            const QString& uuid);

/// Tells whether a device's link has been up, however briefly. Qt does not, if `Connect` then fails.
class LinkWitness : public QObject {
    Q_OBJECT

public:
    explicit LinkWitness(const QString& devicePath);

    [[nodiscard]] bool sawLink() const { return m_sawLink; }

private Q_SLOTS:
    void onPropertiesChanged(const QString& interface, const QVariantMap& changed);

private: // NOLINT(readability-redundant-access-specifiers): it ends the slots
    bool m_sawLink = false;
};

/// Notifications from a characteristic that Qt cannot subscribe to: it has no descriptor for that, or a twin.
class DirectNotifications : public QObject {
    Q_OBJECT

public:
    DirectNotifications(QString path, QObject* parent);
    ~DirectNotifications() override;

Q_SIGNALS:
    void started(bool succeeded);
    void received(const QByteArray& bytes);

private Q_SLOTS:
    void onPropertiesChanged(const QString& interface, const QVariantMap& changed);

private: // NOLINT(readability-redundant-access-specifiers): it ends the slots
    QString m_path;
};

} // namespace ecgait
