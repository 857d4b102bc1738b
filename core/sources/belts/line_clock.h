#pragma once
#include "core/sources/belts/device_protocol.h"

namespace ecgait {

/// Packets that arrived together.
struct Delivery {
    std::vector<Packet> packets;
    Arrival arrival;
};

/// Lines of text have no clock but their arrival, and one arrival can mislead. So this holds them for a moment where
/// that matters: at the start, until they have shown their rate, and after a silence, until it is clear whether they
/// were lost or have only waited in the port.
class LineClock {
public:
    /// Returns what is ready, at its true rate and with the time at which it was due.
    [[nodiscard]] std::vector<Delivery> take(Delivery delivery);
    /// Returns all that is held, unless more may be about to come.
    [[nodiscard]] std::vector<Delivery> takeIfQuiet(Seconds now);
    /// The same at once. The lines after this are counted anew.
    [[nodiscard]] std::vector<Delivery> interrupt();

    [[nodiscard]] bool isHolding() const { return !m_held.empty(); }
    /// Empty unless the stated rate was corrected.
    [[nodiscard]] const std::string& warning() const { return m_warning; }

private:
    /// Our seconds in one of the stated rate's, if the arrivals agree on it.
    [[nodiscard]] std::optional<double> steadyPace() const;
    [[nodiscard]] bool hasCaughtUp() const;
    /// From its last sample to its arrival, plus a constant.
    [[nodiscard]] Seconds delayOf(const Delivery& delivery) const;
    [[nodiscard]] std::vector<Delivery> release();

    struct Previous {
        Seconds arrival{};
        Seconds delay{};
        Seconds length{};
    };

    std::vector<Delivery> m_held;
    std::optional<double> m_pace;
    std::optional<Previous> m_previous; // the latest that was let through
    std::string m_warning;
};

} // namespace ecgait
