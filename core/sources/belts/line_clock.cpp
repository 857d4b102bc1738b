#include "core/sources/belts/line_clock.h"

#include "core/sources/belts/belt_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr Seconds lineSilence{1.0};
constexpr Seconds calmAfterBacklog{0.5};
constexpr Seconds longestHeld{10.0};
/// Less is a cheap clock's drift, which takes longer to measure.
constexpr double clearlyOff = 0.04;

/// By the stated rate.
TimeSpan statedSpan(const Delivery& delivery) {
    const Packet& last = delivery.packets.back();
    return {delivery.packets.front().stamp, last.stamp + last.block.span().length()};
}

/// The slope of the arrivals over the stated time, by least squares.
std::optional<double> paceOver(std::span<const Delivery> deliveries) {
    if (deliveries.size() < 3) {
        return std::nullopt;
    }
    double middle = 0.0;
    for (const Delivery& delivery : deliveries) {
        middle += statedSpan(delivery).end.count() / static_cast<double>(deliveries.size());
    }
    double products = 0.0;
    double squares = 0.0;
    for (const Delivery& delivery : deliveries) {
        const double stated = statedSpan(delivery).end.count() - middle;
        products += stated * (delivery.arrival.time - deliveries.front().arrival.time).count();
        squares += stated * stated;
    }
    return products / squares;
}

} // namespace

std::optional<double> LineClock::steadyPace() const {
    // The latest seconds only: a port may start with what it had kept.
    constexpr Seconds judged{2.5};
    const Seconds now = m_held.back().arrival.time;
    const auto since = [this](Seconds time) {
        return std::span(
            std::ranges::lower_bound(m_held, time, {}, [](const Delivery& each) { return each.arrival.time; }),
            m_held.end());
    };
    const Seconds waited = now - m_held.front().arrival.time;
    const auto recent = since(now - std::max(judged, 0.7 * waited));
    const std::optional<double> pace = paceOver(recent);
    const std::optional<double> early = paceOver(recent.first(recent.size() / 2));
    const std::optional<double> late = paceOver(recent.subspan(recent.size() / 2));
    if (!early || !late || waited < lineSilence || std::abs(*early - *late) > clearlyOff * *pace) {
        return std::nullopt;
    }
    if (std::abs(*pace - 1.0) <= clearlyOff) {
        return 1.0;
    }
    return waited > judged + calmAfterBacklog && *pace > 0.0 ? pace : std::nullopt;
}

Seconds LineClock::delayOf(const Delivery& delivery) const {
    return delivery.arrival.time - statedSpan(delivery).end * m_pace.value_or(1.0);
}

bool LineClock::hasCaughtUp() const {
    constexpr Seconds jitter{0.1};
    const Delivery& latest = m_held.back();
    const auto earlier = std::find_if(m_held.rbegin(), m_held.rend(), [&](const Delivery& each) {
        return latest.arrival.time - each.arrival.time >= calmAfterBacklog;
    });
    return earlier != m_held.rend() && delayOf(*earlier) - delayOf(latest) < jitter;
}

std::vector<Delivery> LineClock::take(Delivery delivery) {
    constexpr Seconds mostAhead{60.0}; // of a sender that hurries, and so has no rate to measure
    const bool followsSilence =
        m_previous && delivery.arrival.time - m_previous->arrival > lineSilence + m_previous->length;
    const bool waits = isHolding() || followsSilence;
    const Delivery& latest = m_held.emplace_back(std::move(delivery));
    const bool isOverdue = latest.arrival.time - m_held.front().arrival.time > longestHeld;
    if (m_pace) {
        return !waits || isOverdue || hasCaughtUp() ? release() : std::vector<Delivery>();
    }
    const std::optional<double> pace = steadyPace();
    const Hertz stated = latest.packets.front().block.rate;
    if (const Hertz rate(stated.count() / pace.value_or(1.0)); rate != stated &&
                                                               rate.count() > BeltOptions::lowestRate.count() / 2.0 &&
                                                               rate.count() < 1.1 * BeltOptions::highestRate.count()) {
        m_pace = pace;
        m_warning = fmt::format("{:.0f} samples arrive a second, not the {:g} stated, so the rate was corrected",
                                rate.count(), stated.count());
    }
    return pace || isOverdue || statedSpan(latest).end > mostAhead ? release() : std::vector<Delivery>();
}

std::vector<Delivery> LineClock::takeIfQuiet(Seconds now) {
    return isHolding() && now - m_held.back().arrival.time > 1.5 * lineSilence ? release() : std::vector<Delivery>();
}

std::vector<Delivery> LineClock::interrupt() {
    std::vector<Delivery> held = isHolding() ? release() : std::vector<Delivery>();
    m_previous.reset();
    return held;
}

std::vector<Delivery> LineClock::release() {
    const double pace = *(m_pace = m_pace.value_or(1.0));
    Seconds least = Seconds::max();
    for (const Delivery& delivery : m_held) {
        least = std::min(least, delayOf(delivery));
    }
    const Previous latest{m_held.back().arrival.time, least, statedSpan(m_held.back()).length() * pace};
    for (Delivery& delivery : m_held) {
        // What has waited follows on. A full port keeps the oldest lines, so any that were lost come after those.
        const TimeSpan span = statedSpan(delivery);
        const bool hasWaited =
            m_previous && delivery.arrival.time - span.start * pace > least + m_previous->length + calmAfterBacklog;
        if (m_previous && (hasWaited || m_held.size() > 1)) {
            delivery.arrival.time = span.end * pace + (hasWaited ? std::min(least, m_previous->delay) : least);
        }
        for (Packet& packet : delivery.packets) {
            packet.stamp *= pace;
            packet.block.rate = Hertz(packet.block.rate.count() / pace);
        }
    }
    m_previous = latest;
    return std::exchange(m_held, {});
}

} // namespace ecgait
