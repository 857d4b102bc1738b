#pragma once

#include "core/signal/units.h"

#include <array>

namespace ecgait {

constexpr double standardGravity = 9.80665; ///< in m/s²
constexpr double movesenseMillivoltsPerCount = 0.000381469726563;
/// A Polar H10 hears its own radio: it sends 73 samples at 130 Hz in a packet, advertises every 500 to 510 ms, and
/// broadcasts over ANT+.
inline constexpr std::array polarH10Pulses{Hertz(130.0 / 73.0), Hertz(1.0 / 0.505), Hertz(32768.0 / 8070.0)};

} // namespace ecgait
