#pragma once
#include "core/sources/belts/device_kinds.h"
#include "core/sources/belts/intake.h"
#include "core/sources/belts/line_clock.h"
#include "core/sources/links/link_event.h"

namespace ecgait {

/// What an event means for the link that it came from.
struct Reaction {
    std::string command; ///< to be written to the device
    std::optional<Failure> failure;
    std::vector<Stream> arrived;
    bool flows = false;             ///< what the device is there for has arrived
    bool lacksAcceleration = false; ///< the device has said so, and the ECG goes on
    bool isWaiting = false;         ///< for an answer, or for more lines
    std::size_t rejected = 0;
};

/// Decodes one device's events, across all its connections, into blocks on its own time axis.
class DeviceFeed {
public:
    DeviceFeed(Role role, BeltOptions options, std::string name);

    /// Appends to `blocks`.
    Reaction take(const LinkEvent& event, bool mayBeLate, std::vector<SampleBlock>& blocks);

    /// Appends what was still held.
    void finish(std::vector<SampleBlock>& blocks) { place(m_lines.interrupt(), blocks); }

    [[nodiscard]] SourceStatus status(Seconds now) const;
    [[nodiscard]] SourceInfo info() const;
    [[nodiscard]] const std::vector<std::string>& pressureSites() const { return m_pressureSites; }
    [[nodiscard]] bool hasCrystal() const { return m_hasCrystal; }

private:
    void learn(const LinkEvent& event);
    void identify(const std::string& key);
    [[nodiscard]] DecodedMessage decode(const LinkEvent& event);
    void note(const DecodedMessage& message, Seconds now);
    [[nodiscard]] std::vector<Delivery> dueAfter(const LinkEvent& event, Delivery delivery);
    void place(std::vector<Delivery> deliveries, std::vector<SampleBlock>& blocks);
    void markSettling(SampleBlock block, std::vector<SampleBlock>& marked);

    Role m_role;
    BeltOptions m_options;
    std::unique_ptr<DeviceProtocol> m_protocol;
    LineClock m_lines;
    Intake m_intake;
    std::map<Stream, Seconds> m_settledAt; // of the streams that have sent since they started

    SourceInfo m_info;
    SourceStatus m_status{"connecting"};
    std::vector<std::string> m_pressureSites;
    std::string m_warning;
    bool m_touchesSkin = true;
    bool m_hasCrystal = true;
    bool m_hasAccelerometer = false;
    Seconds m_ecgAlone{}; // since the last acceleration
    Seconds m_treadmillHeard{};
};

} // namespace ecgait
