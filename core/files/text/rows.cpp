#include "core/files/text/rows.h"

#include "core/files/text/table.h"

#include <csv.h>

namespace ecgait {
namespace {

void splitQuoted(std::string_view line, char separator, Cells& cells, std::string& room) {
    room.resize(line.size());
    std::pair output(room.data(), &cells);
    const auto keep = [](void* text, std::size_t size, void* to) {
        auto& [next, all] = *static_cast<decltype(output)*>(to);
        all->emplace_back(trimmed({next, std::copy_n(static_cast<const char*>(text), size, next)}));
        next += size;
    };
    cells.clear();
    csv_parser parser{};
    csv_init(&parser, 0);
    csv_set_delim(&parser, static_cast<unsigned char>(separator == noSeparator ? '\x1F' : separator));
    csv_set_blk_size(&parser, line.size() + 1);
    csv_parse(&parser, line.data(), line.size(), keep, nullptr, &output);
    csv_fini(&parser, keep, nullptr, &output);
    csv_free(&parser);
}

} // namespace

std::span<const Cell> Row::filled() const {
    const auto isFull = [](Cell cell) { return cell.size() > 1 || (!cell.empty() && cell[0] != '\x1A'); };
    return {cells.begin(), std::find_if(cells.rbegin(), cells.rend(), isFull).base()};
}

std::string Row::text() const {
    // By strings, as fmt must not see an empty view's null.
    return line.empty() ? fmt::to_string(fmt::join(std::vector<std::string>(cells.begin(), cells.end()), ";"))
                        : std::string(line);
}

// Each ends in a byte that tells its type.
void StoredCells::add(Cell cell) {
    std::ranges::transform(cell, std::back_inserter(bytes), [](char c) { return c == '\0' || c == '\1' ? ' ' : c; });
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
    const auto kept = [this](const auto& text) { return std::string_view(texts.emplace_back(withPlainDigits(text))); };
    std::vector<std::size_t> filled;
    forRowsWhile(source, [&, bytes = std::size_t{0}](const Row& row) mutable {
        Row& copy = rows.emplace_back(row);
        std::tie(copy.line, copy.stamp) = std::pair(kept(row.text()), kept(row.stamp));
        std::ranges::for_each(copy.cells, [&](Cell& cell) { cell = {kept(cell), cell.isTyped}; });
        pushIf(filled, std::ranges::any_of(copy.line, isDigit) && !isComment(copy.line), rows.size() - 1);
        bytes += copy.line.size();
        return rows.size() < 3000 && bytes < 1U << 21U;
    });
    for (std::size_t i = 0; const std::size_t row : std::span(filled).subspan(filled.size() / 2)) {
        pushIf(run, i < 60, rows[row]);
        pushIf(probes, i++ % (filled.size() / 200 * 2 + 1) == 0, rows[row]);
    }
}

double Head::shareOfProbes(const std::function<bool(const Row&)>& test) const {
    return static_cast<double>(std::ranges::count_if(probes, test)) / std::max(static_cast<double>(probes.size()), 1.0);
}

// libcsv knows neither lists nor runs of blanks, and would double the time to read. So it gets only the hard lines.
[[gnu::flatten]] void splitLine(std::string_view line, char separator, Cells& cells, std::string& room) {
    cells.clear();
    const bool hasQuotes = line.find('"') != std::string_view::npos;
    for (std::string_view rest = line;; rest.remove_prefix(1)) {
        const bool isQuoted = rest.starts_with('"');
        const bool isList = rest.starts_with('[') || rest.starts_with(" [");
        const std::size_t close = isQuoted || isList ? rest.find(isList ? ']' : '"', 1) : 0;
        const auto isEnd = [separator](char c) { return c == separator || (separator == ' ' && c == '\t'); };
        const std::size_t from = std::min(close, rest.size());
        const std::size_t end = from + indexWhere(rest.substr(from), isEnd);
        if (isQuoted ? close + 1 != end : hasQuotes && holds(rest.substr(0, end), "\"")) {
            splitQuoted(line, separator, cells, room);
            break;
        }
        const std::string_view cell = trimmed(isQuoted ? rest.substr(1, end - 2) : rest.substr(0, end));
        cells.emplace_back(cell);
        if (rest.remove_prefix(end); rest.empty()) {
            break;
        }
    }
    if (separator == ' ') {
        std::erase(cells, "");
    }
}

// Text that was copied from a web page or a document may have no-break spaces, which look like any other.
std::vector<std::string> textsIn(std::string_view line, char separator) {
    Cells cells;
    std::string room;
    splitLine(line, separator, cells, room);
    const auto shown = [](Cell cell) { return std::string(trimmed(replaced(printable(cell), "\xC2\xA0", " "))); };
    const auto texts = cells | std::views::transform(shown);
    return {texts.begin(), texts.end()};
}

} // namespace ecgait
