#include "core/files/containers/users_table.h"

#include "core/files/containers/unpacking.h"
#include "core/files/containers/workbook.h"
#include "core/files/text/named_rows.h"
#include "core/signal/text.h"

#include <fmt/format.h>

namespace ecgait {
namespace {

/// As text, because that is how a session keeps its protocol.
std::string csvOf(const RowSource& rows) {
    std::string text;
    rows([&text](const Row& row) {
        std::vector<std::string> cells;
        for (const std::string_view cell : row.filled()) {
            const bool needsQuotes = cell.find_first_of(",;\"") != std::string_view::npos;
            cells.push_back(needsQuotes ? '"' + replaced(printable(cell), "\"", "\"\"") + '"' : printable(cell));
        }
        text += fmt::format("{}\n", fmt::join(cells, ","));
    });
    return text;
}

} // namespace

bool isSmallArchive(const std::filesystem::path& path) {
    constexpr std::uint64_t largest = 1U << 20U;
    InputFile file(path);
    return file.size() <= largest && file.read(0, 4) == "PK\3\4";
}

std::string readUsersTable(const std::filesystem::path& path, std::string_view column) {
    InputFile file(path);
    if (!isSmallArchive(path)) {
        return readSmallText(file);
    }
    const Workbook book(unpack(file));
    std::vector<std::string> names;
    std::string found;
    for (const std::string& name : book.sheetNames()) {
        if (std::string text = csvOf(book.shownRowsOf(name).rows); hasHeading(text, {column})) {
            names.push_back('"' + printable(name) + '"');
            found = std::move(text);
        }
    }
    if (names.size() != 1) {
        throw Error(names.empty()
                        ? fmt::format("it is no .xlsx workbook with a column \"{}\"", column)
                        : fmt::format("the sheets {} all have a column \"{}\"; save the one that is meant by itself",
                                      fmt::join(names, ", "), column));
    }
    return found;
}

} // namespace ecgait
