#include "ble/bluez.h"

#include "core/signal/error.h"

#include <QDBusArgument>
#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusPendingCallWatcher>

namespace ecgait {
namespace {

constexpr const char* characteristicInterface = "org.bluez.GattCharacteristic1";

using Objects = QMap<QDBusObjectPath, QMap<QString, QVariantMap>>;

QDBusMessage callOf(const QString& path, const char* interface, const char* method) {
    QDBusMessage call = QDBusMessage::createMethodCall(bluezService, path, interface, method);
    call.setAutoStartService(false); // without an adapter, the attempt to start BlueZ hangs for 25 s
    return call;
}

Objects managedObjects() {
    constexpr int patienceMs = 5000;
    const QDBusMessage reply = QDBusConnection::systemBus().call(
        callOf("/", "org.freedesktop.DBus.ObjectManager", "GetManagedObjects"), QDBus::Block, patienceMs);
    if (reply.errorName() == "org.freedesktop.DBus.Error.AccessDenied") {
        throw Error("there is no permission to use Bluetooth: join the group bluetooth, and log in again");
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

Adapter poweredAdapter() {
    const Objects objects = managedObjects();
    bool hasAdapter = false;
    for (auto object = objects.begin(); object != objects.end(); ++object) {
        const QVariantMap adapter = object->value("org.bluez.Adapter1");
        hasAdapter = hasAdapter || !adapter.isEmpty();
        if (adapter["Powered"].toBool()) {
            return {QBluetoothAddress(adapter["Address"].toString()), object.key().path(),
                    adapter["Discovering"].toBool()};
        }
    }
    throw Error(hasAdapter
                    ? "Bluetooth is off: switch it on in the system's settings, or with \"bluetoothctl power on\""
                    : "there is no Bluetooth adapter: plug one in, or leave flight mode");
}

NotifyingObject findNotifying(const Adapter& adapter, const QBluetoothAddress& device, const QString& uuid) {
    const QString prefix = adapter.path + "/dev_" + device.toString().replace(':', '_') + '/';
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

DirectNotifications::DirectNotifications(QString path, QObject* parent) : QObject(parent), m_path(std::move(path)) {
    QDBusConnection bus = QDBusConnection::systemBus();
    // QtDBus takes slots only by name.
    bus.connect(bluezService, m_path, "org.freedesktop.DBus.Properties", "PropertiesChanged", this,
                SLOT(onPropertiesChanged(QString, QVariantMap)));
    auto* call =
        new QDBusPendingCallWatcher(bus.asyncCall(callOf(m_path, characteristicInterface, "StartNotify")), this);
    connect(call, &QDBusPendingCallWatcher::finished, this, [this, call] { Q_EMIT started(!call->isError()); });
}

DirectNotifications::~DirectNotifications() {
    QDBusConnection::systemBus().send(callOf(m_path, characteristicInterface, "StopNotify"));
}

void DirectNotifications::onPropertiesChanged(const QString& interface, const QVariantMap& changed) {
    if (interface == characteristicInterface && changed.contains("Value")) {
        Q_EMIT received(changed["Value"].toByteArray());
    }
}

} // namespace ecgait
