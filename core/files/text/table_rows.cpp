#include "core/files/text/table_rows.h"

#include <numeric>

namespace ecgait {
namespace {

/// Lines with one kind of fault.
struct Faults {
    std::string_view what;
    std::string_view cause; ///< if many of them are an error
    std::size_t count = 0;
    std::string first;

    void add(const Row& row) {
        first = count++ == 0 ? fmt::format("line {}: \"{}\"", row.number, printable(row.text().substr(0, 60))) : first;
    }
};

bool isWord(std::string_view cell) { return std::ranges::none_of(cell, isDigit) && !isMissingCell(cell); }
/// "HR: 72" and "Battery 87%", but not "ca. 3".
bool startsWithWord(std::string_view cell) { return matches<"^[a-z]{2}[a-z :=]">(cell); }

class RowReader {
public:
    RowReader(TableRows& read, Table& described) : rows(read), table(described) {
        for (const ChosenSignal& signal : table.signals) {
            m_needed.insert(m_needed.end(), signal.indices.begin(), signal.indices.end());
        }
        m_needed.insert(m_needed.end(), table.ecgAddends.begin(), table.ecgAddends.end());
        m_values.resize(m_needed.size());
        // Room that stays untouched costs nothing, and growing would copy.
        const std::size_t bytes = table.clock && table.file != nullptr ? table.file->size() : 0;
        rows.stamps.reserve(std::min<std::size_t>(bytes / 10, 1U << 23U));
        const std::size_t times = table.arrivals.value_or(table.clock.value_or(0));
        rows.clock = ClockReader(table.dateOrder, table.columns[times].timePattern);
    }

    void read(const Row& row) {
        const std::span<const Cell> cells = row.filled();
        const bool startsWithNumber = !row.at(0).empty() && (isDigit(row.cells[0][0]) || row.cells[0][0] == '-');
        if (row.line.size() > limits::longestLine && !cells.empty()) {
            throw Error(
                fmt::format("line {} is over the limit of 1 MiB; a table needs a row for each sample", row.number));
        }
        if (cells.empty() && !holds(row.line, "\"\"")) {
            ++m_blanksInRow;
        } else if (!startsWithNumber && isComment(row.at(0))) {
            noteBlockStart(row.line);
        } else if (!startsWithNumber && isHeading(row)) {
            m_isInOtherTable = !isOwnName(row, m_needed[0]);
            m_text.add(row);
        } else if (m_isInOtherTable) {
            m_otherTables.add(row);
        } else if (row.isUnfinished && isCutOff(row, cells)) {
            table.note("the last row is cut off, and was left out");
        } else {
            readCells(row, cells, startsWithNumber);
        }
    }

    void finish() {
        if (const std::size_t faulty = m_unreadable.count + m_tooLong.count; faulty > 3 && faulty > rows.count / 20) {
            const Faults& most = m_tooLong.count > m_unreadable.count ? m_tooLong : m_unreadable;
            throw Error(fmt::format("{} rows {}; see {}", most.count, most.cause, most.first));
        }
        for (const Faults& faults : {m_unreadable, m_tooLong, m_otherTables, m_text}) {
            pushIf(table.notes, faults.count > 0,
                   fmt::format("{}: {}, from {}", faults.what, faults.count, faults.first));
        }
        table.noteCount("{} blank rows were passed over, and not taken as missing samples", table.clock ? 0 : m_blanks);
        rows.origin.whole += rows.clock.correction();
    }

    TableRows& rows;
    Table& table;

private:
    /// Many files lack only their last line end. A cut row has fewer cells, or a shorter last one, than all before.
    [[nodiscard]] bool isCutOff(const Row& row, std::span<const Cell> cells) const {
        const bool endsInCell = !cells.empty() && trimmed(row.text()).ends_with(cells.back());
        const bool isShorter = endsInCell && cells.size() == m_fewestCells && cells.back().size() < m_shortestLastCell;
        return rows.count > 0 && (cells.size() < m_fewestCells || isShorter);
    }

    double numberAt(const Row& row, std::size_t column) try {
        return table.columns[column].numberIn(row.at(column));
    } catch (const Error& error) {
        const std::string cause = fmt::format("line {}: column {} {}", row.number, column + 1, error.what());
        throw NeedsChoice(Error(cause, Remedy::DescribeTable), table.channels);
    }

    std::optional<Stamp> stampAt(const Row& row, std::size_t column) {
        const bool isClock = table.columns[column].kind == Column::Kind::Clock;
        return isClock ? rows.clock(row.at(column)) : numericStamp(numberAt(row, column), row.at(column));
    }

    [[nodiscard]] bool isOwnName(const Row& row, std::size_t column) const {
        const std::string& label = table.channels[column].label;
        return !isDigit(label[0]) && row.at(column).starts_with(label[0]) && printable(row.at(column)) == label;
    }

    /// Of the same sensor's table again, or of another's.
    [[nodiscard]] bool isHeading(const Row& row) const {
        return isOwnName(row, m_needed[0]) || (table.clock && isOwnName(row, *table.clock) && row.filled().size() > 1 &&
                                               std::ranges::none_of(row.cells, matches<R"(^\d)">));
    }

    /// Words and no number, a time alone, or a spreadsheet's row of totals.
    [[nodiscard]] bool isRemark(const Row& row, bool hasNumbers, bool hasStamp, bool startsWithNumber) const {
        if ((table.clock && !hasStamp && isWord(row.at(*table.clock))) ||
            (!startsWithNumber && !table.channels[0].isSignal && table.columns[0].kind != Column::Kind::Text &&
             isWord(row.at(0)) && startsWithWord(row.at(0)))) {
            return true;
        }
        // In a table of one column, a digit without a word before it is rather a damaged sample.
        return !hasNumbers && ((table.clock && row.cells.size() == 1) ||
                               (!hasStamp && std::ranges::none_of(row.cells, isNumberCell) &&
                                !std::ranges::all_of(row.cells, isMissingCell) && !row.at(0).starts_with('#') &&
                                (table.columns.size() > 1 || isWord(row.at(0)) || startsWithWord(row.at(0)))));
    }

    /// A line such as "Start: 2024-03-15 10:16:00" tells when a block began, if one like it stands above the first.
    void noteBlockStart(std::string_view line) {
        const std::optional<DatedLine> dated = datedLine(line);
        for (auto title = table.preamble.rbegin(); dated && title != table.preamble.rend(); ++title) {
            if (const std::optional<DatedLine> first = datedLine(*title); first && first->words == dated->words) {
                ClockReader clock(table.dateOrder);
                const Stamp from = clock(first->time).value_or(Stamp());
                rows.blockStarts.emplace_back(rows.count, Seconds(clock(dated->time).value_or(from) - from));
                return;
            }
        }
    }

    /// Without times, only a sample's place tells when it was. Words that repeat line by line hold such places.
    void passOver(const Row& row) {
        m_repeats = std::exchange(m_lastWord, row.text()) == row.text() && !table.clock ? m_repeats + 1 : 0;
        if (m_repeats == 0) {
            m_text.add(row);
            noteBlockStart(row.text());
        }
        m_text.count -= m_repeats == 1 ? 1 : 0;
        for (int places = m_repeats == 1 ? 2 : std::min(m_repeats, 1); places > 0; --places) {
            storeValues(row);
        }
    }

    void readCells(const Row& row, std::span<const Cell> cells, bool startsWithNumber) {
        bool hasNumbers = false;
        bool hasWords = false;
        for (std::size_t i = 0; i < m_needed.size(); ++i) {
            const double value = numberAt(row, m_needed[i]);
            const bool isSound = std::abs(value) < limits::largestValue;
            m_values[i] = isSound ? value : NAN;
            hasNumbers = hasNumbers || isSound;
            hasWords = hasWords || (!isSound && !isMissingCell(row.at(m_needed[i])));
        }
        const std::optional<Stamp> stamp = table.clock ? stampAt(row, *table.clock) : std::nullopt;
        if (isRemark(row, hasNumbers, stamp.has_value(), startsWithNumber)) {
            passOver(row);
            return;
        }
        if (cells.size() > table.mostCells && table.separator == ',' && isNumberCell(cells.back())) {
            m_tooLong.add(row);
            std::ranges::fill(m_values, NAN);
        } else if (hasWords) {
            // A word that repeats row by row is a mark too, and counts once.
            if (const Cell word = row.at(m_needed[0]); std::exchange(m_lastWord, word) != word || !isWord(word)) {
                m_unreadable.add(row);
            }
        } else if (hasNumbers) {
            m_shortestLastCell = std::min(m_shortestLastCell, cells.back().size());
            m_fewestCells = std::min(m_fewestCells, cells.size());
        }
        m_lastWord.resize(hasWords ? m_lastWord.size() : 0);
        if (table.clock) {
            rows.origin = std::exchange(m_hasOrigin, m_hasOrigin || stamp) ? rows.origin : stamp.value_or(Stamp());
            rows.stamps.push_back(stamp.value_or(Stamp{0, NAN}) - rows.origin);
        }
        if (const std::optional<Stamp> arrival = table.arrivals ? stampAt(row, *table.arrivals) : std::nullopt) {
            const Seconds time(*arrival - *(m_firstArrival = m_firstArrival.value_or(*arrival)));
            pushIf(rows.blockStarts, time - std::exchange(m_lastArrival, time) > Seconds(0.75), {rows.count, time});
        }
        storeValues(row);
    }

    void storeValues(const Row& row) {
        const double* value = m_values.data();
        m_values[0] = std::reduce(m_values.end() - std::ssize(table.ecgAddends), m_values.end(), m_values[0]);
        const auto isInvalidIn = [this](std::size_t index, double own) { return own == table.columns[index].invalid; };
        for (auto samples = rows.signals.begin(); const ChosenSignal& signal : table.signals) {
            const bool isInvalid = std::equal(signal.indices.begin(), signal.indices.end(), value, isInvalidIn);
            for (const std::size_t index : signal.indices) {
                const Column& column = table.columns[index];
                const bool isMissing = isInvalid || (*value == column.invalid && *value != 0.0);
                samples->values.push_back(static_cast<float>(*value++ * column.gain + (isMissing ? NAN : column.bias)));
            }
            ++samples;
        }
        for (const std::size_t column : table.markers) {
            if (std::string& text = m_lastMarkers[column]; row.at(column) != text) {
                text = row.at(column);
                pushIf(rows.markers, !isMissingCell(text) && numberInCell(text) != 0.0, {rows.count, printable(text)});
            }
        }
        m_blanks += std::exchange(m_blanksInRow, 0);
        ++rows.count;
    }

    std::vector<std::size_t> m_needed;
    std::vector<double> m_values;
    bool m_hasOrigin = false;
    bool m_isInOtherTable = false;
    std::optional<Stamp> m_firstArrival;
    Seconds m_lastArrival{};
    std::size_t m_fewestCells = SIZE_MAX;
    std::size_t m_shortestLastCell = SIZE_MAX;
    std::size_t m_blanksInRow = 0;
    std::size_t m_blanks = 0;
    std::map<std::size_t, std::string> m_lastMarkers;
    std::string m_lastWord;
    int m_repeats = 0;
    Faults m_unreadable{"rows with something other than a number became gaps", "hold something other than a number"};
    Faults m_tooLong{"rows with too many cells became gaps",
                     "have more cells than the table has columns, as when commas mark both decimals and columns"};
    Faults m_otherTables{"rows under other names were passed over"};
    Faults m_text{"lines that are not rows were passed over"};
};

} // namespace

void readNumbers(TableRows& rows, Table& table) {
    RowReader reader(rows, table);
    forRowsWhile(table.rows, [&, index = std::size_t{0}](const Row& row) mutable {
        if (index++ >= table.firstRow) {
            reader.read(row);
        }
        return rows.count < table.options.mostRows;
    });
    reader.finish();
}

} // namespace ecgait
