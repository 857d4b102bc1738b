#pragma once
#include <string>
#include <vector>

namespace ecgait {

/// "Accel_LN-X" gives accel, ln and x.
[[nodiscard]] std::vector<std::string> wordsOf(std::string_view label);
[[nodiscard]] bool holdsAny(std::string_view text, std::initializer_list<std::string_view> parts);

} // namespace ecgait
