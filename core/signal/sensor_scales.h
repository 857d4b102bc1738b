#pragma once

namespace ecgait {

constexpr double standardGravity = 9.80665; ///< in m/s²
constexpr double movesenseMillivoltsPerCount = 0.000381469726563;

} // namespace ecgait
