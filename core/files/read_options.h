#pragma once
#include "core/files/table_format.h"
#include "core/signal/sample_block.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>

namespace ecgait {

enum class DateOrder : std::uint8_t { Unknown, DayFirst, MonthFirst };

/// What a user supplies where the file cannot tell, or tells wrong.
struct ReadOptions {
    std::optional<Hertz> rate;
    std::optional<int> ecgColumn; ///< or the number of a channel; from 1
    std::optional<std::string> ecgChannel;
    std::optional<std::string> ecgUnit;
    std::optional<std::array<int, 3>> accelerationColumns;
    std::optional<std::string> accelerationUnit;
    std::optional<std::string> accelerationFile;
    std::optional<std::string> part; ///< a file in an archive, or a sheet of a workbook
    DateOrder dateOrder = DateOrder::Unknown;
    std::size_t mostRows = SIZE_MAX; ///< of a table, for a preview
    std::map<Place, std::array<int, 3>> legColumns;
    std::map<Place, std::vector<int>> pressureColumns;
    std::size_t mostHeldValues = SIZE_MAX; ///< of a signal from the chest; more stay on the disk, if the format allows

    std::string annotationFolder; ///< the user's own; see `AnnotationStore`
    TableFormat table;
    /// Told how a table is taken as soon as that is settled, so also if reading it then fails.
    std::function<void(const TableDescription&)> onTable;

    [[nodiscard]] std::size_t mostHeldFrom(Place place) const {
        return place == Place::Chest ? mostHeldValues : SIZE_MAX;
    }
};

/// Asking for it makes a reader list the file's channels.
constexpr int noSuchColumn = 0;

/// A reader refuses what lies beyond these before it allocates anything.
namespace limits {
constexpr Hertz lowestRate{1.0};
constexpr Hertz highestRate{100'000.0};
constexpr Seconds longestRecording{366.0 * 24 * 3600};
constexpr std::size_t mostHeldValues = 1U << 21U; ///< of one signal, by what works in pieces
constexpr std::size_t mostChannels = 9999;
constexpr std::size_t longestLine = 1U << 20U;
constexpr std::uint64_t largestUnpacked = 1U << 30U; ///< of all that has to be held in memory to be read
constexpr std::uint64_t alwaysUnpacked = 1U << 26U;
constexpr std::uint64_t highestPackingRatio = 200; ///< beyond `alwaysUnpacked`
constexpr std::size_t mostMembers = 10'000;
constexpr int deepestJson = 64;
constexpr double largestValue = 1e15;

[[nodiscard]] constexpr std::uint64_t mostUnpackedFrom(std::uint64_t fileSize) {
    return std::clamp(highestPackingRatio * fileSize, alwaysUnpacked, largestUnpacked);
}
} // namespace limits

/// These throw `Error` beyond the limits.
void checkRate(Hertz rate);
void checkDuration(Seconds duration);

} // namespace ecgait
