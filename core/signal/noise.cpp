#include "core/signal/noise.h"

#include <cmath>
#include <numbers>

namespace ecgait {
namespace {

std::uint32_t mix(std::uint32_t bits) {
    bits = (bits ^ (bits >> 16U)) * NoiseStream::firstMultiplier;
    bits = (bits ^ (bits >> 15U)) * NoiseStream::secondMultiplier;
    return bits ^ (bits >> 16U);
}

/// Over 0 and up to 1, in steps that a `float` holds exactly.
double uniform(std::uint32_t bits) { return std::ldexp((bits >> 8U) + 1.0, -24); }

/// The seed is hashed first: with seed + pair, neighbouring seeds would share nearly all their noise.
std::uint32_t key(std::uint32_t seed, int pair, std::uint32_t purpose) {
    return mix(mix(mix(seed) + purpose) + static_cast<std::uint32_t>(pair));
}

} // namespace

NoiseStream::NoiseStream(std::uint32_t seed, int pair)
    : counterKey(key(seed, pair, 1)), radiusKey(key(seed, pair, 2)), angleKey(key(seed, pair, 3)) {}

double NoiseStream::at(std::int64_t sample) const {
    const std::uint32_t counter = mix(static_cast<std::uint32_t>(sample) + counterKey);
    const double radius = std::sqrt(-2.0 * std::log(uniform(mix(counter ^ radiusKey))));
    return radius * std::cos(2.0 * std::numbers::pi * uniform(mix(counter ^ angleKey)));
}

} // namespace ecgait
