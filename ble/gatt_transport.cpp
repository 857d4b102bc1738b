#include "ble/gatt_transport.h"

#include "ble/gatt_extras.h"
#include "ble/link_support.h"
#include "core/signal/error.h"
#include "core/signal/remedy.h"

#include <QDBusConnection>

#include <fmt/core.h>

namespace ecgait {
namespace {

using Controller = QLowEnergyController;

constexpr const char* wakeIt = "wake it (a belt wakes on the skin), bring it nearer, and close other apps that use it";

/// By its properties, since bridges swap their characteristics' roles or list one UUID twice.
QLowEnergyCharacteristic notifyingIn(const QLowEnergyService& service, const std::string& uuid) {
    for (const QLowEnergyCharacteristic& characteristic : service.characteristics()) {
        if (canNotify(characteristic) && (uuid.empty() || textOf(characteristic.uuid()) == uuid)) {
            return characteristic;
        }
    }
    return {};
}

} // namespace

GattTransport::GattTransport(const std::string& address, std::vector<DeviceKind> kinds, const LinkTimes& times)
    : m_address(QString::fromStdString(address)), m_kinds(std::move(kinds)), m_times(times),
      m_bluezWatcher(bluezService, QDBusConnection::systemBus(), QDBusServiceWatcher::WatchForUnregistration) {
    m_deadline.setSingleShot(true);
    connect(&m_deadline, &QTimer::timeout, this, [this] { fail(m_ifLate); });
    connect(&m_bluezWatcher, &QDBusServiceWatcher::serviceUnregistered, this,
            [this] { fail({"the Bluetooth service has stopped"}); });
}

void GattTransport::open() {
    try {
        m_adapter = poweredAdapter();
    } catch (const Error& error) {
        fail({error.what(), true});
        return;
    }
    // Each time, as BlueZ soon forgets a device that it has only seen.
    beginStep("searching", m_times.search, {fmt::format("it was not found: check the address, {}", wakeIt), true});
    m_discovery = std::make_unique<Discovery>(m_adapter);
    connect(m_discovery.get(), &Discovery::seen, this, &GattTransport::connectTo, Qt::QueuedConnection);
    connect(m_discovery.get(), &Discovery::failed, this, [this](const std::string& cause) { fail({cause, true}); });
}

void GattTransport::connectTo(const QBluetoothDeviceInfo& device) {
    if (m_over || m_controller || device.address() != m_address) {
        return;
    }
    m_discovery.reset();
    m_name = nameOf(device);
    Q_EMIT learned({.name = m_name});
    beginStep("connecting", m_times.connect, {fmt::format("it does not answer: {}", wakeIt)});
    m_controller.reset(Controller::createCentral(device, m_adapter.address));
    // Queued, as Qt emits these from within the calls that cause them.
    connect(m_controller.get(), &Controller::stateChanged, this, &GattTransport::onState, Qt::QueuedConnection);
    connect(
        m_controller.get(), &Controller::errorOccurred, this, [this] { onState(m_controller->state()); },
        Qt::QueuedConnection);
    m_controller->connectToDevice();
}

void GattTransport::onState(Controller::ControllerState state) {
    if (state == Controller::UnconnectedState) {
        if (m_closing) {
            Q_EMIT closed();
        } else if (!m_linked) {
            fail({fmt::format("it refused the connection: {}", wakeIt)});
        } else {
            fail({m_step.empty() ? "the link was lost" : "the link was lost while " + m_step});
        }
    } else if (state == Controller::ConnectedState && !m_over && !std::exchange(m_linked, true)) {
        beginStep("reading its services", m_times.connect, {"it does not list its services"});
        m_controller->discoverServices();
    } else if (state == Controller::DiscoveredState && !m_over && m_extras == nullptr) {
        chooseService();
    }
}

void GattTransport::chooseService() {
    if (m_controller->state() != Controller::DiscoveredState) {
        return; // the link has dropped since, and that news is next in the queue
    }
    m_extras = new GattExtras(*m_controller, this);
    connect(m_extras, &GattExtras::learned, this, &Transport::learned);
    for (const DeviceKind& kind : m_kinds) {
        m_service = m_controller->createServiceObject(uuidOf(kind.service), this);
        if (m_service != nullptr) {
            m_kind = &kind;
            break;
        }
    }
    if (m_service == nullptr) {
        fail({whyNoService(), true});
        return;
    }
    using Service = QLowEnergyService;
    connect(m_service, &Service::stateChanged, this, &GattTransport::onServiceState, Qt::QueuedConnection);
    connect(m_service, &Service::errorOccurred, this, &GattTransport::onServiceError, Qt::QueuedConnection);
    connect(m_service, &Service::descriptorWritten, this, &GattTransport::subscribeNext, Qt::QueuedConnection);
    // The default would read every value: one that fails stalls Qt, and a bridge's would repeat old bytes.
    m_service->discoverDetails(Service::SkipValueDiscovery);
}

std::string GattTransport::whyNoService() const {
    std::string labels;
    for (const DeviceKind& kind : m_kinds) {
        if (kind.goesBy(m_name)) {
            return kind.withoutService;
        }
        labels += (labels.empty() ? "" : ", ") + kind.label;
    }
    return m_kinds.front().isTreadmill
               ? "it has no Fitness Machine service, so its speed cannot be read"
               : fmt::format("it is no belt that ecgait knows ({}): choose another device, or state a serial "
                             "bridge's UUID{}",
                             labels, wordsFor(Remedy::GiveBridgeService));
}

void GattTransport::onServiceState(QLowEnergyService::ServiceState state) {
    if (state == QLowEnergyService::InvalidService && m_controller->state() == Controller::DiscoveredState) {
        fail({"it has withdrawn its service"});
    }
    if (state != QLowEnergyService::RemoteServiceDiscovered || m_service->state() != state || m_over) {
        return;
    }
    for (const std::string& uuid : m_kind->notifying.empty() ? std::vector<std::string>(1) : m_kind->notifying) {
        m_channels.push_back(notifyingIn(*m_service, uuid));
        if (!m_channels.back().isValid()) {
            fail({"its service has nothing that sends data: check its firmware", true});
            return;
        }
    }
    Q_EMIT identified(*m_kind);
    beginStep("turning notifications on", m_times.connect, {"it does not turn its notifications on"});
    m_extras->ask();
    subscribeNext();
}

void GattTransport::subscribeNext() {
    if (m_over) {
        return;
    }
    if (m_subscribed == m_channels.size()) {
        m_deadline.stop();
        m_step.clear();
        Q_EMIT opened();
        return;
    }
    const std::size_t channel = m_subscribed++;
    const QLowEnergyCharacteristic wanted = m_channels[channel];
    const std::string uuid = textOf(wanted.uuid());
    const NotifyingObject object = findNotifying(m_adapter, m_address, QString::fromStdString(uuid));
    const bool hasDescriptor = wanted.clientCharacteristicConfiguration().isValid();
    const bool hasTwin =
        std::ranges::count(m_service->characteristics(), wanted.uuid(), &QLowEnergyCharacteristic::uuid) > 1;
    logLink(fmt::format("{}: MTU {}{}{}", uuid, object.mtu, hasDescriptor ? "" : ", no CCCD",
                        hasTwin ? ", listed twice" : ""));
    m_lastRequest = hostTime();
    if (hasDescriptor && !hasTwin) {
        connect(m_service, &QLowEnergyService::characteristicChanged, this,
                [this, channel, wanted](const QLowEnergyCharacteristic& changed, const QByteArray& bytes) {
                    if (changed == wanted) {
                        Q_EMIT received(channel, bytes);
                    }
                });
        subscribe(*m_service, wanted);
    } else if (!object.path.isEmpty()) {
        auto* direct = new DirectNotifications(object.path, this);
        connect(direct, &DirectNotifications::received, this,
                [this, channel](const QByteArray& bytes) { Q_EMIT received(channel, bytes); });
        connect(direct, &DirectNotifications::started, this,
                [this](bool succeeded) { succeeded ? subscribeNext() : refuseUnlessDropped(); });
    }
}

void GattTransport::write(std::string_view bytes) {
    if (m_service != nullptr && m_service->state() == QLowEnergyService::RemoteServiceDiscovered &&
        !m_kind->commands.empty()) {
        const QLowEnergyCharacteristic target = m_service->characteristic(uuidOf(m_kind->commands));
        const bool confirms = target.properties().testFlag(QLowEnergyCharacteristic::Write);
        m_lastRequest = hostTime();
        m_service->writeCharacteristic(target, QByteArray(bytes.data(), static_cast<qsizetype>(bytes.size())),
                                       confirms ? QLowEnergyService::WriteWithResponse
                                                : QLowEnergyService::WriteWithoutResponse);
    }
}

void GattTransport::onServiceError(QLowEnergyService::ServiceError error) {
    // After 25 s the error is only Qt's impatience, and an H10 may yet answer.
    constexpr Seconds noLongerARefusal{20.0};
    const bool isWrite =
        error == QLowEnergyService::CharacteristicWriteError || error == QLowEnergyService::DescriptorWriteError;
    if (isWrite && hostTime() - m_lastRequest < noLongerARefusal) {
        refuseUnlessDropped();
    }
}

/// Qt does not say why a write failed. If the link outlives it, the usual reason is pairing.
void GattTransport::refuseUnlessDropped() {
    QTimer::singleShot(forTimer(m_times.retry), this, [this] {
        Q_EMIT refused({fmt::format("it refuses commands, so it probably needs pairing: pair it in the system's "
                                    "Bluetooth settings, or with \"bluetoothctl pair {}\"",
                                    m_address.toString().toStdString()),
                        true});
    });
}

void GattTransport::beginStep(const std::string& step, Seconds patience, Failure ifLate) {
    m_step = step;
    m_ifLate = std::move(ifLate);
    m_deadline.start(forTimer(patience));
    Q_EMIT progressed(step);
}

void GattTransport::fail(const Failure& failure) {
    m_deadline.stop();
    if (!std::exchange(m_over, true)) {
        Q_EMIT lost(failure);
    }
}

void GattTransport::close() {
    m_over = m_closing = true;
    m_deadline.stop();
    m_discovery.reset();
    qDeleteAll(findChildren<DirectNotifications*>());
    if (m_controller && m_controller->state() != Controller::UnconnectedState) {
        m_controller->disconnectFromDevice();
    } else {
        Q_EMIT closed();
    }
}

} // namespace ecgait
