// LabChart's text export: blocks of rows, each below lines such as "Interval=" and "ChannelTitle=".
#include "core/files/layouts/layouts.h"

namespace ecgait {
namespace {

class LabChartBlocks {
public:
    LabChartBlocks(Table& table, char separator, const RowSink& sink)
        : m_table(&table), m_separator(separator), m_sink(&sink) {}

    void operator()(const Row& row) {
        Cells& cells = m_row.cells;
        cells.assign(row.filled().begin(), row.filled().end());
        if (m_separator == ' ' && !holds(row.line, "\"")) { // "0.004 s", "Channel 1" and a comment have fallen apart
            cells.clear();
            for (Match cell{.rest = row.line};
                 (cell = match<R"(#.*|Channel \S+|[\d.,]+ (?!nan|inf)[^\s\d*#+-]\S*|\S+)">(cell.rest));) {
                cells.emplace_back(cell[0]);
            }
        }
        if (row.at(0) == "Interval=") {
            m_settings.clear();
            m_offset.reset();
        }
        if (row.at(0).ends_with('=')) {
            m_settings[std::string(cells[0])] = {cells.begin() + 1, cells.end()};
        } else if (!cells.empty() && (m_offset || m_settings.contains("Interval="))) {
            readRow(cells, row.number);
        }
    }

private:
    [[nodiscard]] std::string setting(const std::string& key, std::size_t index = 0) {
        return index < m_settings[key].size() ? m_settings[key][index] : "";
    }

    /// The names and the units. A channel that has no unit of its own is in that of its range, such as "2.000 mV".
    std::array<std::vector<std::string>, 2> heading() {
        std::array<std::vector<std::string>, 2> lines{{{"time"}, {"s"}}};
        for (std::size_t i = 0; i < m_count; ++i) {
            const std::string own = setting("UnitName=", i);
            lines[0].push_back(setting("ChannelTitle=", i));
            lines[1].emplace_back(own.empty() || own == "*" ? match<"^[^ ]* ">(setting("Range=", i)).rest : own);
        }
        lines[0].emplace_back("LabChart comment");
        lines[1].emplace_back("-");
        return lines;
    }

    void startBlock(double first) {
        const std::optional<Hertz> rate = rateOfInterval(setting("Interval="));
        if (!rate) {
            throw Error(fmt::format("a LabChart block's interval is \"{}\"", printable(setting("Interval="))));
        }
        const std::size_t units = std::max(m_settings["Range="].size(), m_settings["UnitName="].size());
        if (m_count == 0 || (m_separator != '\t' && (units != m_count || m_leading > 2))) {
            throw Error("in this LabChart export the channels' names, ranges and values do not line up; save it with "
                        "tabs between the columns, as LabChart does");
        }
        const double start = secondsOfSheetDate(numberInCell(setting("ExcelDateTime=")).value_or(NAN)) +
                             (setting("TimeFormat=") == "StartOfBlock" ? first : 0.0);
        if (++m_number == 1) {
            m_start = start;
            m_table->start = isEpochTime(start) ? std::optional(StartTime{start, std::nullopt}) : std::nullopt;
            std::ranges::for_each(m_heading = heading(), *m_sink, Row::heading);
        } else if (heading() != m_heading) {
            throw Error(fmt::format("block {} has other channels or units than the first; export it alone", m_number));
        }
        std::size_t& undated = m_table->countedNotes["{} blocks have no date, so the pause before each is left out"];
        undated = m_number == 1 ? 0 : undated + (std::isnan(start - m_start) ? 1 : 0);
        m_interval = rate->period().count();
        m_end = std::fmax(start - m_start, m_end);
        m_offset = m_end - first;
    }

    void readRow(Cells& cells, std::size_t number) {
        const auto comment = std::ranges::find_if(cells, [](Cell cell) { return cell.starts_with('#'); });
        const Cell marker = comment == cells.end() ? "" : match<"^[^ ]* ?">(*comment).rest; // after "#*" or "#1"
        cells.erase(comment, cells.end());
        m_count = m_offset ? m_count : m_settings["ChannelTitle="].size();
        m_leading = m_offset ? m_leading : cells.size() - std::min(cells.size(), m_count);
        cells.resize(m_leading + m_count);
        const std::optional<double> time = numberInCell(m_leading > 0 ? cells[0] : Cell());
        if (!m_offset) {
            startBlock(time.value_or(0.0));
        }
        const double placed = time ? *m_offset + *time : m_end;
        m_end = placed + m_interval;
        const std::string stamp = fmt::to_string(placed);
        cells.insert(cells.erase(cells.begin(), cells.end() - static_cast<std::ptrdiff_t>(m_count)), Cell(stamp, true));
        cells.push_back(marker);
        m_row.number = number;
        (*m_sink)(m_row);
    }

    Table* m_table;
    char m_separator;
    const RowSink* m_sink;
    Row m_row;
    std::map<std::string, std::vector<std::string>> m_settings; // of this block
    std::array<std::vector<std::string>, 2> m_heading;          // of the first
    std::optional<double> m_offset;                             // from this block's own times to the table's
    std::size_t m_number = 0;
    std::size_t m_count = 0;   // of channels
    std::size_t m_leading = 0; // cells of time and date
    double m_start = NAN;      // from 1970
    double m_interval = 0.0;
    double m_end = 0.0;
};

} // namespace

RowSource fromLabChart(const Head& head, Table& table) {
    const auto keys = head.rows | std::views::take(20) | std::views::transform([](auto& row) { return row.at(0); });
    if (std::ranges::count(keys, Cell("Interval=")) == 0 || std::ranges::count(keys, Cell("ChannelTitle=")) == 0) {
        return {};
    }
    table.format = "labchart";
    return [rows = table.rows, separator = std::exchange(table.separator, '\t'), &table](const RowSink& sink) {
        rows(LabChartBlocks(table, separator, sink));
    };
}

} // namespace ecgait
