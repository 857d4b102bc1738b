#include "core/files/csv_cells.h"

#include "core/signal/text.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

bool startsFormula(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" '");
    return first != std::string_view::npos && holds("=+-@", text.substr(first, 1));
}

} // namespace

std::string csvText(std::string_view text) {
    const std::string line = printable(text);
    return text.empty() ? "" : (startsFormula(line) ? "\"'" : "\"") + replaced(line, "\"", "\"\"") + '"';
}

std::string csvValue(std::string_view text) {
    const bool isName = lowered(text).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos;
    return isName || (toNumber(text) && !text.starts_with('+')) ? std::string(text) : csvText(text);
}

std::string withoutFormulaGuard(const std::string& text) {
    return text.starts_with('\'') && startsFormula(text) ? text.substr(1) : text;
}

std::string csvNumber(std::optional<double> value) { return value ? fmt::format("{:.10g}", *value) : ""; }

} // namespace ecgait
