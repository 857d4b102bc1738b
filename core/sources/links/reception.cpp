#include "core/sources/links/reception.h"

#include "core/signal/text.h"

#include <algorithm>
#include <utility>

namespace ecgait {

std::map<Role, SourceAddress> devicesOf(const SourceAddress& belt, const BeltOptions& options) {
    std::map<Role, SourceAddress> devices{{Role::Belt, belt}};
    for (const auto& [place, address] : options.sensors) {
        devices.emplace(roleAt(place), address);
    }
    if (!options.treadmill.empty()) {
        devices[Role::Treadmill] = {SourceAddress::Kind::Bluetooth, options.treadmill};
    }
    return devices;
}

Reception::Reception(const SourceAddress& belt, const BeltOptions& options) {
    for (const auto& [role, address] : devicesOf(belt, options)) {
        m_devices.try_emplace(role, role, options, printable(address.text()));
    }
}

Reaction Reception::take(const LinkEvent& event) {
    followRadio(event);
    const Place place = placeOf(event.role);
    const Arrival arrival{event.time, mayBeLate(event)};
    DeviceFeed& device = m_devices.at(event.role);
    std::vector<SampleBlock> blocks;
    Reaction reaction = device.take(event, arrival.mayBeLate, blocks);
    const std::scoped_lock lock(m_mutex);
    for (SampleBlock& block : blocks) {
        if (event.role != Role::Treadmill) {
            m_clock.observe(block, arrival, device.hasCrystal());
        }
        if (event.role == Role::Belt) {
            m_blocks.push_back(std::move(block));
        } else if (isOnLeg(event.role)) {
            m_clock.hold(std::move(block));
        }
    }
    if (isOnLeg(event.role)) {
        if (event.kind == LinkEvent::Kind::Closed) {
            m_clock.interrupt(place);
        }
        m_clock.release(place, false, m_blocks);
    }
    return reaction;
}

void Reception::followRadio(const LinkEvent& event) {
    constexpr Seconds catchingUp{1.5};
    if (event.kind == LinkEvent::Kind::Step) {
        m_busyUntil[event.role] = Seconds::max();
    } else if (event.kind == LinkEvent::Kind::Opened || event.kind == LinkEvent::Kind::Closed) {
        Seconds& until = m_busyUntil[event.role];
        until = std::min(until, event.time + catchingUp);
    }
}

/// While the radio searches for one device or connects to it, another's packets can come seconds late.
bool Reception::mayBeLate(const LinkEvent& event) const {
    return std::ranges::any_of(m_busyUntil,
                               [&](const auto& busy) { return busy.first != event.role && event.time < busy.second; });
}

void Reception::finish() {
    const std::scoped_lock lock(m_mutex);
    m_devices.at(Role::Belt).finish(m_blocks);
    for (const Place place : legPlaces) {
        m_clock.release(place, true, m_blocks);
    }
}

std::vector<SampleBlock> Reception::takeBlocks() {
    const std::scoped_lock lock(m_mutex);
    return m_taken = std::exchange(m_blocks, {});
}

std::vector<SampleBlock> Reception::undelivered() const {
    const std::scoped_lock lock(m_mutex);
    std::vector<SampleBlock> blocks = m_taken;
    blocks.insert(blocks.end(), m_blocks.begin(), m_blocks.end());
    m_clock.peek(blocks);
    return blocks;
}

SourceInfo Reception::info() const {
    SourceInfo whole = m_devices.at(Role::Belt).info();
    for (const auto& [role, device] : m_devices) {
        if (isOnLeg(role)) {
            whole.legs[placeOf(role)] = {device.info().name, device.pressureSites()};
        }
    }
    return whole;
}

SourceStatus Reception::status(Seconds now) const {
    SourceStatus whole = m_devices.at(Role::Belt).status(now);
    for (const auto& [role, device] : m_devices) {
        if (role == Role::Belt) {
            continue;
        }
        const SourceStatus part = device.status(now);
        const std::string label = (isOnLeg(role) ? lowered(titleOf(placeOf(role))) : "treadmill") + ": ";
        for (const std::string& trouble : part.problem.empty() ? part.warnings : std::vector{part.problem}) {
            whole.warnings.push_back(label + trouble);
        }
        if (role == Role::Treadmill) {
            whole.treadmill = part.treadmill;
        }
    }
    return whole;
}

} // namespace ecgait
