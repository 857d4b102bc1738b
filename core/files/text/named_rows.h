#pragma once

#include "core/files/text/text_input.h"
#include "core/signal/error.h"

#include <map>
#include <optional>

namespace ecgait {

/// A row of a small table that a user wrote, such as a protocol.
struct NamedRow {
    std::size_t line = 0;
    std::map<std::string, std::string, std::less<>> cells;
    bool pointMayGroup = false; ///< in a table that seems to use decimal commas

    /// The columns' names as they were written, by their names in `cells`.
    std::shared_ptr<const std::map<std::string, std::string>> titles;

    /// Empty if the row has none.
    [[nodiscard]] std::string text(std::string_view column) const;
    /// Nothing for an empty cell. Throws `Error` for anything else than a number in the range.
    [[nodiscard]] std::optional<double> number(std::string_view column, double lowest, double highest) const;
    [[nodiscard]] Error fault(std::string_view cause) const;
};

enum class OtherColumns : std::uint8_t { Ignored, Kept };

/// Whether the text names this column, in any case and with blanks or hyphens for its underscores.
[[nodiscard]] bool namesColumn(std::string_view text, std::string_view column);

/// Whether one of the first lines names all these columns.
[[nodiscard]] bool hasHeading(std::string_view text, const std::vector<std::string_view>& needed);

/// The rows below the first line that names the `needed` columns, with commas, semicolons or tabs. Throws `Error` if
/// there are none.
[[nodiscard]] std::vector<NamedRow> readNamedRows(std::string_view text, const std::vector<std::string_view>& needed,
                                                  const std::vector<std::string_view>& optional, OtherColumns others);

} // namespace ecgait
