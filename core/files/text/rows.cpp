#include "core/files/text/rows.h"

#include "core/files/text/cells.h"
#include "core/signal/text.h"

#include <csv.h>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ecgait {

std::span<const Cell> Row::filled() const {
    std::span<const Cell> part = cells;
    while (!part.empty() && (part.back().empty() || (part.back().size() == 1 && part.back()[0] == '\x1A'))) {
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

void CellSplitter::splitQuoted(std::string_view line, Cells& cells) {
    if (!m_parser) {
        m_parser = {new csv_parser{}, [](csv_parser* parser) { csv_free(std::unique_ptr<csv_parser>(parser).get()); }};
        csv_init(m_parser.get(), 0);
        csv_set_delim(m_parser.get(), static_cast<unsigned char>(m_separator == noSeparator ? '\x1F' : m_separator));
    }
    m_unquoted.resize(line.size());
    struct Output {
        char* next;
        Cells* cells;
    } output{m_unquoted.data(), &cells};
    const auto keep = [](void* text, std::size_t size, void* to) {
        auto& [next, all] = *static_cast<Output*>(to);
        std::copy_n(static_cast<const char*>(text), size, next);
        all->emplace_back(trimmed({std::exchange(next, next + size), size}));
    };
    cells.clear();
    csv_set_blk_size(m_parser.get(), line.size() + 1);
    csv_parse(m_parser.get(), line.data(), line.size(), keep, nullptr, &output);
    csv_fini(m_parser.get(), keep, nullptr, &output);
}

void CellSplitter::operator()(std::string_view line, Cells& cells) {
    cells.clear();
    const char twin = m_separator == ' ' ? '\t' : m_separator;
    for (const char* first = line.begin();;) {
        const std::string_view rest(first, line.end());
        const std::size_t list = rest.starts_with('[') || rest.starts_with(" [") ? rest.find_first_of("]\"") : 0;
        const char* end = std::find_if(first + std::min(list, rest.size()), line.end(),
                                       [&](char c) { return c == m_separator || c == twin || c == '"'; });
        const bool isQuoted = end != line.end() && *end == '"';
        if (isQuoted) { // most are just one pair of quotes around the whole cell
            const char* close = std::find(end + 1, line.end(), '"');
            if (end != first || close == line.end() || (close + 1 != line.end() && close[1] != m_separator)) {
                splitQuoted(line, cells);
                break;
            }
            end = close + 1;
        }
        cells.emplace_back(trimmed(isQuoted ? std::string_view(first + 1, end - 1) : std::string_view(first, end)));
        if (end == line.end()) {
            break;
        }
        first = end + 1;
    }
    if (m_separator == ' ') {
        std::erase(cells, "");
    }
}

} // namespace ecgait
