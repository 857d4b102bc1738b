#include "ble/pairing.h"

#include "ble/bluez.h"
#include "ble/link_support.h"
#include "core/signal/text.h"

#include <QDBusConnection>
#include <QDBusObjectPath>
#include <QDBusPendingCallWatcher>
#include <QDBusVirtualObject>

#include <mutex>
#include <set>

namespace ecgait {

/// BlueZ takes one agent from each program, and sends it everyone's requests if the system has no other.
class Pairing::Agent : public QDBusVirtualObject {
public:
    static constexpr const char* path = "/ecgait/agent";

    Agent() { QDBusConnection::systemBus().registerVirtualObject(path, this); }
    ~Agent() override {
        tellManager("UnregisterAgent", {});
        QDBusConnection::systemBus().unregisterObject(path);
    }

    [[nodiscard]] static std::shared_ptr<Agent> shared() {
        static std::weak_ptr<Agent> living;
        std::shared_ptr<Agent> agent = living.lock();
        if (!agent) {
            living = agent = std::make_shared<Agent>();
        }
        // Each time, as BlueZ may have restarted. A belt has no display, so the method is Just Works whatever we
        // claim; but for "NoInputNoOutput" the kernel accepts a stranger's request without asking the agent.
        tellManager("RegisterAgent", {QString("DisplayYesNo")});
        return agent;
    }

    void setChosen(const QString& device, bool isChosen) {
        const std::scoped_lock lock(m_mutex);
        if (isChosen) {
            m_chosen.insert(device);
        } else {
            m_chosen.erase(device);
        }
    }

    [[nodiscard]] QString introspect(const QString& /*path*/) const override { return {}; }

    bool handleMessage(const QDBusMessage& message, const QDBusConnection& connection) override {
        if (message.interface() != "org.bluez.Agent1") {
            return false;
        }
        const QString request = message.member();
        const std::scoped_lock lock(m_mutex);
        const bool isChosen = m_chosen.contains(message.arguments().value(0).value<QDBusObjectPath>().path());
        const bool agrees = request == "Release" || request == "Cancel" ||
                            (isChosen && request == "RequestAuthorization"); // any other has a code
        connection.send(agrees ? message.createReply()
                               : message.createErrorReply("org.bluez.Error.Rejected", "ecgait did not ask for this"));
        return true;
    }

private:
    static void tellManager(const char* method, const QVariantList& more) {
        QDBusMessage call = bluezCall("/org/bluez", "org.bluez.AgentManager1", method);
        call.setArguments(QVariantList{QVariant::fromValue(QDBusObjectPath(path))} + more);
        QDBusConnection::systemBus().send(call);
    }

    std::mutex m_mutex; // Qt may call from its own thread
    std::set<QString> m_chosen;
};

Pairing::Pairing(QString devicePath, Seconds patience, std::function<void(const std::string&)> onDone)
    : m_path(std::move(devicePath)), m_agent(Agent::shared()) {
    m_agent->setChosen(m_path, true);
    const QDBusPendingCall pending = QDBusConnection::systemBus().asyncCall(
        bluezCall(m_path, bluezDeviceInterface, "Pair"), static_cast<int>(forTimer(patience).count()));
    auto* call = new QDBusPendingCallWatcher(pending, this);
    connect(call, &QDBusPendingCallWatcher::finished, this, [call, done = std::move(onDone)] {
        const QString error = call->error().name().section('.', -1);
        done(!call->isError() || error == "AlreadyExists" ? "" : printable(error.toStdString()));
    });
}

Pairing::~Pairing() { m_agent->setChosen(m_path, false); }

} // namespace ecgait
