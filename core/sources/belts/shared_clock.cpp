#include "core/sources/belts/shared_clock.h"

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr Seconds enoughCalm{1.5};
constexpr Seconds longestHold{30.0};
/// How fast a clock may fall behind ours. Delays only ever add, so a clock that runs ahead shows at once.
constexpr double crystalDrift = 2e-4;
constexpr double resonatorDrift = 0.03;

constexpr Seconds slewTime{2.0};
constexpr double strongestSlew = 0.04;
constexpr Seconds furthestSlewed{0.25};

} // namespace

void SharedClock::observe(const SampleBlock& block, Arrival arrival, bool hasCrystal) {
    const Seconds now = arrival.time;
    const Seconds delay = now - (block.end() - block.rate.period());
    Gauge& gauge = m_gauges.try_emplace(block.place, Gauge{delay, {delay, delay}, now, now, now}).first->second;
    if (std::exchange(gauge.isInterrupted, false)) {
        gauge.first = gauge.lastLate = now;
        gauge.isSure = false;
    }
    std::array<Seconds, 2>& least = gauge.leastDelays;
    least = std::floor(now.count()) > std::floor(gauge.last.count()) ? std::array{delay, least[0]}
                                                                     : std::array{std::min(delay, least[0]), least[1]};
    const double drift = hasCrystal || arrival.mayBeLate ? crystalDrift : resonatorDrift;
    gauge.latency = std::min({least[0], least[1], gauge.latency + drift * (now - gauge.last)});
    gauge.last = now;
    gauge.lastLate = arrival.mayBeLate ? now : gauge.lastLate;
    gauge.isSure = gauge.isSure || now - gauge.lastLate >= enoughCalm;
}

void SharedClock::interrupt(Place place) {
    if (const auto gauge = m_gauges.find(place); gauge != m_gauges.end()) {
        gauge->second.isInterrupted = true;
        // No better packet will come for what is held, so one that was prompt must do.
        gauge->second.isSure = gauge->second.isSure || gauge->second.lastLate < gauge->second.last;
    }
}

void SharedClock::hold(SampleBlock block) {
    const Place place = block.place;
    m_held[place].push_back(std::move(block));
}

void SharedClock::release(Place place, bool isLastChance, std::vector<SampleBlock>& blocks) {
    const auto belt = m_gauges.find(Place::Chest);
    const auto leg = m_gauges.find(place);
    const bool isKnown = belt != m_gauges.end() && leg != m_gauges.end();
    const auto isReady = [&](const Gauge& gauge) {
        return gauge.isSure || std::max(belt->second.last, leg->second.last) - gauge.first >= longestHold;
    };
    if (!isLastChance && !(isKnown && isReady(belt->second) && isReady(leg->second))) {
        return;
    }
    std::deque<SampleBlock>& held = m_held[place];
    for (; isKnown && !held.empty(); held.pop_front()) {
        SampleBlock block = shifted(std::move(held.front()), leg->second.latency - belt->second.latency);
        if (!block.values.empty()) {
            blocks.push_back(std::move(block));
        }
    }
    held.clear();
}

void SharedClock::peek(std::vector<SampleBlock>& blocks) const {
    SharedClock copy = *this;
    for (const Place place : legPlaces) {
        copy.release(place, true, blocks);
    }
}

SampleBlock SharedClock::shifted(SampleBlock block, Seconds offset) {
    const auto [entry, isFirst] = m_lanes.try_emplace({block.place, block.stream, block.site});
    Lane& lane = entry->second;
    const Seconds error = block.start + offset - lane.end;
    const bool follows = !isFirst && block.follows(lane.ownEnd);
    lane.ownEnd = block.end();
    if (follows && std::chrono::abs(error) < furthestSlewed) {
        block.start = lane.end;
        block.rate = Hertz(block.rate.count() / (1.0 + std::clamp(error / slewTime, -strongestSlew, strongestSlew)));
    } else if (!isFirst && error < Seconds{} && error > -furthestSlewed) {
        block.start = lane.end;
    } else {
        block.start += offset;
        block = block.slice(block.indexAt(lane.end), block.size()); // before time 0, or where samples already are
    }
    lane.end = block.values.empty() ? lane.end : block.end();
    return block;
}

} // namespace ecgait
