// LabChart's text export: blocks of rows, each below lines such as "Interval=" and "ChannelTitle=".
#include "core/files/layouts/layouts.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace ecgait {
namespace {

class LabChartBlocks {
public:
    LabChartBlocks(Reshaping& reshaping, char separator, const RowSink& sink)
        : m_reshaping(&reshaping), m_separator(separator), m_sink(&sink) {}

    void operator()(const Row& row) {
        m_cells.assign(row.filled().begin(), row.filled().end());
        // With blanks between the cells, "0.004 s", "Channel 1" and a comment fall apart.
        for (std::size_t i = 2; i < m_cells.size() && m_separator == ' ' && !holds(row.line, "\""); ++i) {
            const bool isUnit = (m_cells[0] == "Interval=" || m_cells[0] == "Range=") && !numberInCell(m_cells[i]) &&
                                !m_cells[i].starts_with('*');
            if (isUnit || m_cells[i - 1] == "Channel" || m_cells[i - 1].starts_with('#')) {
                m_cells[i - 1] = std::string_view(m_cells[i - 1].begin(), m_cells[i].end());
                m_cells.erase(m_cells.begin() + static_cast<std::ptrdiff_t>(i--));
            }
        }
        if (row.at(0).ends_with('=')) {
            readSetting();
        } else if (!m_cells.empty() && m_block.interval > Seconds{}) {
            readRow(row);
        }
    }

private:
    struct Block {
        Seconds interval{};
        double start = NAN; ///< from 1970
        bool timesAreFromStart = false;
        std::vector<std::string> titles;
        std::vector<std::string> units;
        std::optional<double> offset; ///< from its own times to the table's
    };

    void readSetting() {
        const std::string_view key = m_cells[0];
        const std::vector<std::string> values(m_cells.begin() + 1, m_cells.end());
        const std::string value = values.empty() ? "" : values[0];
        if (key == "Interval=") {
            const std::optional<Seconds> interval = intervalIn(value);
            if (!interval) {
                throw Error(fmt::format("a LabChart block's interval is \"{}\"", printable(value)));
            }
            m_block = {.interval = rateOfInterval(*interval).period()};
        } else if (key == "ExcelDateTime=") {
            m_block.start = secondsOfSheetDate(numberInCell(value).value_or(NAN));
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

    void giveHeading(std::string_view first, const std::vector<std::string>& middle, std::string_view last) const {
        Row row{{first}};
        std::ranges::transform(middle, std::back_inserter(row.cells),
                               [](const std::string& text) { return Cell(text); });
        row.cells.emplace_back(last);
        (*m_sink)(row);
    }

    void startBlock(double first) {
        if (m_block.titles.empty() ||
            (m_separator != '\t' && (m_block.units.size() != m_block.titles.size() || m_leading > 2))) {
            throw Error("in this LabChart export the channels' names, ranges and values do not line up; save it with "
                        "tabs between the columns, as LabChart does");
        }
        m_block.units.resize(m_block.titles.size());
        const double start = m_block.start + (m_block.timesAreFromStart ? first : 0.0);
        if (++m_number == 1) {
            (m_first = m_block).start = start;
            m_reshaping->input.start =
                isEpochTime(start) ? std::optional(StartTime{start, std::nullopt}) : std::nullopt;
            giveHeading("time", m_block.titles, "LabChart comment");
            giveHeading("s", m_block.units, "-");
        } else if (m_block.titles != m_first.titles || m_block.units != m_first.units) {
            throw Error(fmt::format("LabChart block {} has other channels or units than the first; export it by itself",
                                    m_number));
        } else if (std::isnan(start - m_first.start)) {
            m_reshaping->notes[fmt::format("block {}", m_number)] =
                fmt::format("block {} does not say when it starts, so the pause before it is left out", m_number);
        }
        m_block.offset = std::fmax(start - m_first.start, m_end) - first;
        m_end = *m_block.offset + first;
    }

    void readRow(const Row& row) {
        const auto comment = std::ranges::find_if(m_cells, [](Cell cell) { return cell.starts_with('#'); });
        std::string_view marker = comment == m_cells.end() ? Cell() : *comment;
        cutAt(marker, " "); // "#*" or a channel's number
        m_cells.erase(comment, m_cells.end());
        m_leading = m_block.offset ? m_leading : m_cells.size() - std::min(m_cells.size(), m_block.titles.size());
        m_cells.resize(std::max(m_cells.size(), m_leading + m_block.titles.size()));
        const std::optional<double> time = numberInCell(m_leading > 0 ? m_cells[0] : Cell());
        if (!m_block.offset) {
            startBlock(time.value_or(0.0));
        }
        const double placed = time ? m_block.offset.value_or(0.0) + *time : m_end;
        m_end = placed + m_block.interval.count();
        const std::string stamp = fmt::format("{:.7f}", placed);
        Row plain{{Cell(stamp, true)}, {}, row.number};
        std::ranges::copy(std::span(m_cells).subspan(m_leading, m_block.titles.size()),
                          std::back_inserter(plain.cells));
        plain.cells.emplace_back(marker);
        (*m_sink)(plain);
    }

    Reshaping* m_reshaping;
    char m_separator;
    const RowSink* m_sink;
    Cells m_cells;
    Block m_first;
    Block m_block;
    std::size_t m_number = 0;
    std::size_t m_leading = 0; // cells of time and date
    double m_end = 0.0;
};

} // namespace

char labChartsSeparator(const Head& head) {
    const auto titles = std::span(head.rows).first(std::min<std::size_t>(head.rows.size(), 20));
    const auto lineWith = [titles](std::string_view key) {
        return std::ranges::find_if(titles, [key](const Row& row) { return row.line.find(key) <= 1; });
    };
    if (lineWith("Interval=") == titles.end() || lineWith("ChannelTitle=") == titles.end()) {
        return '\0';
    }
    const std::string_view line = lineWith("Interval=")->line;
    const std::size_t mark = line.find_first_not_of('"', line.find('=') + 1);
    return mark != std::string_view::npos && holds("\t,; |", line.substr(mark, 1)) ? line[mark] : '\0';
}

RowSource fromLabChart(const Head& head, Reshaping& reshaping) {
    if (labChartsSeparator(head) == '\0') {
        return {};
    }
    reshaping.input.format = "labchart";
    reshaping.markers = "labchart comment";
    return [rows = reshaping.input.rows, separator = std::exchange(reshaping.input.separator, '\t'),
            &reshaping](const RowSink& sink) { rows(LabChartBlocks(reshaping, separator, sink)); };
}

} // namespace ecgait
