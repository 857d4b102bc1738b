// Each channel is one row, as MATLAB and NumPy write a row vector.
#include "core/files/layouts/layouts.h"

#include <fmt/core.h>

namespace ecgait {

RowSource fromLongRows(const Head& head, Reshaping& reshaping) {
    constexpr std::size_t mostRows = 100;
    const std::size_t shortest = reshaping.isAsked ? 3 : 200;
    const auto isLong = [shortest](const Row& row) {
        const std::span<const Cell> start = row.filled().first(std::min<std::size_t>(row.filled().size(), 200));
        return start.size() >= shortest && 2 * std::ranges::count_if(start, isValueCell) >= std::ssize(start);
    };
    const Row& longest = *std::ranges::max_element(head.rows, {}, [](const Row& row) { return row.cells.size(); });
    if (!isLong(longest) || head.rows.size() > mostRows ||
        (!reshaping.isAsked && longest.cells.size() < 20 * head.probes.size())) {
        return {};
    }
    const auto channels = std::make_shared<std::vector<StoredCells>>();
    reshaping.input.rows([&](const Row& row) {
        if (isLong(row) && channels->emplace_back(row.filled()).count > 0 && channels->size() > mostRows) {
            throw Error(
                fmt::format("it has more than {} long rows, which is the limit for a channel in each", mostRows));
        }
    });
    const std::size_t length = std::ranges::max_element(*channels, {}, &StoredCells::count)->count;
    reshaping.notes["transposed"] =
        fmt::format("each row of numbers was read as a column: {} of up to {} cells", channels->size(), length);
    std::vector<std::string> titles;
    for (const Row& row : head.rows) {
        titles.insert(titles.end(), row.line.size() < 200 && !isLong(row) ? 1 : 0,
                      std::string(row.line.substr(0, 200)));
    }
    return [=](const RowSink& sink) {
        std::ranges::for_each(titles, [&](const std::string& title) { sink(Row::title(title)); });
        std::vector<std::string_view> places(channels->size());
        std::ranges::transform(*channels, places.begin(), &StoredCells::bytes);
        for (Row row{Cells(places.size())}; row.number++ < length;) {
            std::ranges::transform(places, row.cells.begin(), StoredCells::take);
            std::ranges::replace(row.cells, Cell(), Cell(row.number > 1 ? "-" : ""));
            sink(row);
        }
    };
}

} // namespace ecgait
