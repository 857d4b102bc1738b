#pragma once

#include "core/files/read_options.h"
#include "core/files/text/rows.h"

namespace ecgait {

/// The items of all lists that the same keys lead to, column by column.
struct JsonList {
    struct Field {
        std::string name; ///< the keys within an item, between blanks; empty for an item that is one value
        StoredCells cells;
    };
    /// One list in the file. The items of a list that is cut off belong to none.
    struct Run {
        std::size_t parentRow;
        std::size_t first;
        std::size_t length;
    };

    std::string name;
    std::size_t parent = 0;
    std::string keyInParent;
    std::vector<Field> fields;
    std::vector<Run> runs;
    std::size_t rows = 0;

    [[nodiscard]] bool isTable() const { return rows > 1 && !fields.empty() && !runs.empty(); }
    [[nodiscard]] bool holdsValues() const { return fields.size() == 1 && fields[0].name.empty(); }
};

/// JSON as scripts and boards write it: also with comments, commas after last items, NaN and several values in a row.
struct JsonDocument {
    /// Throws `Error` beyond the limits.
    explicit JsonDocument(InputFile& file);

    std::deque<JsonList> lists{1};       ///< the first has the file's own values as its items
    std::optional<std::size_t> brokenAt; ///< after that, it goes on at a line that starts a further value
};

[[nodiscard]] bool looksLikeJson(std::string_view start);
[[nodiscard]] Recording readJson(InputFile& file, const ReadOptions& options);
[[nodiscard]] std::vector<std::string> companionsOfJson(InputFile& file);
/// The main list gives a row for each item, with the lists of its length beside it. Single values go above it.
[[nodiscard]] TableInput rowsOfJson(const InputFile& file, const std::shared_ptr<const JsonDocument>& document);

} // namespace ecgait
