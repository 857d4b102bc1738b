#pragma once
#include "core/sources/belts/device_protocol.h"

#include <deque>
#include <optional>

namespace ecgait {

/// Measures a belt's clock against ours, and stretches all its streams alike to match. A microcontroller without a
/// crystal can be 2 % off, which is over a minute in an hour.
class DriftCorrector {
public:
    /// A time of ours as the belt's clock would count it. Only differences mean anything.
    [[nodiscard]] Seconds atBeltsPace(Seconds arrival);
    void correct(SampleBlock& block, Arrival arrival);
    /// From when on the belt's stated rate was found wrong by more than drift, and corrected.
    [[nodiscard]] std::optional<Seconds> refutedAt() const { return m_refutedAt; }
    [[nodiscard]] double pace() const { return m_pace; }
    /// Our seconds in one of the belt's, if that is too far from 1 or too unsteady to be believed. It is then left
    /// uncorrected.
    [[nodiscard]] std::optional<double> implausiblePace() const { return m_implausiblePace; }

private:
    struct Moment {
        Seconds belt{};
        Seconds ours{};

        [[nodiscard]] Seconds delay() const { return ours - belt; }
    };

    [[nodiscard]] Seconds corrected(Seconds belt) const;
    void measure(Moment moment, bool mayBeLate);

    std::deque<Moment> m_promptest; // of each stretch of time; delays only ever add, so the least is the truest
    Seconds m_stretchEnd{};
    bool m_stretchHadCalm = false;
    Seconds m_furthest{};
    Moment m_knot; // where the pace last changed
    double m_paceBefore = 1.0;
    double m_pace = 1.0;
    std::optional<double> m_implausiblePace;
    std::optional<Seconds> m_refutedAt;
    Moment m_latestArrival;
    Seconds m_lateUntil{}; // what comes soon after a silence may have waited for us
};

} // namespace ecgait
