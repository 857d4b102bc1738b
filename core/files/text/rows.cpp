#include "core/files/text/rows.h"

#include "core/files/text/cells.h"
#include "core/signal/text.h"

#include <csv.h>
#include <fmt/format.h>

#include <algorithm>

namespace ecgait {

std::span<const Cell> Row::filled() const {
    std::span<const Cell> part = cells;
    while (!part.empty() && (part.back().empty() || part.back() == "\x1A")) {
        part = part.first(part.size() - 1);
    }
    return part;
}

std::string Row::text() const {
    if (!line.empty()) {
        return std::string(line);
    }
    const std::vector<std::string> texts(cells.begin(), cells.end()); // fmt must not see an empty view's null
    return fmt::to_string(fmt::join(texts, ";"));
}

StoredCells::StoredCells(std::span<const Cell> cells) {
    std::ranges::for_each(cells, [this](Cell cell) { add(cell); });
}

// Each ends in a byte that tells its type.
void StoredCells::add(Cell cell) {
    std::ranges::replace_copy_if(
        cell, std::back_inserter(bytes), [](unsigned char c) { return c < 2; }, ' ');
    bytes += cell.isTyped ? '\1' : '\0';
    ++count;
}

Cell StoredCells::take(std::string_view& bytes) {
    const std::string_view text(bytes.begin(), std::ranges::find_if(bytes, [](unsigned char c) { return c < 2; }));
    return {text, takeUpTo(bytes, text.size() + 1).ends_with('\1')};
}

void forRowsWhile(const RowSource& rows, const std::function<bool(const Row&)>& use) {
    struct Enough : std::exception {};
    try {
        rows([&use](const Row& row) {
            if (!use(row)) {
                throw Enough();
            }
        });
    } catch (const Enough&) {
        return;
    }
}

Head::Head(const RowSource& source) {
    const auto kept = [this](std::string_view text) {
        return std::string_view(texts.emplace_back(withPlainDigits(text)));
    };
    std::size_t bytes = 0;
    forRowsWhile(source, [&](const Row& row) {
        Row& copy = rows.emplace_back(Row{{}, kept(row.text()), row.number, row.isUnfinished, kept(row.stamp)});
        std::ranges::transform(row.cells, std::back_inserter(copy.cells),
                               [&](Cell cell) { return Cell(kept(cell), cell.isTyped); });
        bytes += copy.line.size();
        return rows.size() < 3000 && bytes < 1U << 21U;
    });
    std::vector<const Row*> filled;
    for (const Row& row : rows) {
        filled.insert(filled.end(), isFilled(row.line) && std::ranges::any_of(row.line, isDigit) ? 1 : 0, &row);
    }
    for (std::size_t i = filled.size() / 2; i < filled.size(); i += filled.size() / 200 * 2 + 1) {
        probes.push_back(*filled[i]);
    }
    for (std::size_t i = filled.size() / 2; i < filled.size() && run.size() < 60; ++i) {
        run.push_back(*filled[i]);
    }
}

void CellSplitter::operator()(std::string_view line, Cells& cells) {
    cells.clear();
    if (holds(line, "\"")) {
        m_unquoted.clear();
        const auto keep = [](void* text, std::size_t size, void* all) {
            static_cast<std::deque<std::string>*>(all)->emplace_back(size > 0 ? static_cast<char*>(text) : "", size);
        };
        csv_parser parser{};
        csv_init(&parser, 0);
        csv_set_delim(&parser, static_cast<unsigned char>(m_separator == noSeparator ? '\x1F' : m_separator));
        csv_set_blk_size(&parser, line.size() + 1);
        csv_parse(&parser, line.data(), line.size(), keep, nullptr, &m_unquoted);
        csv_fini(&parser, keep, nullptr, &m_unquoted);
        csv_free(&parser);
        std::ranges::transform(m_unquoted, std::back_inserter(cells),
                               [](const std::string& text) { return trimmed(text); });
    }
    for (bool more = cells.empty(); more;) {
        const std::size_t list = line.starts_with('[') || line.starts_with(" [") ? line.find(']') : 0;
        const std::size_t end = m_separator == ' ' ? line.find_first_of(" \t", list) : line.find(m_separator, list);
        cells.emplace_back(trimmed(line.substr(0, end)));
        more = end != std::string_view::npos;
        line.remove_prefix(more ? end + 1 : 0);
    }
    if (m_separator == ' ') {
        std::erase(cells, "");
    }
}

} // namespace ecgait
