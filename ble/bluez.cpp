#include "ble/bluez.h"

#include "core/signal/error.h"

#include <QDBusArgument>
#include <QDBusConnection>
#include <QDBusPendingCallWatcher>

#include <algorithm>

namespace ecgait {
namespace {

constexpr const char* characteristicInterface = "org.bluez.GattCharacteristic1";

using Objects = QMap<QDBusObjectPath, QMap<QString, QVariantMap>>;

constexpr int bluezPatienceMs = 5000;

Objects managedObjects() {
    const QDBusMessage reply = QDBusConnection::systemBus().call(
        bluezCall("/", "org.freedesktop.DBus.ObjectManager", "GetManagedObjects"), QDBus::Block, bluezPatienceMs);
    if (reply.errorName() == "org.freedesktop.DBus.Error.AccessDenied") {
        throw Error("there is no permission to use Bluetooth: join the group bluetooth with \"sudo usermod -aG "
                    "bluetooth $USER\", and log in again");
    }
    if (reply.type() != QDBusMessage::ReplyMessage || reply.signature() != "a{oa{sa{sv}}}") {
        throw Error("the Bluetooth service is not running: check that there is an adapter and that bluez is "
                    "installed, then run \"sudo systemctl restart bluetooth\"");
    }
    Objects objects;
    reply.arguments().constFirst().value<QDBusArgument>() >> objects;
    return objects;
}

} // namespace

QDBusMessage bluezCall(const QString& path, const char* interface, const char* method) {
    QDBusMessage call = QDBusMessage::createMethodCall(bluezService, path, interface, method);
    call.setAutoStartService(false); // without an adapter, the attempt to start BlueZ hangs for 25 s
    return call;
}

std::vector<Adapter> allAdapters() {
    const Objects objects = managedObjects();
    std::vector<Adapter> adapters;
    for (auto object = objects.begin(); object != objects.end(); ++object) {
        if (const QVariantMap adapter = object->value("org.bluez.Adapter1"); !adapter.isEmpty()) {
            adapters.push_back({QBluetoothAddress(adapter["Address"].toString()), object.key().path(),
                                adapter["Discovering"].toBool(), adapter["Powered"].toBool()});
        }
    }
    return adapters;
}

Adapter poweredAdapter() {
    const std::vector<Adapter> adapters = allAdapters();
    const auto powered = std::ranges::find_if(adapters, &Adapter::isPowered);
    if (powered == adapters.end()) {
        throw Error(adapters.empty() ? noAdapterText : bluetoothOffText);
    }
    return *powered;
}

QString pathOf(const Adapter& adapter, const QBluetoothAddress& device) {
    return adapter.path + "/dev_" + device.toString().replace(':', '_');
}

DeviceState stateOf(const Adapter& adapter, const QBluetoothAddress& device) {
    try {
        const QVariantMap known =
            managedObjects().value(QDBusObjectPath(pathOf(adapter, device))).value(bluezDeviceInterface);
        return {known["Paired"].toBool(), known["Connected"].toBool(), known.contains("RSSI")};
    } catch (const Error&) {
        return {}; // BlueZ has gone, which the link notices by itself
    }
}

void forget(const Adapter& adapter, const QBluetoothAddress& device) {
    QDBusMessage call = bluezCall(adapter.path, "org.bluez.Adapter1", "RemoveDevice");
    call << QVariant::fromValue(QDBusObjectPath(pathOf(adapter, device)));
    QDBusConnection::systemBus().call(call, QDBus::Block, bluezPatienceMs);
}

NotifyingObject findNotifying(const Adapter& adapter, const QBluetoothAddress& device, const QString& uuid) {
    const QString prefix = pathOf(adapter, device) + '/';
    try {
        const Objects objects = managedObjects();
        for (auto object = objects.begin(); object != objects.end(); ++object) {
            const QVariantMap characteristic = object->value(characteristicInterface);
            const QStringList flags = characteristic["Flags"].toStringList();
            if (object.key().path().startsWith(prefix) && characteristic["UUID"].toString().toLower() == uuid &&
                (flags.contains("notify") || flags.contains("indicate"))) {
                return {object.key().path(), characteristic["MTU"].toInt()};
            }
        }
    } catch (const Error&) {
        return {}; // BlueZ has gone, which the link notices by itself
    }
    return {};
}

LinkWitness::LinkWitness(const QString& devicePath) {
    QDBusConnection::systemBus().connect(bluezService, devicePath, "org.freedesktop.DBus.Properties",
                                         "PropertiesChanged", this, SLOT(onPropertiesChanged(QString, QVariantMap)));
}

void LinkWitness::onPropertiesChanged(const QString& interface, const QVariantMap& changed) {
    m_sawLink = m_sawLink || (interface == bluezDeviceInterface && changed.value("Connected").toBool());
}

DirectNotifications::DirectNotifications(QString path, QObject* parent) : QObject(parent), m_path(std::move(path)) {
    QDBusConnection bus = QDBusConnection::systemBus();
    // QtDBus takes slots only by name.
    bus.connect(bluezService, m_path, "org.freedesktop.DBus.Properties", "PropertiesChanged", this,
                SLOT(onPropertiesChanged(QString, QVariantMap)));
    auto* call =
        new QDBusPendingCallWatcher(bus.asyncCall(bluezCall(m_path, characteristicInterface, "StartNotify")), this);
    connect(call, &QDBusPendingCallWatcher::finished, this, [this, call] { Q_EMIT started(!call->isError()); });
}

DirectNotifications::~DirectNotifications() {
    QDBusConnection::systemBus().send(bluezCall(m_path, characteristicInterface, "StopNotify"));
}

void DirectNotifications::onPropertiesChanged(const QString& interface, const QVariantMap& changed) {
    if (interface == characteristicInterface && changed.contains("Value")) {
        Q_EMIT received(changed["Value"].toByteArray());
    }
}

} // namespace ecgait
