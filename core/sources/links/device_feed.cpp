#include "core/sources/links/device_feed.h"

#include <fmt/format.h>

namespace ecgait {

DeviceFeed::DeviceFeed(Role role, BeltOptions options, std::string name)
    : m_role(role), m_options(std::move(options)), m_info{std::move(name)} {
    m_options.place = placeOf(role);
}

Reaction DeviceFeed::take(const LinkEvent& event, bool mayBeLate, std::vector<SampleBlock>& blocks) {
    if (event.kind == LinkEvent::Kind::Identified) {
        finish(blocks);
    }
    learn(event);
    DecodedMessage message = decode(event);
    std::erase_if(message.packets, [this](const Packet& packet) { return !m_options.wants(packet.block.stream); });
    note(message, event.time);

    Reaction reaction{.command = message.command,
                      .failure = message.failure,
                      .flows = message.treadmill.has_value(),
                      .lacksAcceleration = !message.warning.empty() && m_options.wants(Stream::Ecg),
                      .rejected = message.rejected};
    for (const Packet& packet : message.packets) {
        reaction.arrived.push_back(packet.block.stream);
        reaction.flows = reaction.flows || packet.block.stream == m_options.mainStream();
    }
    place(dueAfter(event, {std::move(message.packets), {event.time, mayBeLate}}), blocks);
    reaction.isWaiting = (m_protocol && m_protocol->isWaiting()) || m_lines.isHolding();
    return reaction;
}

std::vector<Delivery> DeviceFeed::dueAfter(const LinkEvent& event, Delivery delivery) {
    using Kind = LinkEvent::Kind;
    if (delivery.packets.empty()) {
        return event.kind == Kind::Ending || event.kind == Kind::Closed ? m_lines.interrupt()
                                                                        : m_lines.takeIfQuiet(event.time);
    }
    if (delivery.packets.front().clock == Packet::Clock::None) {
        return m_lines.take(std::move(delivery));
    }
    return {std::move(delivery)};
}

void DeviceFeed::place(std::vector<Delivery> deliveries, std::vector<SampleBlock>& blocks) {
    for (Delivery& delivery : deliveries) {
        for (SampleBlock& block :
             m_intake.take(std::move(delivery.packets), delivery.arrival.time, delivery.arrival.mayBeLate)) {
            block.place = m_options.place;
            if (m_role == Role::Belt) {
                markSettling(std::move(block), blocks);
            } else {
                blocks.push_back(std::move(block));
            }
        }
    }
}

/// Appends the block, in two parts if its stream's settling ends within it.
void DeviceFeed::markSettling(SampleBlock block, std::vector<SampleBlock>& marked) {
    constexpr Seconds settling{3.0}; // an H10 starts 6 mV off its baseline, and a Movesense swings by 28 mV
    const Seconds end = m_settledAt.try_emplace(block.stream, block.start + settling).first->second;
    const std::size_t count = block.indexAt(end);
    if (count == 0) {
        marked.push_back(std::move(block));
        return;
    }
    marked.emplace_back(block.slice(0, count)).isSettling = true;
    if (count < block.size()) {
        marked.push_back(block.slice(count, block.size()));
    }
}

void DeviceFeed::learn(const LinkEvent& event) {
    using Kind = LinkEvent::Kind;
    switch (event.kind) {
    case Kind::Name:
        m_info.name = event.text.empty() ? m_info.name : event.text;
        break;
    case Kind::Firmware:
        m_status.firmware = event.text;
        break;
    case Kind::Battery:
        m_status.batteryPercent = static_cast<int>(event.number);
        break;
    case Kind::Skin:
        m_touchesSkin = event.number != 0;
        break;
    case Kind::StalePairing:
        m_status.stalePairing = event.text;
        break;
    case Kind::Identified:
        identify(event.text);
        break;
    case Kind::Status:
        m_status.problem = event.text;
        m_status.stalePairing = event.text.empty() ? "" : m_status.stalePairing;
        break;
    case Kind::GaveUp:
        m_status.hasFailed = true;
        break;
    default:
        break;
    }
}

void DeviceFeed::identify(const std::string& key) {
    const std::optional<DeviceKind> kind = kindWithKey(key, m_options);
    std::unique_ptr<DeviceProtocol> protocol = kind ? kind->protocol(m_options) : nullptr;
    if (protocol && m_protocol) {
        protocol->resume(*m_protocol);
    }
    m_protocol = std::move(protocol);
    m_info.beltKind = key == serialPortKey ? "" : key;
    m_hasAccelerometer = m_hasAccelerometer || (kind && kind->isReadyMade());
    m_intake.interrupt();
    m_settledAt.clear();
    m_warning.clear();
    m_touchesSkin = true;
    m_ecgAlone = {};
}

DecodedMessage DeviceFeed::decode(const LinkEvent& event) {
    using Kind = LinkEvent::Kind;
    DecodedMessage message;
    if (!m_protocol) {
        return message;
    }
    if (event.kind == Kind::Opened) {
        m_protocol->begin(message);
    } else if (event.kind == Kind::Received) {
        m_protocol->receive(event.number, event.text, message);
    } else if (event.kind == Kind::Silence && m_protocol->isWaiting()) {
        m_protocol->onSilence(message);
    } else if (event.kind == Kind::Ending) {
        m_protocol->end(message);
    }
    return message;
}

void DeviceFeed::note(const DecodedMessage& message, Seconds now) {
    for (const Stream stream : message.started) {
        m_settledAt.erase(stream);
    }
    for (const Packet& packet : message.packets) {
        m_hasCrystal = packet.clock == Packet::Clock::Stamps;
        if (packet.block.stream == Stream::Ecg) {
            m_ecgAlone += packet.block.span().length();
        } else {
            m_hasAccelerometer = true;
            m_ecgAlone = {};
            m_warning.clear();
        }
    }
    m_warning = message.warning.empty() ? m_warning : message.warning;
    m_status.firmware = message.firmware.empty() ? m_status.firmware : message.firmware;
    m_status.batteryPercent = message.batteryPercent ? message.batteryPercent : m_status.batteryPercent;
    if (message.pressureSites && m_options.wants(Stream::Pressure)) {
        m_pressureSites = *message.pressureSites;
    }
    if (message.treadmill) {
        m_status.treadmill = message.treadmill;
        m_treadmillHeard = now;
    }
}

SourceStatus DeviceFeed::status(Seconds now) const {
    constexpr int lowBattery = 10;
    constexpr Seconds longestEcgAlone{2.5}; // an H10 sends its acceleration every 0.7 s, and starts it second
    SourceStatus status = m_status;
    m_intake.report(status);
    std::vector<std::string>& warnings = status.warnings;
    if (!m_touchesSkin && warnings.empty()) {
        warnings.emplace_back("the belt senses no skin: moisten the electrodes");
    }
    if (!m_warning.empty()) {
        warnings.insert(warnings.begin(), m_warning);
    } else if (m_hasAccelerometer && m_options.wants(Stream::Acceleration) && m_ecgAlone > longestEcgAlone) {
        warnings.emplace(warnings.begin(), "the accelerometer sends nothing, so there is no reference count");
    }
    if (!m_lines.warning().empty()) {
        warnings.push_back(m_lines.warning());
    }
    if (status.batteryPercent.value_or(100) <= lowBattery) {
        warnings.emplace_back(m_role == Role::Belt ? "the belt's battery is low" : "its battery is low");
    }
    if (now - m_treadmillHeard > m_options.times.stall) {
        status.treadmill.reset();
    }
    return status;
}

SourceInfo DeviceFeed::info() const {
    SourceInfo info = m_info;
    if (m_options.lineRate) {
        info.scales = {
            {"counts_per_mv", m_options.countsPerMillivolt ? fmt::format("{}", *m_options.countsPerMillivolt) : "none"},
            {"counts_per_g", fmt::format("{}", m_options.countsPerG.value_or(1.0))}};
    }
    info.hasEcg = m_options.wants(Stream::Ecg);
    info.hasAcceleration = m_options.wants(Stream::Acceleration) && !m_intake.lacksAcceleration();
    return info;
}

} // namespace ecgait
