#include "ble/belt_source.h"

#include "ble/device_thread.h"
#include "ble/gatt_transport.h"
#include "ble/link_support.h"
#include "ble/serial_transport.h"
#include "core/signal/error.h"
#include "core/sources/belts/standard_services.h"
#include "core/sources/capture/capture_replay.h"
#include "core/sources/capture/capture_writer.h"
#include "core/sources/links/station.h"

#include <condition_variable>
#include <mutex>

namespace ecgait {
namespace {

/// Gives a `Station` its thread, its clock and its transports.
class BeltSource : public Source {
public:
    BeltSource(SourceAddress address, BeltOptions options)
        : m_address(std::move(address)), m_options(std::move(options)), m_thread(m_options.logsLink),
          m_station(std::make_unique<Station>(m_address, m_options, std::bind_front(&BeltSource::transportFor, this),
                                              std::bind_front(&BeltSource::log, this))),
          m_info(m_station->reception().info()), m_status(m_station->reception().status({})) {}

    ~BeltSource() override {
        BeltSource::stop();
        m_thread.run([this] {
            m_ticks.reset();
            m_station.reset();
        });
    }

    [[nodiscard]] SourceInfo info() const override {
        const std::scoped_lock lock(m_mutex);
        return m_info;
    }

    [[nodiscard]] SourceStatus status() const override {
        const std::scoped_lock lock(m_mutex);
        return m_status;
    }

    [[nodiscard]] std::vector<SampleBlock> undelivered() const override { return m_station->reception().undelivered(); }

    void start(SourceListener& listener) override {
        const std::scoped_lock lock(m_mutex);
        m_listener = &listener;
        m_running = true;
        m_thread.post([this] { begin(); });
    }

    void stop() override {
        std::unique_lock lock(m_mutex);
        if (m_running) {
            m_thread.post([this] { m_station->stop(now()); });
            m_ended.wait(lock, [this] { return !m_running; });
        }
    }

private:
    // All from here on runs on the device thread.

    [[nodiscard]] Seconds now() const { return hostTime() - m_began; }

    std::unique_ptr<Transport> transportFor(Role role, bool isBrief) {
        const SourceAddress address = devicesOf(m_address, m_options).at(role);
        const EventSink sink = [this, role](LinkEvent event) {
            m_station->take(role, std::move(event), now());
            deliver();
        };
        if (address.kind == SourceAddress::Kind::Serial) {
            return std::make_unique<SerialTransport>(address.target, m_options.baud, sink);
        }
        PairingPolicy& pairing = m_pairings.try_emplace(role, address.target, m_options.pairsAgain).first->second;
        const GattTransport::Wanted wanted{
            address.target, role == Role::Treadmill ? std::vector{treadmill(), speedSensor()} : beltKinds(m_options),
            m_options.times, isBrief, role == Role::Belt};
        return std::make_unique<GattTransport>(wanted, pairing, sink);
    }

    void log(const LinkEvent& event) {
        if (m_capture) {
            m_capture->add(event);
        }
        if (event.kind != LinkEvent::Kind::Received) {
            logLink(inWords(event));
        }
    }

    void begin() {
        m_began = hostTime();
        try {
            if (!m_options.capture.empty()) {
                m_capture = std::make_unique<CaptureWriter>(m_address, m_options, ECGAIT_VERSION);
            }
        } catch (const Error& error) {
            {
                const std::scoped_lock lock(m_mutex);
                m_status = {error.what(), true};
            }
            end();
            return;
        }
        m_ticks = std::make_unique<QTimer>();
        QObject::connect(m_ticks.get(), &QTimer::timeout, [this] { tick(); });
        m_ticks->start(forTimer(Station::tickInterval));
        tick();
    }

    void tick() {
        m_station->tick(now());
        const bool hasEnded = m_station->hasEnded();
        if (hasEnded) {
            m_station->reception().finish();
        }
        deliver();
        if (hasEnded) {
            m_ticks->stop();
            end();
        }
    }

    /// The listener finds the info and the status as new as the blocks.
    void deliver() {
        Reception& reception = m_station->reception();
        {
            const std::scoped_lock lock(m_mutex);
            m_info = reception.info();
            m_status = reception.status(now());
            if (m_capture && !m_capture->problem().empty()) {
                m_status.warnings.push_back(m_capture->problem());
            }
        }
        for (const SampleBlock& block : reception.takeBlocks()) {
            m_listener->onBlock(block);
        }
    }

    void end() {
        m_capture.reset();
        m_listener->onEnd();
        const std::scoped_lock lock(m_mutex);
        m_running = false;
        m_ended.notify_all();
    }

    SourceAddress m_address;
    BeltOptions m_options;
    DeviceThread m_thread;
    SourceListener* m_listener = nullptr;
    Seconds m_began{};
    std::map<Role, PairingPolicy> m_pairings;
    std::unique_ptr<CaptureWriter> m_capture;
    std::unique_ptr<Station> m_station;
    std::unique_ptr<QTimer> m_ticks;

    mutable std::mutex m_mutex; // for all below
    std::condition_variable m_ended;
    bool m_running = false;
    SourceInfo m_info;
    SourceStatus m_status;
};

} // namespace

std::unique_ptr<Source> openBelt(const SourceAddress& address, const BeltOptions& options, double speed) {
    if (address.kind == SourceAddress::Kind::Capture) {
        return captureSource(openCapture(address.target), speed);
    }
    return std::make_unique<BeltSource>(address, options);
}

void removePairing(const std::string& address) {
    DeviceThread(false).run([&] {
        try {
            forget(poweredAdapter(), QBluetoothAddress(QString::fromStdString(address)));
        } catch (const Error& error) {
            logLink(error.what()); // the next attempt to connect tells the user
        }
    });
}

} // namespace ecgait
