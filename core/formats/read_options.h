#pragma once
#include "core/base/units.h"

#include <optional>
#include <string>

namespace ecgait {

/// What a user supplies where the file cannot tell, or tells wrong.
struct ReadOptions {
    std::optional<Hertz> rate;
    std::optional<int> ecgColumn; ///< or the number of a channel; from 1
    std::optional<std::string> ecgChannel;
};

/// A reader refuses what lies beyond these before it allocates anything.
namespace limits {
constexpr Hertz lowestRate{1.0};
constexpr Hertz highestRate{100'000.0};
constexpr Seconds longestRecording{366.0 * 24 * 3600};
constexpr std::size_t mostChannels = 9999;
constexpr double largestValue = 1e15;
} // namespace limits

} // namespace ecgait
