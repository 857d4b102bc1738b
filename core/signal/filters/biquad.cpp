#include "core/signal/filters/biquad.h"

#include <algorithm>
#include <numbers>

namespace ecgait {
namespace {

/// (√2 − 1)^¼: two passes of a second-order Butterworth filter are 3 dB down at this share of its own cutoff.
constexpr double narrowing = 0.80224;

double warp(Hertz frequency, Hertz rate) { return std::tan(std::numbers::pi * (frequency / rate)); }

} // namespace

Biquad::Biquad(double warped, double damping, double lowWeight, double highWeight) {
    const double square = warped * warped;
    const double scale = 1.0 / (1.0 + damping * warped + square);
    const double outer = (lowWeight * square + highWeight) * scale;
    m_forward = {outer, 2.0 * (lowWeight * square - highWeight) * scale, outer};
    m_feedback = {2.0 * (square - 1.0) * scale, (1.0 - damping * warped + square) * scale};
}

Biquad Biquad::lowPass(Hertz cutoff, Hertz rate) {
    return {warp(cutoff, rate) / narrowing, std::numbers::sqrt2, 1.0, 0.0};
}

Biquad Biquad::highPass(Hertz cutoff, Hertz rate) {
    return {warp(cutoff, rate) * narrowing, std::numbers::sqrt2, 0.0, 1.0};
}

Biquad Biquad::notch(Hertz centre, Hertz width, Hertz rate) {
    const double warped = warp(centre, rate);
    return {warped, warp(width, rate) * (warped + 1.0 / warped), 1.0, 1.0};
}

void Biquad::apply(std::span<double> signal) const {
    const double steadyGain = (m_forward[0] + m_forward[1] + m_forward[2]) / (1.0 + m_feedback[0] + m_feedback[1]);
    for (int pass = 0; pass < 2 && !signal.empty(); ++pass) {
        const double offset = signal.front();
        double next = 0.0;
        double afterNext = 0.0;
        for (double& sample : signal) {
            const double input = sample - offset;
            const double output = m_forward[0] * input + next;
            next = m_forward[1] * input - m_feedback[0] * output + afterNext;
            afterNext = m_forward[2] * input - m_feedback[1] * output;
            sample = output + steadyGain * offset;
        }
        std::ranges::reverse(signal);
    }
}

} // namespace ecgait
