// Each channel is one row, as MATLAB and NumPy write a row vector.
#include "core/files/layouts/layouts.h"

namespace ecgait {

RowSource fromLongRows(const Head& head, Table& table) {
    constexpr std::size_t mostRows = 100;
    const auto isLong = [shortest = table.isAsked ? 3 : 200](const Row& row) {
        const auto start = row.filled() | std::views::take(200);
        return std::ssize(start) >= shortest && 2 * std::ranges::count_if(start, isValueCell) >= std::ssize(start);
    };
    const Row& longest = *std::ranges::max_element(head.rows, {}, [](const Row& row) { return row.cells.size(); });
    if (!isLong(longest) || head.rows.size() > mostRows ||
        (!table.isAsked && longest.cells.size() < 20 * head.probes.size())) {
        return {};
    }
    const auto channels = std::make_shared<std::vector<StoredCells>>();
    std::vector<std::string> titles;
    table.rows([&](const Row& row) {
        if (isLong(row)) {
            channels->emplace_back(row.filled());
        } else if (row.text().size() < 200 && titles.size() < mostRows) {
            titles.push_back(row.text());
        }
        if (channels->size() > mostRows) {
            throw Error(fmt::format("it has over {} long rows, which is the limit for a channel in each", mostRows));
        }
    });
    const std::size_t length = std::ranges::max_element(*channels, {}, &StoredCells::count)->count;
    table.note("each row of numbers was read as a column: {} of up to {} cells", channels->size(), length);
    return [=](const RowSink& sink) {
        std::ranges::for_each(titles, sink, Row::title);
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
