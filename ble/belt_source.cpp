#include "ble/belt_source.h"

#include "ble/device_thread.h"
#include "ble/gatt_transport.h"
#include "ble/link.h"
#include "ble/link_support.h"
#include "ble/serial_transport.h"
#include "core/signal/text.h"
#include "core/sources/belts/intake.h"
#include "core/sources/belts/standard_services.h"

#include <condition_variable>
#include <mutex>

namespace ecgait {
namespace {

class BeltSource : public Source {
public:
    BeltSource(SourceAddress address, BeltOptions options)
        : m_address(std::move(address)), m_options(std::move(options)), m_thread(m_options.logsLink),
          m_info{printable(m_address.text()), false, m_options.wants(Stream::Ecg),
                 m_options.wants(Stream::Acceleration)} {}

    ~BeltSource() override {
        BeltSource::stop();
        m_thread.run([this] {
            m_belt.reset();
            m_treadmill.reset();
        });
    }

    [[nodiscard]] SourceInfo info() const override {
        const std::scoped_lock lock(m_mutex);
        return m_info;
    }

    [[nodiscard]] SourceStatus status() const override {
        constexpr int lowBattery = 10;
        const std::scoped_lock lock(m_mutex);
        SourceStatus status = m_status;
        if (hostTime() - m_treadmillHeard > m_options.times.stall) {
            status.treadmill.reset();
        }
        if (!m_touchesSkin && status.warnings.empty()) {
            status.warnings.emplace_back("the belt senses no skin: moisten the electrodes");
        }
        if (status.batteryPercent.value_or(100) <= lowBattery) {
            status.warnings.emplace_back("the belt's battery is low");
        }
        if (!m_beltWarning.empty()) {
            status.warnings.push_back(m_beltWarning);
        }
        if (!m_treadmillProblem.empty()) {
            status.warnings.push_back("treadmill: " + m_treadmillProblem);
        }
        return status;
    }

    void start(SourceListener& listener) override {
        const std::scoped_lock lock(m_mutex);
        m_listener = &listener;
        m_running = true;
        m_thread.post([this] { connectBelt(); });
    }

    void stop() override {
        std::unique_lock lock(m_mutex);
        if (m_running) {
            m_thread.post([this] { stopLinks(); });
            m_ended.wait(lock, [this] { return !m_running; });
        }
    }

private:
    // All from here on runs on the device thread.

    [[nodiscard]] std::unique_ptr<Transport> transportToBelt() const {
        if (m_address.kind == SourceAddress::Kind::Serial) {
            return std::make_unique<SerialTransport>(m_address.target, m_options.baud);
        }
        return std::make_unique<GattTransport>(m_address.target, beltKinds(m_options), m_options.times);
    }

    /// `problem` is guarded by the mutex.
    std::unique_ptr<Link> makeLink(Link::TransportMaker makeTransport, bool essential, std::string& problem) {
        auto link = std::make_unique<Link>(std::move(makeTransport), m_options, essential);
        ++m_liveLinks;
        QObject::connect(link.get(), &Link::ended, [this] { onLinkEnded(); });
        QObject::connect(link.get(), &Link::problemChanged, [this, &problem](const std::string& text) {
            const std::scoped_lock lock(m_mutex);
            problem = text;
        });
        return link;
    }

    void connectBelt() {
        m_belt = makeLink([this] { return transportToBelt(); }, true, m_status.problem);
        QObject::connect(m_belt.get(), &Link::reacted, [this](const DecodedMessage& message) { onBelt(message); });
        QObject::connect(m_belt.get(), &Link::interrupted, [this] {
            m_intake.interrupt();
            const std::scoped_lock lock(m_mutex);
            m_beltWarning.clear();
            m_touchesSkin = true;
        });
        QObject::connect(m_belt.get(), &Link::gaveUp, [this] {
            stopLinks();
            const std::scoped_lock lock(m_mutex);
            m_status.hasFailed = true;
        });
        m_belt->start();
        if (!m_options.treadmill.empty()) {
            connectTreadmill();
        }
    }

    void connectTreadmill() {
        const auto transport = [this] {
            return std::make_unique<GattTransport>(m_options.treadmill, std::vector{treadmill()}, m_options.times);
        };
        m_treadmill = makeLink(transport, false, m_treadmillProblem);
        QObject::connect(m_treadmill.get(), &Link::reacted, [this](const DecodedMessage& message) {
            if (message.treadmill) {
                const std::scoped_lock lock(m_mutex);
                m_status.treadmill = message.treadmill;
                m_treadmillHeard = hostTime();
            }
        });
        m_treadmill->start();
    }

    void onBelt(const DecodedMessage& message) {
        const std::vector<SampleBlock> blocks = m_intake.take(message.packets, hostTime());
        {
            const std::scoped_lock lock(m_mutex);
            if (!message.firmware.empty() && message.firmware != m_status.firmware) {
                logLink("firmware " + message.firmware);
                m_status.firmware = message.firmware;
            }
            m_info.name = message.name.empty() ? m_info.name : message.name;
            m_info.beltKind = message.kind.empty() ? m_info.beltKind : message.kind;
            m_info.hasAcceleration = m_options.wants(Stream::Acceleration) && !m_intake.lacksAcceleration();
            m_beltWarning = message.warning.empty() ? m_beltWarning : message.warning;
            m_touchesSkin = message.touchesSkin.value_or(m_touchesSkin);
            m_status.batteryPercent = message.batteryPercent ? message.batteryPercent : m_status.batteryPercent;
            m_intake.report(m_status);
        }
        for (const SampleBlock& block : blocks) {
            m_listener->onBlock(block);
        }
    }

    void stopLinks() {
        m_belt->stop();
        if (m_treadmill) {
            m_treadmill->stop();
        }
    }

    void onLinkEnded() {
        if (--m_liveLinks == 0) {
            m_listener->onEnd();
            const std::scoped_lock lock(m_mutex);
            m_running = false;
            m_ended.notify_all();
        }
    }

    SourceAddress m_address;
    BeltOptions m_options;
    DeviceThread m_thread;
    SourceListener* m_listener = nullptr;
    std::unique_ptr<Link> m_belt;
    std::unique_ptr<Link> m_treadmill;
    int m_liveLinks = 0;
    Intake m_intake;

    mutable std::mutex m_mutex; // for all below
    std::condition_variable m_ended;
    bool m_running = false;
    SourceInfo m_info;
    SourceStatus m_status{"connecting"};
    std::string m_beltWarning;
    bool m_touchesSkin = true;
    std::string m_treadmillProblem;
    Seconds m_treadmillHeard{};
};

} // namespace

std::unique_ptr<Source> openBelt(const SourceAddress& address, const BeltOptions& options) {
    return std::make_unique<BeltSource>(address, options);
}

} // namespace ecgait
