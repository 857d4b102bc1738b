#include "core/files/text/rows.h"

#include "core/files/text/cells.h"
#include "core/signal/text.h"

#include <csv.h>
#include <fmt/format.h>

#include <algorithm>

namespace ecgait {

std::span<const Cell> Row::filled() const {
    std::span<const Cell> part = cells;
    while (!part.empty() && (part.back().empty() || (part.back().size() == 1 && part.back()[0] == '\x1A'))) {
        part = part.first(part.size() - 1);
    }
    return part;
}

std::string Row::text() const {
    // By strings, as fmt must not see an empty view's null.
    return line.empty() ? fmt::to_string(fmt::join(std::vector<std::string>(cells.begin(), cells.end()), ";"))
                        : std::string(line);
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
    std::vector<std::size_t> filled;
    forRowsWhile(source, [&, bytes = std::size_t{0}](const Row& row) mutable {
        Row& copy = rows.emplace_back(
            Row{row.cells, kept(row.text()), row.number, row.isUnfinished, kept(row.stamp), row.isMark});
        std::ranges::for_each(copy.cells, [&](Cell& cell) { cell = {kept(cell), cell.isTyped}; });
        filled.insert(filled.end(), std::ranges::any_of(copy.line, isDigit) && !isComment(copy.line) ? 1 : 0,
                      rows.size() - 1);
        bytes += copy.line.size();
        return rows.size() < 3000 && bytes < 1U << 21U;
    });
    for (std::size_t i = 0; const std::size_t row : std::span(filled).subspan(filled.size() / 2)) {
        run.insert(run.end(), i < 60 ? 1 : 0, rows[row]);
        probes.insert(probes.end(), i++ % (filled.size() / 200 * 2 + 1) == 0 ? 1 : 0, rows[row]);
    }
}

double Head::shareOfProbes(const std::function<bool(const Row&)>& test) const {
    return static_cast<double>(std::ranges::count_if(probes, test)) / std::max(static_cast<double>(probes.size()), 1.0);
}

void CellSplitter::splitQuoted(std::string_view line, Cells& cells) {
    m_unquoted.resize(line.size());
    std::pair output(m_unquoted.data(), &cells);
    const auto keep = [](void* text, std::size_t size, void* to) {
        auto& [next, all] = *static_cast<decltype(output)*>(to);
        all->emplace_back(trimmed({next, std::copy_n(static_cast<const char*>(text), size, next)}));
        next += size;
    };
    cells.clear();
    csv_parser parser{};
    csv_init(&parser, 0);
    csv_set_delim(&parser, static_cast<unsigned char>(m_separator == noSeparator ? '\x1F' : m_separator));
    csv_set_blk_size(&parser, line.size() + 1);
    csv_parse(&parser, line.data(), line.size(), keep, nullptr, &output);
    csv_fini(&parser, keep, nullptr, &output);
    csv_free(&parser);
}

void CellSplitter::operator()(std::string_view line, Cells& cells) {
    cells.clear();
    const char twin = m_separator == ' ' ? '\t' : m_separator;
    for (std::size_t first = 0, end = 0; first <= line.size(); first = end + 1) {
        const std::string_view rest = line.substr(first);
        end = rest.starts_with('[') || rest.starts_with(" [") ? std::min(line.find_first_of("]\"", first), line.size())
                                                              : first;
        for (; end < line.size() && line[end] != m_separator && line[end] != twin && line[end] != '"'; ++end) {
        }
        if (end < line.size() && line[end] == '"') {
            splitQuoted(line, cells);
            break;
        }
        cells.emplace_back(trimmed(rest.substr(0, end - first)));
    }
    if (m_separator == ' ') {
        std::erase(cells, "");
    }
}

} // namespace ecgait
