#pragma once

#include "core/signal/sample_block.h"

#include <cmath>
#include <optional>

namespace ecgait {

/// Makes even blocks of stamped samples. A stamp may be late, as when a program stamps a packet's samples on arrival,
/// so only a lateness that lasts is a gap. The rate follows the sender's clock.
class StampPlacer {
public:
    /// `form` has the stream and the unit, and the stated rate or 0. Blocks have the stamps' own times.
    explicit StampPlacer(SampleBlock form) : m_open(std::move(form)) {}

    void add(double stamp, std::span<const float> values);
    /// Places the samples that still wait for later ones.
    void flush();
    [[nodiscard]] Signal take();
    /// What the stamps give, if that is far from the stated rate.
    [[nodiscard]] std::optional<Hertz> refutingRate() const { return m_refutingRate; }

private:
    struct Moment {
        double index = 0.0;
        double stamp = 0.0;
        double lateness = HUGE_VAL;
    };

    void startAnew();
    void release();
    void adjustRate();
    void closeBlock();

    SampleBlock m_open;
    Signal m_ready;
    Hertz m_stated;
    std::vector<double> m_heldStamps;
    std::vector<float> m_heldValues;
    double m_placed = 0.0; // samples since the last gap
    double m_nextCheck = 0.0;
    std::optional<Moment> m_anchor;
    Moment m_promptest;
    std::optional<Hertz> m_refutingRate;
};

} // namespace ecgait
