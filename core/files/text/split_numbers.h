#pragma once
// With a comma as the separator too, "0,05" falls into two whole numbers.
#include <span>
#include <string_view>
#include <vector>

namespace ecgait {

/// Whether rows that were cut at their commas show that anywhere.
[[nodiscard]] bool hasSplitNumbers(std::span<const std::vector<std::string_view>> rows);
/// Whether they are one column with decimal commas, even below what looks like two names.
[[nodiscard]] bool isOneSplitColumn(std::span<const std::vector<std::string_view>> rows, bool hasNames);

} // namespace ecgait
