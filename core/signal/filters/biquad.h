#pragma once
#include "core/signal/units.h"

#include <array>
#include <span>

namespace ecgait {

/// A second-order filter that runs forwards and then backwards, so that no peak moves in time.
class Biquad {
public:
    /// Butterworth's. After both passes, `cutoff` is 3 dB down.
    [[nodiscard]] static Biquad lowPass(Hertz cutoff, Hertz rate);
    [[nodiscard]] static Biquad highPass(Hertz cutoff, Hertz rate);
    [[nodiscard]] static Biquad notch(Hertz centre, Hertz width, Hertz rate);

    /// Each pass starts as if its first sample had always been there.
    void apply(std::span<double> signal) const;

private:
    /// `warped` is the tangent of half the centre's angle per sample; the weights pick the analogue prototype.
    Biquad(double warped, double damping, double lowWeight, double highWeight);

    std::array<double, 3> m_forward{};
    std::array<double, 2> m_feedback{};
};

} // namespace ecgait
