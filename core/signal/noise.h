#pragma once
#include <cstdint>

namespace ecgait {

/// White Gaussian noise that is a pure function of seed, pair of members and sample number.
///
/// Two keyed hashes of the sample number give two uniform numbers, which Box and Muller's transform makes normal.
/// `std::normal_distribution` would differ between standard libraries, and cannot start in the middle.
struct NoiseStream {
    static constexpr std::uint32_t firstMultiplier = 0x7FEB352DU; // Wellons's "lowbias32" constants
    static constexpr std::uint32_t secondMultiplier = 0x846CA68BU;

    NoiseStream(std::uint32_t seed, int pair);

    [[nodiscard]] double at(std::int64_t sample) const;

    std::uint32_t counterKey;
    std::uint32_t radiusKey;
    std::uint32_t angleKey;
};

} // namespace ecgait
