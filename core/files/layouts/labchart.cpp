// LabChart's text export: blocks of rows, each below lines such as "Interval=" and "ChannelTitle=".
#include "core/files/layouts/layouts.h"
#include "core/files/text/cells.h"
#include "core/files/text/table_choice.h"
#include "core/files/text/table_statements.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace ecgait {
namespace {

class LabChartBlocks {
public:
    explicit LabChartBlocks(char separator) : m_separator(separator) {}

    void read(std::string_view line, Reshaping& reshaping) {
        splitCells(line, m_separator, m_cells);
        if (m_separator == ' ') {
            joinWords();
        }
        dropEmptyLastCells(m_cells);
        if (!m_cells.empty() && m_cells[0].ends_with('=')) {
            readSetting();
        } else if (!m_cells.empty()) {
            readRow(reshaping);
        }
    }

    std::string table;

private:
    struct Block {
        Seconds interval{};
        std::optional<double> start; ///< from 1970
        bool timesAreFromStart = false;
        std::vector<std::string> titles;
        std::vector<std::string> units;
        std::size_t rows = 0;
        double offset = 0.0; ///< from its own times to the table's
    };

    /// With blanks between the cells, "0.004 s", "Channel 1" and a comment fall apart.
    void joinWords() {
        for (std::size_t i = 2; i < m_cells.size(); ++i) {
            const bool isUnit = (m_cells[0] == "Interval=" || m_cells[0] == "Range=") && !numberInCell(m_cells[i]) &&
                                !m_cells[i].starts_with('*');
            if (isUnit || m_cells[i - 1] == "Channel" || m_cells[i - 1].starts_with('#')) {
                m_cells[i - 1] = {m_cells[i - 1].data(), m_cells[i].data() + m_cells[i].size()};
                m_cells.erase(m_cells.begin() + static_cast<std::ptrdiff_t>(i--));
            }
        }
    }

    void readSetting() {
        const std::string_view key = m_cells[0];
        const std::string_view value = m_cells.size() > 1 ? m_cells[1] : "";
        std::vector<std::string> values;
        std::ranges::transform(std::span(m_cells).subspan(1), std::back_inserter(values), plainCell);
        if (key == "Interval=") {
            const std::optional<Seconds> interval = intervalIn(value);
            if (!interval) {
                throw Error(fmt::format("a LabChart block's interval is \"{}\"", printable(value)));
            }
            m_block = {.interval = rateOfInterval(*interval).period()};
        } else if (const std::optional<double> days = numberInCell(value); key == "ExcelDateTime=" && days) {
            m_block.start = secondsOfSheetDate(*days);
        } else if (key == "TimeFormat=") {
            m_block.timesAreFromStart = value == "StartOfBlock";
        } else if (key == "ChannelTitle=") {
            m_block.titles = values;
        } else if (key == "UnitName=" || key == "Range=") {
            // A channel that has no unit of its own is in that of its range, such as "2.000 mV".
            m_block.units.resize(std::max(m_block.units.size(), values.size()));
            for (std::size_t i = 0; i < values.size(); ++i) {
                if (key == "Range=" ? m_block.units[i].empty() : values[i] != "*" && !values[i].empty()) {
                    m_block.units[i] = key == "Range=" ? values[i].substr(values[i].find(' ') + 1) : values[i];
                }
            }
        }
    }

    void startBlock(std::optional<double> time, Reshaping& reshaping) {
        if (m_separator != '\t' && (m_block.units.size() != m_block.titles.size() || m_leading > 2)) {
            throw Error("in this LabChart export the channels' names, ranges and values do not line up; save it with "
                        "tabs between the columns, as LabChart does");
        }
        m_block.units.resize(m_block.titles.size());
        const std::string heading = fmt::format("time;{};LabChart comment\ns;{};-\n", fmt::join(m_block.titles, ";"),
                                                fmt::join(m_block.units, ";"));
        const double first = time.value_or(0.0);
        const double start = m_block.start.value_or(NAN) + (m_block.timesAreFromStart ? first : 0.0);
        if (++m_number == 1) {
            table = m_heading = heading;
            m_origin = start;
            reshaping.start = isEpochTime(start) ? std::optional(StartTime{start, std::nullopt}) : std::nullopt;
        } else if (heading != m_heading) {
            throw Error(fmt::format("LabChart block {} has other channels or units than the first; export it by itself",
                                    m_number));
        } else if (std::isnan(start - m_origin)) {
            reshaping.notes.push_back(
                fmt::format("block {} does not say when it starts, so the pause before it is left out", m_number));
        }
        m_block.offset = (start - m_origin > m_end ? start - m_origin : m_end) - first;
    }

    void readRow(Reshaping& reshaping) {
        const auto comment = std::ranges::find_if(m_cells, [](std::string_view cell) { return cell.starts_with('#'); });
        const auto count = static_cast<std::size_t>(comment - m_cells.begin());
        if (m_block.titles.empty()) {
            throw Error("a LabChart block has no line \"ChannelTitle=\"");
        }
        if (m_block.rows == 0) {
            m_leading = count - std::min(count, m_block.titles.size());
        }
        const std::optional<double> time = numberInCell(m_leading > 0 ? m_cells[0] : "");
        if (m_block.rows == 0) {
            startBlock(time, reshaping);
        }
        const double placed = time ? m_block.offset + *time : (m_block.rows == 0 ? m_block.offset : m_end);
        m_end = placed + m_block.interval.count();
        ++m_block.rows;
        fmt::format_to(std::back_inserter(table), "{:.7f}", placed);
        for (std::size_t i = m_leading; i < m_leading + m_block.titles.size(); ++i) {
            (table += ';') += i < count ? m_cells[i] : "";
        }
        std::string_view text = comment == m_cells.end() ? "" : *comment;
        cutAt(text, " "); // "#*" or a channel's number
        table += text.empty() ? "\n" : ';' + plainCell(text) + '\n';
    }

    char m_separator;
    std::vector<std::string_view> m_cells;
    Block m_block;
    std::string m_heading;
    std::size_t m_number = 0;
    std::size_t m_leading = 0; // cells of time and date
    double m_origin = 0.0;
    double m_end = 0.0;
};

} // namespace

std::optional<std::string> fromLabChart(const LaidOutText& text, ReadOptions& /*options*/, Reshaping& reshaping) {
    const auto head = text.head().first(std::min<std::size_t>(text.head().size(), 12));
    const auto lineWith = [head](std::string_view key) {
        return std::ranges::find_if(head, [key](std::string_view line) { return line.find(key) <= 1; });
    };
    const auto first = lineWith("Interval=");
    if (first == head.end() || lineWith("ChannelTitle=") == head.end()) {
        return std::nullopt;
    }
    const std::size_t mark = first->find_first_not_of('"', first->find('=') + 1);
    if (mark == std::string_view::npos || !holds("\t,; |", first->substr(mark, 1))) {
        return std::nullopt;
    }
    const std::string whole = text.whole();
    LabChartBlocks blocks(first->at(mark));
    for (std::string_view rest = std::string_view(whole).substr(whole.find(*first)); !rest.empty();) {
        blocks.read(takeLine(rest), reshaping);
        checkPlainSize(blocks.table);
    }
    reshaping.format = "labchart";
    reshaping.markers = "labchart comment";
    return std::move(blocks.table);
}

} // namespace ecgait
