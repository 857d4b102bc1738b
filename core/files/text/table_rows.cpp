#include "core/files/text/table_rows.h"

#include "core/signal/text.h"

#include <fmt/core.h>

#include <numeric>
#include <utility>

namespace ecgait {
namespace {

/// Lines with one kind of fault.
struct Faults {
    std::size_t count = 0;
    std::string first;

    void add(const Row& row) {
        if (count++ == 0) {
            first = fmt::format("line {}: \"{}\"", row.number, printable(row.text().substr(0, 60)));
        }
    }
};

/// "HR: 72" and "Battery 87%", but not "ca. 3".
bool startsWithWord(std::string_view line) {
    const std::string start = lowered(line.substr(0, 3));
    const std::size_t letters = std::min(start.find_first_not_of("abcdefghijklmnopqrstuvwxyz"), start.size());
    return letters == 3 || (letters == 2 && start.find_first_of(" :=") == 2);
}

class RowReader {
public:
    explicit RowReader(const Table& table)
        : m_table(&table), m_columns(table.columns), m_signals(table.known.signals()) {
        for (ChosenSignal& signal : m_signals) {
            m_needed.insert(m_needed.end(), signal.indices.begin(), signal.indices.end());
        }
        m_needed.insert(m_needed.end(), table.ecgAddends.begin(), table.ecgAddends.end());
        m_values.resize(m_needed.size());
        rows.signals.resize(m_signals.size());
        // Room that stays untouched costs nothing, and growing would copy.
        rows.stamps.reserve(
            table.clock && table.file != nullptr ? std::min<std::size_t>(table.file->size() / 10, 1U << 23U) : 0);
        rows.clock = ClockReader(table.dateOrder,
                                 table.clock ? table.columns[table.arrivals.value_or(*table.clock)].timePattern : "");
    }

    void read(const Row& row) {
        const std::span<const Cell> cells = row.filled();
        const bool startsWithNumber = !row.at(0).empty() && (isDigit(row.cells[0][0]) || row.cells[0][0] == '-');
        if (row.line.size() > limits::longestLine && !cells.empty()) {
            throw Error(
                fmt::format("line {} is longer than the limit of {} bytes; a table needs one row for each sample",
                            row.number, limits::longestLine));
        }
        if (cells.empty() && !holds(row.line, "\"\"")) {
            ++m_blanksInRow;
        } else if (!startsWithNumber && isComment(row.at(0))) {
            noteBlockStart(row.line);
        } else if (const std::optional<bool> isSame = startsWithNumber ? std::nullopt : headsSameTable(row)) {
            m_isInOtherTable = !*isSame;
            m_text.add(row);
        } else if (m_isInOtherTable) {
            m_otherTables.add(row);
        } else if (row.isUnfinished && isCutOff(row)) {
            m_lastIsCutOff = true;
        } else {
            readCells(row, cells);
        }
    }

    void finish(std::vector<std::string>& notes) {
        if (const std::size_t faulty = m_unreadable.count + m_tooLong.count; faulty > 3 && faulty > rows.count / 20) {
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
        rows.origin.whole += rows.clock.correction();
    }

    TableRows rows;

private:
    /// Many files lack only their last line end. A cut row has fewer cells, or a shorter last one, than all before.
    [[nodiscard]] bool isCutOff(const Row& row) const {
        const std::span<const Cell> cells = row.filled();
        const bool endsInCell = !cells.empty() && trimmed(row.text()).ends_with(cells.back());
        return rows.count > 0 && (cells.size() < m_fewestCells || (endsInCell && cells.size() == m_fewestCells &&
                                                                   cells.back().size() < m_shortestLastCell));
    }

    double numberAt(const Row& row, std::size_t column) {
        const Column& format = m_columns[column];
        const double plain = format.mark == DecimalMark::Either ? NAN : plainNumberIn(row.at(column), format.mark);
        return std::isnan(plain) ? oddNumberAt(row, column) : plain;
    }

    double oddNumberAt(const Row& row, std::size_t column) try {
        return m_columns[column].numberIn(row.at(column));
    } catch (const Error& error) {
        throw NeedsChoice(
            Error(fmt::format("line {}: column {} {}", row.number, column + 1, error.what()), Remedy::DescribeTable),
            m_table->channels);
    }

    std::optional<Stamp> stampAt(const Row& row, std::size_t column) {
        return m_columns[column].kind == Column::Kind::Clock ? rows.clock(row.at(column))
                                                             : numericStamp(numberAt(row, column), row.at(column));
    }

    /// Words and no number, a time alone, or a spreadsheet's row of totals.
    [[nodiscard]] bool isRemark(const Row& row, bool hasNumbers, bool hasStamp) const {
        const auto isWord = [](Cell cell) { return !isMissingCell(cell) && std::ranges::none_of(cell, isDigit); };
        if ((m_table->clock && !hasStamp && isWord(row.at(*m_table->clock))) ||
            (!m_table->channels[0].isSignal && m_columns[0].kind != Column::Kind::Text && !row.at(0).empty() &&
             !isDigit(row.at(0)[0]) && isWord(row.at(0)) && startsWithWord(row.at(0)))) {
            return true;
        }
        // In a table of one column, a digit without a word before it is rather a damaged sample.
        return !hasNumbers && ((m_table->clock && row.cells.size() == 1) ||
                               (!hasStamp && std::ranges::none_of(row.cells, isNumberCell) &&
                                !std::ranges::all_of(row.cells, isMissingCell) && !row.at(0).starts_with('#') &&
                                (m_columns.size() > 1 || isWord(row.at(0)) || startsWithWord(row.at(0)))));
    }

    /// Without times, only a sample's place tells when it was. A word that repeats line by line holds such places.
    void passOver(const Row& row) {
        m_remarksInRow = std::exchange(m_lastRemark, row.text()) == row.text() ? m_remarksInRow + 1 : 1;
        if (m_table->clock || m_remarksInRow == 1) {
            m_text.add(row);
            noteBlockStart(row.text());
            return;
        }
        if (m_remarksInRow == 2) {
            --m_text.count;
            store(row, {});
        }
        store(row, {});
    }

    /// Whether the row heads a table of the same sensor again, or of another; nothing if it is no heading.
    [[nodiscard]] std::optional<bool> headsSameTable(const Row& row) const {
        const auto isOwnName = [&](std::size_t column) {
            const std::string& label = m_table->channels[column].label;
            return !label.empty() && !isDigit(label[0]) && row.at(column).starts_with(label[0]) &&
                   printable(row.at(column)) == label;
        };
        const bool hasNamesAlone =
            m_table->clock && isOwnName(*m_table->clock) && row.filled().size() > 1 &&
            std::ranges::none_of(row.cells, [](Cell cell) { return !cell.empty() && isDigit(cell[0]); });
        return isOwnName(m_needed[0]) || hasNamesAlone ? std::optional(isOwnName(m_needed[0])) : std::nullopt;
    }

    /// A line such as "Start: 2024-03-15 10:16:00" tells when a block began, if one like it stands above the first.
    void noteBlockStart(std::string_view line) {
        const std::optional<DatedLine> dated = datedLine(line);
        for (auto title = m_table->preamble.rbegin(); dated && title != m_table->preamble.rend(); ++title) {
            if (const std::optional<DatedLine> first = datedLine(*title); first && first->words == dated->words) {
                ClockReader clock(m_table->dateOrder);
                const std::optional<Stamp> from = clock(first->time);
                if (const std::optional<Stamp> to = clock(dated->time); from && to) {
                    rows.blockStarts.emplace_back(rows.count, Seconds(*to - *from));
                }
                return;
            }
        }
    }

    void readCells(const Row& row, std::span<const Cell> cells) {
        std::size_t numbers = 0;
        std::size_t words = 0;
        for (std::size_t i = 0; i < m_needed.size(); ++i) {
            const double value = numberAt(row, m_needed[i]);
            const bool isSound = std::abs(value) < limits::largestValue;
            m_values[i] = isSound ? value : NAN;
            numbers += isSound ? 1 : 0;
            words += isSound || isMissingCell(row.at(m_needed[i])) ? 0 : 1;
        }
        const std::optional<Stamp> stamp = m_table->clock ? stampAt(row, *m_table->clock) : std::nullopt;
        if (isRemark(row, numbers > 0, stamp.has_value())) {
            passOver(row);
            return;
        }
        m_remarksInRow = 0;
        if (cells.size() > m_table->mostCells && m_table->separator == ',' && isNumberCell(cells.back())) {
            m_tooLong.add(row);
            std::ranges::fill(m_values, NAN);
        } else if (words > 0) {
            // A word that repeats row by row is a mark, such as that of a loose electrode, and counts once.
            const std::string_view word = row.at(m_needed[0]);
            if (std::ranges::any_of(word, isDigit) || word != m_lastWord || m_lastWordRow + 1 != rows.count) {
                m_unreadable.add(row);
            }
            m_lastWord = word;
            m_lastWordRow = rows.count;
        } else if (numbers > 0) {
            m_shortestLastCell = std::min(m_shortestLastCell, cells.back().size());
            m_fewestCells = std::min(m_fewestCells, cells.size());
        }
        store(row, stamp);
    }

    void store(const Row& row, std::optional<Stamp> stamp) {
        if (m_table->clock) {
            rows.origin = std::exchange(m_hasOrigin, m_hasOrigin || stamp) ? rows.origin : stamp.value_or(Stamp());
            rows.stamps.push_back(stamp ? *stamp - rows.origin : NAN);
        }
        if (const std::optional<Stamp> arrival = m_table->arrivals ? stampAt(row, *m_table->arrivals) : std::nullopt) {
            m_firstArrival = m_firstArrival.value_or(*arrival);
            if (const Seconds time(*arrival - *m_firstArrival);
                time - std::exchange(m_lastArrival, time) > Seconds(0.75)) {
                rows.blockStarts.emplace_back(rows.count, time);
            }
        }
        const double* value = m_values.data();
        m_values[0] = std::reduce(m_values.end() - std::ssize(m_table->ecgAddends), m_values.end(), m_values[0]);
        for (auto samples = rows.signals.begin(); const ChosenSignal& signal : m_signals) {
            const bool isInvalid =
                std::equal(signal.indices.begin(), signal.indices.end(), value,
                           [this](std::size_t i, double own) { return own == m_columns[i].invalid; });
            for (const std::size_t index : signal.indices) {
                const bool isMark = *value == m_columns[index].invalid && *value != 0.0;
                const double scaled = *value++ * m_columns[index].gain + m_columns[index].bias;
                samples->push_back(isInvalid || isMark ? NAN : static_cast<float>(scaled));
            }
            ++samples;
        }
        if (m_table->markers && row.at(*m_table->markers) != m_lastMarker) {
            m_lastMarker = row.at(*m_table->markers);
            if (!isMissingCell(m_lastMarker) && numberInCell(m_lastMarker) != 0.0) {
                rows.markers.emplace_back(rows.count, printable(m_lastMarker));
            }
        }
        m_blanks += std::exchange(m_blanksInRow, 0);
        ++rows.count;
    }

    const Table* m_table;
    std::vector<Column> m_columns;
    std::vector<ChosenSignal> m_signals;
    std::vector<std::size_t> m_needed;
    std::vector<double> m_values;
    bool m_hasOrigin = false;
    std::optional<Stamp> m_firstArrival;
    Seconds m_lastArrival{};
    std::size_t m_fewestCells = SIZE_MAX;
    std::size_t m_shortestLastCell = SIZE_MAX;
    bool m_lastIsCutOff = false;
    std::size_t m_blanksInRow = 0;
    std::size_t m_blanks = 0;
    std::string m_lastMarker;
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

TableRows numbersOfRows(const Table& table, std::size_t mostRows, std::vector<std::string>& notes) {
    RowReader reader(table);
    forRowsWhile(table.rows, [&, index = std::size_t{0}](const Row& row) mutable {
        if (index++ >= table.firstRow) {
            reader.read(row);
        }
        return reader.rows.count < mostRows;
    });
    reader.finish(notes);
    return std::move(reader.rows);
}

} // namespace ecgait
