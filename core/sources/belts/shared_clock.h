#pragma once
#include "core/sources/belts/device_protocol.h"

#include <deque>
#include <map>
#include <tuple>

namespace ecgait {

/// Moves the blocks of the sensors on the legs from their own time axes to the belt's, and keeps them there while the
/// clocks drift. No sensor hears another, so each is compared with our clock, by its promptest packets.
class SharedClock {
public:
    /// Call it for the blocks of every place, the belt's too.
    void observe(const SampleBlock& block, Arrival arrival, bool hasCrystal);
    /// Keeps a leg's block until `release`.
    void hold(SampleBlock block);
    /// A leg's link broke, and its clock may have restarted, so its next blocks wait like its first.
    void interrupt(Place place);
    /// Appends the blocks of a place if both clocks are known well enough, or, if `isLastChance`, at all.
    void release(Place place, bool isLastChance, std::vector<SampleBlock>& blocks);

    /// Appends all that is held, placed as well as is known by now. It stays held.
    void peek(std::vector<SampleBlock>& blocks) const;

private:
    struct Gauge {
        Seconds latency{};                    // arrival less the time on the sensor's axis
        std::array<Seconds, 2> leastDelays{}; // in this second and the one before
        Seconds first{};                      // three times of arrival, the first two on this connection
        Seconds lastLate{};
        Seconds last{};
        bool isSure = false;
        bool isInterrupted = false;
    };
    struct Lane {
        Seconds ownEnd{};
        Seconds end{};
    };

    [[nodiscard]] SampleBlock shifted(SampleBlock block, Seconds offset);

    std::map<Place, Gauge> m_gauges;
    std::map<Place, std::deque<SampleBlock>> m_held;
    std::map<std::tuple<Place, Stream, std::uint8_t>, Lane> m_lanes;
};

} // namespace ecgait
