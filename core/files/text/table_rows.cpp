#include "core/files/text/table_rows.h"

#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace ecgait {
namespace {

/// Lines with one kind of fault.
struct Faults {
    std::size_t count = 0;
    std::string first;

    void add(std::size_t line, std::string_view text) {
        if (count++ == 0) {
            first = fmt::format("line {}: \"{}\"", line, printable(text.substr(0, 60)));
        }
    }
};

/// "HR: 72" and "Battery 87%", but not "ca. 3".
bool startsWithWord(std::string_view line) {
    const std::string start = lowered(line.substr(0, 3));
    const std::size_t letters = std::min(start.find_first_not_of("abcdefghijklmnopqrstuvwxyz"), start.size());
    return letters == 3 || (letters == 2 && start.find_first_of(" :=") == 2);
}

std::string_view beforeComment(std::string_view cell) {
    return trimmed(cell.substr(0, std::min(cell.find(" #"), cell.find(" //"))));
}

struct Dated {
    std::string words; ///< only the letters before the time
    std::string_view time;
};

/// A line that ends in a time of day, with or without a date.
std::optional<Dated> datedLine(std::string_view line) {
    constexpr std::size_t longest = 100;
    line = line.substr(0, line.find_last_not_of(" \t,;\"=-*") + 1);
    Dated dated;
    for (std::size_t i = 0; i < line.size() && line.size() < longest && std::ranges::count(line, ':') > 1; ++i) {
        if (isDigit(line[i]) && (i == 0 || !isDigit(line[i - 1])) && ClockReader()(line.substr(i))) {
            dated.time = line.substr(i);
            return dated;
        }
        dated.words += line[i] >= 'A' ? line.substr(i, 1) : "";
    }
    return std::nullopt;
}

class RowReader {
public:
    explicit RowReader(const Table& table) : m_table(&table), m_clock(table.dateOrder) {
        if (table.known.ecg) {
            m_needed.push_back(*table.known.ecg);
            m_needed.insert(m_needed.end(), table.ecgAddends.begin(), table.ecgAddends.end());
        }
        m_ecgColumns = m_needed.size();
        if (table.known.acceleration) {
            m_needed.insert(m_needed.end(), table.known.acceleration->begin(), table.known.acceleration->end());
        }
        for (const ChosenSignal& leg : table.known.legs) {
            m_needed.insert(m_needed.end(), leg.indices.begin(), leg.indices.end());
        }
        m_rows.legs.resize(table.known.legs.size());
        m_values.resize(m_needed.size());
    }

    void read(std::string_view line, const LineReader& reader) {
        splitCells(line, m_table->separator, m_cells);
        while (!m_cells.empty() && (m_cells.back().empty() || m_cells.back() == "\x1A")) {
            m_cells.pop_back();
        }
        if (m_cells.empty() && !holds(line, "\"\"")) {
            ++m_blanksInRow;
        } else if (!m_cells.empty() && isComment(m_cells.front())) {
            noteBlockStart(line);
        } else if (const std::optional<bool> isSame = m_cells.empty() ? std::nullopt : headsSameTable()) {
            m_isInOtherTable = !*isSame;
            m_text.add(reader.number(), line);
        } else if (m_isInOtherTable) {
            m_otherTables.add(reader.number(), line);
        } else if (reader.isUnfinished() && isCutOff(line)) {
            m_lastIsCutOff = true;
        } else {
            readCells(line, reader.number());
        }
    }

    TableRows finish(std::vector<std::string>& notes) {
        const std::size_t faulty = m_unreadable.count + m_tooLong.count;
        if (faulty > 3 && faulty > m_rows.count / 20) {
            throw Error(m_tooLong.count > m_unreadable.count
                            ? fmt::format("{} rows have more cells than the table has columns, as when commas mark "
                                          "both decimals and columns; see {}",
                                          m_tooLong.count, m_tooLong.first)
                            : fmt::format("{} rows hold something other than a number; see {}", m_unreadable.count,
                                          m_unreadable.first));
        }
        for (const auto& [faults, what] :
             {std::pair(&m_unreadable, "rows with something other than a number became gaps"),
              std::pair(&m_tooLong, "rows with too many cells became gaps"),
              std::pair(&m_otherTables, "rows under other names were passed over"),
              std::pair(&m_text, "lines that are not rows were passed over")}) {
            if (faults->count > 0) {
                notes.push_back(fmt::format("{}: {}, from {}", what, faults->count, faults->first));
            }
        }
        if (m_lastIsCutOff) {
            notes.emplace_back("the last row is cut off, and was left out");
        }
        if (m_blanks > 0 && !m_table->clock) {
            notes.push_back(fmt::format("{} blank rows were passed over, and not taken as missing samples", m_blanks));
        }
        dropCountOfRows(notes);
        m_rows.origin.whole += m_clock.correction();
        m_rows.unclearDate = m_clock.unclearDate();
        m_rows.originIsDate = m_clock.knowsDate();
        m_rows.zoneOffset = m_clock.zoneOffset();
        return std::move(m_rows);
    }

    [[nodiscard]] std::size_t count() const { return m_rows.count; }

private:
    [[nodiscard]] std::string_view cell(std::size_t index) const {
        return index < m_cells.size() ? m_cells[index] : std::string_view();
    }

    /// Many files lack only their last line end. A cut row has fewer cells, or a shorter last one, than all before.
    [[nodiscard]] bool isCutOff(std::string_view line) const {
        const bool endsInCell = !m_cells.empty() && trimmed(line).ends_with(m_cells.back());
        return m_rows.count > 0 && (m_cells.size() < m_fewestCells || (endsInCell && m_cells.size() == m_fewestCells &&
                                                                       m_cells.back().size() < m_shortestLastCell));
    }

    [[nodiscard]] std::optional<Stamp> stampOfRow() {
        if (!m_table->clock) {
            return std::nullopt;
        }
        const Column& column = m_table->columns[*m_table->clock];
        return column.kind == Column::Kind::Clock ? m_clock(cell(*m_table->clock))
                                                  : numericStamp(cell(*m_table->clock), column.mark);
    }

    [[nodiscard]] bool isBareStamp(std::string_view line) const {
        return m_table->clock && m_cells.size() == 1 && !holds(line, {&m_table->separator, 1});
    }

    /// Words and no number. In a table of one column, a digit without a word before it is rather a damaged sample.
    [[nodiscard]] bool isRemark(std::string_view line) const {
        return std::ranges::none_of(m_cells, isNumberCell) && !std::ranges::all_of(m_cells, isMissingCell) &&
               (m_table->columns.size() > 1 || std::ranges::none_of(line, isDigit) || startsWithWord(line)) &&
               !line.starts_with('#');
    }

    /// Such as a spreadsheet's row of totals.
    [[nodiscard]] bool hasWordForTime() const {
        return m_table->clock && m_table->columns[*m_table->clock].kind != Column::Kind::Text &&
               !isMissingCell(cell(*m_table->clock)) && std::ranges::none_of(cell(*m_table->clock), isDigit);
    }

    /// The same, with its word in a first column that is neither the clock nor a signal.
    [[nodiscard]] bool isSummary() const {
        return !cell(0).empty() && !isDigit(cell(0)[0]) && !m_table->channels[0].isSignal &&
               m_table->columns[0].kind != Column::Kind::Text && startsWithWord(cell(0)) && !isMissingCell(cell(0)) &&
               std::ranges::none_of(cell(0), isDigit);
    }

    /// Without times, only a sample's place tells when it was. A word that repeats line by line holds such places.
    void passOver(std::string_view line, std::size_t number) {
        m_remarksInRow = line == m_lastRemark ? m_remarksInRow + 1 : 1;
        m_lastRemark = line;
        if (m_table->clock || m_remarksInRow == 1) {
            m_text.add(number, line);
            noteBlockStart(line);
            return;
        }
        if (m_remarksInRow == 2) {
            --m_text.count;
            store({});
        }
        store({});
    }

    /// Some programs say in the first row how many follow.
    void dropCountOfRows(std::vector<std::string>& notes) {
        std::vector<float>& ecg = m_rows.ecg;
        if (m_table->clock || ecg.size() < 100 || !m_rows.markers.empty()) {
            return;
        }
        const Column& column = m_table->columns[m_needed[0]];
        const auto count = static_cast<float>(static_cast<double>(ecg.size() - 1) * column.gain + column.bias);
        if (ecg[0] == count && std::none_of(ecg.begin() + 1, ecg.begin() + 100,
                                            [=](float value) { return std::abs(value - count) < 0.2F * count; })) {
            ecg.erase(ecg.begin());
            m_rows.acceleration.erase(m_rows.acceleration.begin(),
                                      m_rows.acceleration.begin() + (m_rows.acceleration.empty() ? 0 : 3));
            for (std::vector<float>& leg : m_rows.legs) {
                leg.erase(leg.begin(), leg.begin() + std::ssize(leg) / static_cast<std::ptrdiff_t>(m_rows.count));
            }
            notes.push_back(
                fmt::format("the first row counts the {} that follow, and was not taken as a sample", --m_rows.count));
            return;
        }
        if (!m_rows.acceleration.empty() || !m_rows.legs.empty()) {
            return;
        }
        if (ecg.back() == count && std::none_of(ecg.end() - 100, ecg.end() - 1,
                                                [=](float value) { return std::abs(value - count) < 0.2F * count; })) {
            ecg.pop_back();
            notes.push_back(
                fmt::format("the last row counts the {} before it, and was not taken as a sample", --m_rows.count));
        }
    }

    /// Whether the line heads a table of the same sensor again, or of another; nothing if it is no heading.
    [[nodiscard]] std::optional<bool> headsSameTable() const {
        const auto isOwnName = [this](std::size_t column) {
            const std::string& label = m_table->channels[column].label;
            return !label.empty() && !isDigit(label[0]) && cell(column).starts_with(label[0]) &&
                   textOfCell(cell(column)) == label;
        };
        if (m_cells[0].empty() || isDigit(m_cells[0][0]) || m_cells[0][0] == '-') {
            return std::nullopt;
        }
        if (isOwnName(m_needed[0])) {
            return true;
        }
        const bool hasNamesAlone =
            m_table->clock && isOwnName(*m_table->clock) && m_cells.size() > 1 &&
            std::ranges::none_of(m_cells, [](std::string_view each) { return !each.empty() && isDigit(each[0]); });
        return hasNamesAlone ? std::optional(false) : std::nullopt;
    }

    /// A line such as "Start: 2024-03-15 10:16:00" tells when a block began, if one like it stands above the first.
    void noteBlockStart(std::string_view line) {
        const std::optional<Dated> dated = datedLine(line);
        for (auto title = m_table->preamble.rbegin(); dated && title != m_table->preamble.rend(); ++title) {
            if (const std::optional<Dated> first = datedLine(*title); first && first->words == dated->words) {
                ClockReader clock(m_table->dateOrder);
                const std::optional<Stamp> from = clock(first->time);
                if (const std::optional<Stamp> to = clock(dated->time); from && to) {
                    m_rows.blockStarts.emplace_back(m_rows.count, Seconds(*to - *from));
                }
                return;
            }
        }
    }

    void readCells(std::string_view line, std::size_t number) {
        std::size_t numbers = 0;
        std::size_t words = 0;
        for (std::size_t i = 0; i < m_needed.size(); ++i) {
            const Column& column = m_table->columns[m_needed[i]];
            std::optional<double> value = numberInCell(cell(m_needed[i]), column.mark);
            value = value ? value : numberInCell(beforeComment(cell(m_needed[i])), column.mark);
            const bool isSound = value && std::abs(*value) < limits::largestValue;
            m_values[i] = isSound ? *value * column.gain + column.bias : NAN;
            numbers += isSound ? 1 : 0;
            words += isSound || isMissingCell(cell(m_needed[i])) ? 0 : 1;
        }
        const std::optional<Stamp> stamp = stampOfRow();
        if ((numbers == 0 && (isBareStamp(line) || (!stamp && isRemark(line)))) || (!stamp && hasWordForTime()) ||
            isSummary()) {
            passOver(line, number);
            return;
        }
        m_remarksInRow = 0;
        if (m_cells.size() > m_table->mostCells && numberInCell(m_cells.back()) && m_table->separator == ',') {
            m_tooLong.add(number, line);
            std::ranges::fill(m_values, NAN);
        } else if (words > 0) {
            // A word that repeats row by row is a mark, such as that of a loose electrode, and counts once.
            const std::string_view word = cell(m_needed[0]);
            if (std::ranges::any_of(word, isDigit) || word != m_lastWord || m_lastWordRow + 1 != m_rows.count) {
                m_unreadable.add(number, line);
            }
            m_lastWord = word;
            m_lastWordRow = m_rows.count;
        } else if (numbers > 0) {
            m_shortestLastCell = std::min(m_shortestLastCell, m_cells.back().size());
            m_fewestCells = std::min(m_fewestCells, m_cells.size());
        }
        store(stamp);
    }

    void store(std::optional<Stamp> stamp) {
        if (m_table->clock) {
            m_rows.origin = std::exchange(m_hasOrigin, m_hasOrigin || stamp) ? m_rows.origin : stamp.value_or(Stamp());
            m_rows.stamps.push_back(stamp ? *stamp - m_rows.origin : NAN);
        }
        if (m_ecgColumns > 0) {
            m_rows.ecg.push_back(static_cast<float>(
                std::accumulate(m_values.begin(), m_values.begin() + static_cast<std::ptrdiff_t>(m_ecgColumns), 0.0)));
        }
        std::size_t next = m_ecgColumns;
        const auto take = [&](std::vector<float>& values, std::size_t columns) {
            for (const std::size_t end = next + columns; next < end; ++next) {
                values.push_back(static_cast<float>(m_values[next]));
            }
        };
        take(m_rows.acceleration, m_table->known.acceleration ? 3 : 0);
        for (std::size_t i = 0; i < m_rows.legs.size(); ++i) {
            take(m_rows.legs[i], m_table->known.legs[i].indices.size());
        }
        if (m_table->markers && !isMissingCell(cell(*m_table->markers)) && cell(*m_table->markers) != "0") {
            m_rows.markers.emplace_back(m_rows.count, textOfCell(cell(*m_table->markers)));
        }
        m_blanks += std::exchange(m_blanksInRow, 0);
        ++m_rows.count;
    }

    const Table* m_table;
    std::vector<std::size_t> m_needed;
    std::size_t m_ecgColumns = 0;
    std::vector<std::string_view> m_cells;
    std::vector<double> m_values;
    ClockReader m_clock;
    TableRows m_rows;
    bool m_hasOrigin = false;
    std::size_t m_fewestCells = SIZE_MAX;
    std::size_t m_shortestLastCell = SIZE_MAX;
    bool m_lastIsCutOff = false;
    std::size_t m_blanksInRow = 0;
    std::size_t m_blanks = 0;
    std::string m_lastWord;
    std::size_t m_lastWordRow = 0;
    std::string m_lastRemark;
    std::size_t m_remarksInRow = 0;
    Faults m_unreadable;
    Faults m_tooLong;
    Faults m_text;
    Faults m_otherTables;
    bool m_isInOtherTable = false;
};

} // namespace

TableRows readRows(InputFile& file, const Table& table, std::size_t mostRows, std::vector<std::string>& notes) {
    LineReader lines(file);
    RowReader rows(table);
    for (std::optional<std::string_view> line; rows.count() < mostRows && (line = lines.next());) {
        if (lines.number() >= table.firstLine) {
            rows.read(*line, lines);
        }
    }
    return rows.finish(notes);
}

} // namespace ecgait
