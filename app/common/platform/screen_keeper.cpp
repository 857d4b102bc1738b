#include "app/common/platform/screen_keeper.h"

#include <QDBusConnection>
#include <QDBusReply>
#include <QUuid>

namespace ecgait {
namespace {

// Platform-specific (freedesktop.org): a lock on sleep does not stop a desktop from blanking its screen. Nor does
// it stop GNOME from suspending, as logind before version 257 passes over the locks of the user who asks.
QDBusMessage askScreenSaver(const QString& connection, const QString& method, const QVariantList& arguments) {
    constexpr int patienceMs = 3000;
    QDBusMessage message = QDBusMessage::createMethodCall("org.freedesktop.ScreenSaver", "/org/freedesktop/ScreenSaver",
                                                          "org.freedesktop.ScreenSaver", method);
    message.setArguments(arguments);
    return QDBusConnection(connection).call(message, QDBus::Block, patienceMs);
}

} // namespace

ScreenKeeper::ScreenKeeper() : m_connection(QUuid::createUuid().toString()) {
    QDBusConnection::connectToBus(QDBusConnection::SessionBus, m_connection);
    const QDBusReply<uint> reply =
        askScreenSaver(m_connection, "Inhibit", {QString("ecgait"), QObject::tr("A session is being recorded")});
    if (reply.isValid()) {
        m_cookie = reply.value();
    }
}

ScreenKeeper::~ScreenKeeper() {
    if (m_cookie) {
        askScreenSaver(m_connection, "UnInhibit", {*m_cookie});
    }
    QDBusConnection::disconnectFromBus(m_connection);
}

} // namespace ecgait
