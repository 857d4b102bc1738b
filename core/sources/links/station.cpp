#include "core/sources/links/station.h"

#include <algorithm>

namespace ecgait {
namespace {

/// As a capture stores it, so that its replay computes with the very same numbers.
Seconds inWholeMicroseconds(Seconds time) { return std::chrono::round<std::chrono::microseconds>(time); }

} // namespace

Station::Station(const SourceAddress& belt, const BeltOptions& options, const TransportMaker& makeTransport,
                 std::function<void(const LinkEvent&)> onEvent)
    : m_reception(belt, options), m_onEvent(std::move(onEvent)) {
    for (const auto& [role, address] : devicesOf(belt, options)) {
        m_links.try_emplace(role, role, options.times, makeTransport, [this](const LinkEvent& event) {
            m_onEvent(event);
            return m_reception.take(event);
        });
    }
}

void Station::tick(Seconds now) {
    const Link& belt = m_links.at(Role::Belt);
    if (belt.isStopping()) {
        stop(now);
    }
    for (auto& [role, link] : m_links) {
        if (role == Role::Belt || belt.hasFlowed()) { // the belt has few attempts, so it gets the radio to itself
            link.tick(inWholeMicroseconds(now));
        }
    }
}

void Station::take(Role role, LinkEvent event, Seconds now) {
    m_links.at(role).take(std::move(event), inWholeMicroseconds(now));
}

void Station::stop(Seconds now) {
    for (auto& entry : m_links) {
        entry.second.stop(inWholeMicroseconds(now));
    }
}

bool Station::hasEnded() const {
    return std::ranges::all_of(m_links, [](const auto& entry) { return entry.second.hasEnded(); });
}

} // namespace ecgait
