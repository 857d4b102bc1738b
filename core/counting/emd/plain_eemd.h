#pragma once
#include "core/counting/emd/sift_grid.h"

namespace ecgait {

/// The same decomposition as `eemd`, with the same noise, written to be read: double precision, one thread, no
/// vectors. Tests and the benchmark hold the fast version against it.
[[nodiscard]] Decomposition plainEemd(std::span<const float> signal, const EemdSettings& settings,
                                      std::int64_t firstSample = 0, SiftRate rate = SiftRate::Lowered);

} // namespace ecgait
