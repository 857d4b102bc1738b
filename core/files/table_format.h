#pragma once

#include <span>
#include <string>
#include <vector>

namespace ecgait {

/// How a table is read, in the words of the options. A part that is empty is guessed.
struct TableFormat {
    std::string encoding;
    std::string separator;
    std::string decimalMark;
    std::string firstRow;
    std::string layout;  ///< several are joined by "+", as one may hold another
    std::string columns; ///< such as "1=ms;3=text"

    bool operator==(const TableFormat&) const = default;
};

/// The options, the import dialog, the preferences and `info` follow these.
struct TablePart {
    std::string key;
    std::string title;
    std::string help;
    std::string TableFormat::*value;
    std::vector<std::string> choices;
    bool takesOthers = true;
};

[[nodiscard]] std::span<const TablePart> tableParts();

/// How a table was read.
struct TableDescription {
    TableFormat format;
    std::vector<std::string> names;
    std::vector<std::vector<std::string>> firstRows;
};

} // namespace ecgait
