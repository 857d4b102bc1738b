#pragma once

#include "core/signal/units.h"

#include <array>
#include <cstdint>

namespace ecgait {

/// A whitened spectrum from 0 to `pictureTop`, for the eye: 0 is noise and 255 a clear line.
using SpectrumPicture = std::array<std::uint8_t, 164>;
constexpr Hertz pictureTop{164 * 50.0 / 1024};

} // namespace ecgait
