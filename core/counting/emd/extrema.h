#pragma once
#include "core/counting/emd/spline.h"

#include <algorithm>

namespace ecgait {

struct Extrema {
    std::vector<Knot> maxima;
    std::vector<Knot> minima;
};

/// Where the signal turns. A flat stretch keeps the direction that led into it (at the very start: down), so maxima
/// and minima alternate and a clipped peak counts once, at its last sample.
[[nodiscard]] Extrema findExtrema(std::span<const double> signal);

enum class Envelope { Upper, Lower };

/// An envelope's value at an end of the signal: on the line through its two nearest extrema, or the end sample if
/// that lies further out. Pinning it to the end sample would spoil the slow IMFs.
[[nodiscard]] inline double envelopeEnd(Envelope side, Knot endSample, Knot nearest, Knot next) {
    const double slope = (next.value - nearest.value) / (next.position - nearest.position);
    const double onLine = nearest.value + slope * (endSample.position - nearest.position);
    return side == Envelope::Upper ? std::max(onLine, endSample.value) : std::min(onLine, endSample.value);
}

/// With fewer turns than this, a signal is a trend and sifting ends.
constexpr std::size_t fewestExtremaToSift = 2;

} // namespace ecgait
