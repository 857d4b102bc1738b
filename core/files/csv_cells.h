#pragma once
#include <optional>
#include <string>

namespace ecgait {

/// Users' text as a cell that no spreadsheet takes for a formula: an apostrophe goes before what would start one.
[[nodiscard]] std::string csvText(std::string_view text);
/// The same for a value of unknown kind: a number, or a name such as "steps_per_min", stays bare.
[[nodiscard]] std::string csvValue(std::string_view text);
/// Takes that apostrophe off again.
[[nodiscard]] std::string withoutFormulaGuard(const std::string& text);
[[nodiscard]] std::string csvNumber(std::optional<double> value);

} // namespace ecgait
