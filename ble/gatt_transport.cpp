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

GattTransport::GattTransport(Wanted wanted, PairingPolicy& policy, EventSink sink)
    : QueuedTransport(std::move(sink)), m_wanted(std::move(wanted)), m_policy(&policy),
      m_address(QString::fromStdString(m_wanted.address)),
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
    if (m_policy->takeRemoval()) {
        report({LinkEvent::Kind::Note, "removing the old pairing"});
        forget(m_adapter, m_address);
    }
    // Each time, as BlueZ soon forgets a device that it has only seen.
    beginStep("searching", m_wanted.times.search / (m_wanted.isBrief ? 5.0 : 1.0),
              {fmt::format("it was not found: check the address, {}", wakeIt), true});
    m_discovery = std::make_unique<Discovery>(m_adapter);
    connect(m_discovery.get(), &Discovery::seen, this, &GattTransport::onSeen, Qt::QueuedConnection);
    connect(m_discovery.get(), &Discovery::failed, this, [this](const std::string& cause) { fail({cause, true}); });
}

void GattTransport::onSeen(const QBluetoothDeviceInfo& device) {
    if (m_over || !m_discovery || device.address() != m_address) {
        return;
    }
    // Calling a device that is only remembered would keep the radio busy for much longer than the search.
    if (m_wanted.isBrief && device.rssi() == 0 && !stateOf(m_adapter, m_address).isConnected) {
        return;
    }
    m_discovery.reset();
    m_name = nameOf(device);
    report({LinkEvent::Kind::Name, m_name});
    if (m_policy->wantsPairing()) {
        pairWith(device);
    } else {
        connectTo(device);
    }
}

void GattTransport::pairWith(const QBluetoothDeviceInfo& device) {
    beginStep("pairing", 2.0 * m_wanted.times.connect, {"it does not answer the request to pair"});
    // It connects even after a failure, as the need was only a guess.
    const auto onDone = [this, device](const std::string& failure) {
        m_policy->notePairing(failure);
        report({LinkEvent::Kind::Note, failure.empty() ? "paired" : "pairing has failed: " + failure});
        QTimer::singleShot(0, this, [this, device] { connectTo(device); });
    };
    m_pairing = std::make_unique<Pairing>(pathOf(m_adapter, m_address), m_wanted.times.connect, onDone);
}

void GattTransport::connectTo(const QBluetoothDeviceInfo& device) {
    if (m_over) {
        return;
    }
    m_pairing.reset();
    beginStep("connecting", m_wanted.times.connect, {fmt::format("it does not answer: {}", wakeIt)});
    m_calledAt = hostTime();
    m_witness = std::make_unique<LinkWitness>(pathOf(m_adapter, m_address));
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
            report({LinkEvent::Kind::Closed});
        } else if (!m_over) {
            onDrop();
        }
    } else if (state == Controller::ConnectedState && !m_over && !m_linkedAt) {
        m_linkedAt = hostTime();
        beginStep("reading its services", m_wanted.times.connect, {"it does not list its services"});
        m_controller->discoverServices();
    } else if (state == Controller::DiscoveredState && !m_over && m_kindsTried == 0) {
        std::string services;
        for (const QBluetoothUuid& service : m_controller->services()) {
            services += ' ' + textOf(service);
        }
        report({LinkEvent::Kind::Note, "services" + services});
        chooseService();
    }
}

void GattTransport::onDrop() {
    constexpr Seconds soon{5.0};
    // Qt says "connected" only once the services are known. A link that drops before that has this error.
    const bool wasLinked = m_linkedAt || m_controller->error() == Controller::ConnectionError;
    if (!wasLinked) {
        // For a paired device BlueZ demands encryption, so with a forgotten key it is the call itself that fails.
        const DeviceState known = stateOf(m_adapter, m_address);
        if (known.isPaired && (m_witness->sawLink() || (known.isHeard && hostTime() - m_calledAt < soon))) {
            suspectPairing(false);
        } else {
            fail({fmt::format("it refused the connection: {}", wakeIt)});
        }
    } else if (!m_hasReceived && hostTime() - m_linkedAt.value_or(hostTime()) < soon) {
        suspectPairing(false);
    } else {
        fail({m_step.empty() ? "the link was lost" : "the link was lost while " + m_step});
    }
}

void GattTransport::chooseService() {
    if (m_controller->state() != Controller::DiscoveredState) {
        return; // the link has dropped since, and that news is next in the queue
    }
    m_service = nullptr;
    while (m_service == nullptr && m_kindsTried < m_wanted.kinds.size()) {
        const DeviceKind& kind = m_wanted.kinds[m_kindsTried++];
        m_service = m_controller->createServiceObject(uuidOf(kind.service), this);
        m_kind = m_service != nullptr ? &kind : m_kind;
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
    if (m_kind != nullptr) {
        return m_kind->isTreadmill ? "it is a fitness machine, but no treadmill"
                                   : "its service has nothing that sends data: check its firmware";
    }
    std::string labels;
    for (const DeviceKind& kind : m_wanted.kinds) {
        if (kind.goesBy(m_name)) {
            return kind.withoutService;
        }
        labels += (labels.empty() ? "" : ", ") + kind.label;
    }
    return m_wanted.kinds.front().isTreadmill
               ? "it has neither a Fitness Machine nor a Running Speed service, so its speed cannot be read"
               : fmt::format("it is no belt that ecgait knows ({}): choose another device, or state a serial "
                             "bridge's UUID{}",
                             labels, wordsFor(Remedy::GiveBridgeService));
}

void GattTransport::onServiceState(QLowEnergyService::ServiceState state) {
    if (m_over || m_service == nullptr) {
        return;
    }
    if (state == QLowEnergyService::InvalidService && m_controller->state() == Controller::DiscoveredState) {
        fail({"it has withdrawn its service"});
    }
    if (state != QLowEnergyService::RemoteServiceDiscovered || m_service->state() != state || m_over) {
        return;
    }
    for (const std::string& uuid : m_kind->notifying.empty() ? std::vector<std::string>(1) : m_kind->notifying) {
        m_channels.push_back(notifyingIn(*m_service, uuid));
        if (!m_channels.back().isValid()) {
            m_channels.clear();
            m_service->disconnect(this);
            chooseService();
            return;
        }
    }
    report({LinkEvent::Kind::Identified, m_kind->key});
    beginStep("turning notifications on", m_wanted.times.connect, {"it does not turn its notifications on"});
    new GattExtras(
        *m_controller, *m_kind, m_wanted.isOnChest, [this](LinkEvent learned) { report(std::move(learned)); }, this);
    subscribeNext();
}

void GattTransport::subscribeNext() {
    if (m_over) {
        return;
    }
    if (m_subscribed == m_channels.size()) {
        m_deadline.stop();
        m_step.clear();
        report({LinkEvent::Kind::Opened});
        return;
    }
    const std::size_t channel = m_subscribed++;
    const QLowEnergyCharacteristic wanted = m_channels[channel];
    const std::string uuid = textOf(wanted.uuid());
    const NotifyingObject object = findNotifying(m_adapter, m_address, QString::fromStdString(uuid));
    const bool hasDescriptor = wanted.clientCharacteristicConfiguration().isValid();
    const bool hasTwin =
        std::ranges::count(m_service->characteristics(), wanted.uuid(), &QLowEnergyCharacteristic::uuid) > 1;
    report({LinkEvent::Kind::Note, fmt::format("channel {} is {}: MTU {}{}{}", channel, uuid, object.mtu,
                                               hasDescriptor ? "" : ", no CCCD", hasTwin ? ", listed twice" : "")});
    m_lastRequest = hostTime();
    if (hasDescriptor && !hasTwin) {
        connect(m_service, &QLowEnergyService::characteristicChanged, this,
                [this, channel, wanted](const QLowEnergyCharacteristic& changed, const QByteArray& bytes) {
                    if (changed == wanted) {
                        onBytes(channel, bytes);
                    }
                });
        subscribe(*m_service, wanted);
    } else if (!object.path.isEmpty()) {
        auto* direct = new DirectNotifications(object.path, this);
        connect(direct, &DirectNotifications::received, this,
                [this, channel](const QByteArray& bytes) { onBytes(channel, bytes); });
        connect(direct, &DirectNotifications::started, this,
                [this](bool succeeded) { succeeded ? subscribeNext() : refuseUnlessDropped(); });
    }
}

void GattTransport::onBytes(std::size_t channel, const QByteArray& bytes) {
    m_hasReceived = true;
    m_policy->noteData();
    report({LinkEvent::Kind::Received, bytes.toStdString(), channel});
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

/// Qt does not say why a write failed. If the link outlives it and nothing has come yet, the usual reason is pairing.
void GattTransport::refuseUnlessDropped() {
    QTimer::singleShot(forTimer(m_wanted.times.retry), this, [this] {
        if (m_over) {
            return;
        }
        if (m_hasReceived) {
            report({LinkEvent::Kind::Refused, "it has refused a command"});
        } else {
            suspectPairing(true);
        }
    });
}

void GattTransport::suspectPairing(bool isRefusal) {
    const bool kindWantsPairing = std::ranges::any_of(m_wanted.kinds, [this](const DeviceKind& kind) {
        return kind.wantsPairing && (&kind == m_kind || kind.goesBy(m_name));
    });
    const auto [failure, isStale] =
        m_policy->judge({isRefusal, stateOf(m_adapter, m_address).isPaired, kindWantsPairing});
    if (isStale) {
        report({LinkEvent::Kind::StalePairing, m_wanted.address});
    }
    fail(failure);
}

void GattTransport::beginStep(const std::string& step, Seconds patience, Failure ifLate) {
    m_step = step;
    m_ifLate = std::move(ifLate);
    m_deadline.start(forTimer(patience));
    report({LinkEvent::Kind::Step, step});
}

void GattTransport::fail(const Failure& failure) {
    m_deadline.stop();
    if (!std::exchange(m_over, true)) {
        reportLoss(failure);
    }
}

void GattTransport::close() {
    m_over = m_closing = true;
    m_deadline.stop();
    m_discovery.reset();
    if (m_pairing) {
        m_pairing.reset();
        QDBusConnection::systemBus().send(bluezCall(pathOf(m_adapter, m_address), bluezDeviceInterface, "Disconnect"));
    }
    qDeleteAll(findChildren<DirectNotifications*>());
    if (m_controller && m_controller->state() != Controller::UnconnectedState) {
        m_controller->disconnectFromDevice();
    } else {
        report({LinkEvent::Kind::Closed});
    }
}

} // namespace ecgait
