#pragma once
#include "core/signal/units.h"

#include <array>
#include <cstdint>
#include <optional>
#include <string>

namespace ecgait {

/// What a user supplies where the file cannot tell, or tells wrong.
struct ReadOptions {
    std::optional<Hertz> rate;
    std::optional<int> ecgColumn; ///< or the number of a channel; from 1
    std::optional<std::string> ecgChannel;
    std::optional<std::string> ecgUnit;
    std::optional<std::array<int, 3>> accelerationColumns;
    std::optional<std::string> accelerationUnit;
    std::optional<std::string> accelerationFile;
    std::size_t mostRows = SIZE_MAX; ///< of a table, for a preview
};

/// Asking for it makes a reader list the file's channels.
constexpr int noSuchColumn = 0;

/// A reader refuses what lies beyond these before it allocates anything.
namespace limits {
constexpr Hertz lowestRate{1.0};
constexpr Hertz highestRate{100'000.0};
constexpr Seconds longestRecording{366.0 * 24 * 3600};
constexpr std::size_t mostChannels = 9999;
constexpr std::size_t longestLine = 1U << 20U;
constexpr int deepestJson = 64;
constexpr double largestValue = 1e15;
} // namespace limits

} // namespace ecgait
