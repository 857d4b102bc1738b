#include "core/files/text/table.h"

#include "core/files/text/leading_rows.h"
#include "core/files/text/split_numbers.h"
#include "core/files/text/stamp.h"
#include "core/files/text/table_labels.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

constexpr std::size_t headLines = 3000;
constexpr std::size_t headBytes = 1U << 21U;
constexpr char noSeparator = '\n';

using Cells = std::vector<std::string_view>;
using Kind = Column::Kind;

/// Nothing for a missing value.
std::optional<Kind> kindOf(std::string_view cell) {
    if (isMissingCell(cell)) {
        return std::nullopt;
    }
    if (numberInCell(cell) || numberInCell(cell, DecimalMark::Point) || numberInCell(cell, DecimalMark::Comma)) {
        return Kind::Number;
    }
    return ClockReader()(cell) ? Kind::Clock : Kind::Text;
}

/// Lines from the later half of the head, which lies below any titles.
Cells probesOf(const std::vector<std::string>& lines) {
    Cells filled;
    std::ranges::copy_if(lines, std::back_inserter(filled),
                         [](const std::string& line) { return isFilled(line) && std::ranges::any_of(line, isDigit); });
    Cells probes;
    for (std::size_t i = filled.size() / 2; i < filled.size(); i += filled.size() / 200 * 2 + 1) {
        probes.push_back(filled[i]);
    }
    return probes;
}

char separatorOf(const Cells& probes) {
    const auto worth = [&](char separator) {
        int sum = 0;
        for (const std::string_view line : probes) {
            for (const std::string_view cell : cellsOf(line, separator)) {
                const std::optional<Kind> kind = kindOf(cell);
                sum += kind ? (kind == Kind::Text ? -1 : 2) : 0;
            }
        }
        return sum;
    };
    const auto isCommon = [&](char separator) {
        const auto hasIt = [=](std::string_view line) { return holds(line, {&separator, 1}); };
        return 2 * std::ranges::count_if(probes, hasIt) > std::ssize(probes);
    };
    for (const char separator : {';', '|'}) {
        if (isCommon(separator)) {
            return separator;
        }
    }
    if (isCommon('\t') && worth('\t') >= std::min(worth(' '), worth(',') / 2 + 1)) {
        return worth(' ') > worth('\t') + std::ssize(probes) || (isCommon(',') && holds(probes.front(), ",\t"))
                   ? (holds(probes.front(), ",\t") ? ',' : ' ')
                   : '\t';
    }
    const int whole = worth(noSeparator);
    if (isCommon(',') && (worth(',') >= worth(' ') || holds(probes.front(), "\""))) {
        return ',';
    }
    return isCommon(' ') && worth(' ') > whole + std::ssize(probes) / 2 ? ' ' : noSeparator;
}

/// The kind that most of each column's cells have.
std::vector<Kind> kindsOf(const Cells& probes, char separator) {
    std::vector<std::array<std::size_t, 3>> votes;
    for (const std::string_view line : probes) {
        const Cells cells = cellsOf(line, separator);
        if (cells.size() > limits::mostChannels) {
            throw Error(fmt::format("the table has {} columns, and the limit is {}; it needs one row for each sample",
                                    cells.size(), limits::mostChannels));
        }
        for (std::size_t i = 0; i < cells.size(); ++i) {
            if (const std::optional<Kind> kind = kindOf(cells[i])) {
                votes.resize(std::max(votes.size(), i + 1));
                ++votes[i].at(static_cast<std::size_t>(*kind));
            }
        }
    }
    std::vector<Kind> kinds(votes.size());
    std::ranges::transform(votes, kinds.begin(), [](const auto& vote) {
        return static_cast<Kind>(std::ranges::max_element(vote) - vote.begin());
    });
    return kinds;
}

bool isRow(const Cells& cells, const std::vector<Kind>& kinds) {
    std::size_t values = 0;
    for (std::size_t i = 0; i < std::min(cells.size(), kinds.size()); ++i) {
        const std::optional<Kind> kind = kinds[i] == Kind::Text ? std::nullopt : kindOf(cells[i]);
        if (kind && kind != kinds[i]) {
            return false;
        }
        values += kind ? 1 : 0;
    }
    return values > 0 && (cells.size() > 1 || kinds.size() == 1);
}

/// Numbers, some of them spoilt, such as "#VALUE!" or "ca. 3": no title and no names.
bool isDamagedRow(const Cells& cells, const std::vector<Kind>& kinds) {
    std::size_t values = 0;
    for (std::size_t i = 0; i < std::min(cells.size(), kinds.size()); ++i) {
        const std::string cell = lowered(cells[i]);
        values += kinds[i] != Kind::Text && kindOf(cell) == kinds[i] ? 1 : 0;
        if (kinds[i] != Kind::Text && kindOf(cell) == Kind::Text && std::ranges::none_of(cell, isDigit) &&
            !cell.starts_with('#') && !holds(cell, "inf") && static_cast<unsigned char>(cell.front()) < 0x80) {
            return false;
        }
    }
    return values > 0 && cells.size() >= kinds.size();
}

/// The first row with no line of text just below it: titles may hold numbers too.
std::size_t firstRowOf(const std::vector<std::string>& lines, char separator, const std::vector<Kind>& kinds,
                       std::size_t from) {
    constexpr std::size_t streakNeeded = 4;
    std::size_t first = lines.size();
    for (std::size_t i = from, streak = 0; i < lines.size() && streak < streakNeeded; ++i) {
        // Marks of a loose electrode stand for samples, in whatever words they repeat.
        const bool isMark =
            streak > 0 && (std::ranges::all_of(cellsOf(lines[i], separator), isMissingCell) ||
                           (std::ranges::none_of(lines[i], isDigit) &&
                            (lines[i] == lines[i - 1] || (i + 1 < lines.size() && lines[i] == lines[i + 1]))));
        if (isFilled(lines[i]) && !isMark) {
            const bool namesByNumber =
                streak == 0 && (lines[i] == ",0" || lines[i].starts_with(",0,1")); // as pandas writes
            streak = !namesByNumber && isRow(cellsOf(lines[i], separator), kinds) ? streak + 1 : 0;
            first = streak == 1 ? i : first;
        }
    }
    while (first > 0 && first < lines.size() && !lines[first - 1].starts_with(",0") &&
           isDamagedRow(cellsOf(lines[first - 1], separator), kinds)) {
        --first;
    }
    return first;
}

/// Where the ECG's table starts, if a file has several below one another and the first is another sensor's.
std::size_t sectionOfEcg(const std::vector<std::string>& lines, char separator) {
    bool hasOther = false;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const Cells cells = lines[i].empty() || isDigit(lines[i][0]) ? Cells() : cellsOf(lines[i], separator);
        if (cells.size() > 1 &&
            std::ranges::all_of(cells, [](std::string_view cell) { return kindOf(cell) == Kind::Text; }) &&
            saysTime(cells[0])) {
            if (std::ranges::any_of(cells, namesEcg)) {
                return hasOther ? i : 0;
            }
            hasOther = true;
        }
    }
    return 0;
}

/// From a column such as "unit" that has the same voltage in each row.
void readUnitColumn(const std::vector<Cells>& rows, Table& table) {
    for (std::size_t i = 0; i < table.channels.size(); ++i) {
        const std::string name = lowered(table.channels[i].label);
        const auto unitOf = [i](const Cells& row) { return i < row.size() ? printable(row[i]) : ""; };
        if ((name == "unit" || name == "units" || name == "einheit") && !rows.empty() &&
            millivoltsPer(unitOf(rows[0])) &&
            std::ranges::all_of(rows, [&](const Cells& row) { return unitOf(row) == unitOf(rows[0]); })) {
            for (ChannelInfo& channel : table.channels) {
                channel.unit = channel.isSignal && channel.unit.empty() ? unitOf(rows[0]) : channel.unit;
            }
        }
    }
}

DecimalMark markOf(const Cells& cells, char separator) {
    const bool hasHundreds = std::ranges::any_of(cells, [](std::string_view cell) {
        return cell.size() > 2 && std::ranges::all_of(cell.substr(cell.starts_with('-') ? 1 : 0), isDigit) &&
               cell.size() > (cell.starts_with('-') ? 3U : 2U);
    });
    std::array<std::size_t, 2> votes{}; // for the point and for the comma
    std::optional<DecimalMark> ifGrouped;
    for (const std::string_view cell : cells) {
        if (const std::size_t last = cell.find_last_of(".,"); last != std::string_view::npos) {
            const bool isComma = cell[last] == ',';
            const bool grouped = couldBeGrouped(cell, cell[last]);
            if (grouped && (hasHundreds || cell.find(cell[last]) != last)) {
                ifGrouped = isComma ? DecimalMark::Point : DecimalMark::Comma;
            } else {
                ++votes.at(isComma ? 1 : 0);
            }
        }
    }
    if (votes[0] + votes[1] > 0) {
        return votes[1] > votes[0] ? DecimalMark::Comma : DecimalMark::Point;
    }
    return ifGrouped.value_or(hasHundreds && separator == ',' ? DecimalMark::Point : DecimalMark::Either);
}

Column columnOf(const std::vector<Cells>& rows, std::size_t index, Kind kind, char separator) {
    Cells cells;
    for (const Cells& row : rows) {
        cells.push_back(index < row.size() ? row[index] : std::string_view());
    }
    // A column that is empty where the kinds were judged may still hold numbers.
    const auto filled = std::ranges::find_if_not(cells, isMissingCell);
    Column column{kind == Kind::Text && filled != cells.end() &&
                          std::ranges::none_of(cells, [](std::string_view cell) { return kindOf(cell) == Kind::Text; })
                      ? *kindOf(*filled)
                      : kind,
                  markOf(cells, separator)};
    ClockReader clock;
    for (const std::string_view cell : column.kind == Kind::Text ? Cells() : cells) {
        const std::optional<Stamp> stamp = column.kind == Kind::Clock ? clock(cell) : std::nullopt;
        column.head.push_back(stamp ? stamp->value() : numberInCell(cell, column.mark).value_or(NAN));
    }
    // Between commas, a point is no surprise, and between semicolons a comma is none.
    const char mark = column.mark == DecimalMark::Comma ? ',' : '.';
    column.mayBeGrouped =
        separator == (mark == ',' ? ',' : ';') && column.typicalSize() < 1000.0 &&
        std::ranges::all_of(cells, [mark](std::string_view cell) { return couldBeGrouped(cell, mark); });
    column.hasUnclearDate = !clock.unclearDate().empty();
    return column;
}

std::vector<Cells> rowsOf(const std::vector<std::string>& lines, const Table& table) {
    std::vector<Cells> rows;
    for (const std::string& line : std::span(lines).subspan(table.firstLine - 1)) {
        if (isFilled(line)) {
            rows.push_back(cellsOf(line, table.separator));
        }
    }
    return rows;
}

void layOut(const std::vector<std::string>& lines, const Cells& probes, Table& table) {
    const std::vector<Kind> kinds = kindsOf(probes, table.separator);
    table.firstLine = firstRowOf(lines, table.separator, kinds, sectionOfEcg(lines, table.separator)) + 1;
    if (table.firstLine > lines.size()) {
        const auto first = std::ranges::find_if(lines, [](const std::string& line) { return !trimmed(line).empty(); });
        throw Error(first == lines.end() ? "the file holds only blanks"
                                         : fmt::format("this is text without rows of numbers; it starts with \"{}\"",
                                                       printable(trimmed(*first).substr(0, 80))));
    }
    table.preamble.clear();
    std::transform(lines.begin(), lines.begin() + static_cast<std::ptrdiff_t>(table.firstLine - 1),
                   std::back_inserter(table.preamble), toUtf8);
    const std::vector<Cells> rows = rowsOf(lines, table);
    table.columns.clear();
    for (std::size_t i = 0; i < kinds.size(); ++i) {
        table.columns.push_back(columnOf(rows, i, kinds[i], table.separator));
    }
    labelColumns(table);
    readUnitColumn(rows, table);
}

} // namespace

bool Column::holdsWholeNumbers() const {
    return std::ranges::all_of(head, [](double value) { return std::isnan(value) || value == std::floor(value); });
}

bool Column::rises() const {
    std::size_t up = 0;
    std::size_t down = 0;
    std::optional<double> last;
    for (const double value : head) {
        if (!std::isnan(value)) {
            up += value > last.value_or(value) ? 1 : 0;
            down += value < last.value_or(value) ? 1 : 0;
            last = value;
        }
    }
    return up > 0 && 20 * down <= up && (up > 5 || 2 * up >= head.size());
}

double Column::typicalSize() const {
    std::vector<double> sizes;
    std::ranges::copy_if(head, std::back_inserter(sizes), [](double value) { return !std::isnan(value); });
    std::ranges::sort(sizes, {}, [](double value) { return std::abs(value); });
    return sizes.empty() ? 0.0 : std::abs(sizes[sizes.size() / 2]);
}

std::optional<std::size_t> Table::find(std::string_view part) const {
    const auto found =
        std::ranges::find_if(channels, [&](const ChannelInfo& channel) { return holds(lowered(channel.label), part); });
    return found == channels.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - channels.begin()));
}

std::string Table::heading() const {
    std::string all;
    for (const ChannelInfo& channel : channels) {
        std::string label = lowered(channel.label);
        std::ranges::replace(label, ',', ' '); // or one name would pass for a maker's several
        all += (&channel == channels.data() ? "" : ",") + label;
    }
    return all;
}

void Table::dropFirstRow() {
    ++firstLine;
    for (Column& column : columns) {
        column.head.erase(column.head.begin(), column.head.begin() + (column.head.empty() ? 0 : 1));
    }
}

bool isFilled(std::string_view line) {
    line = trimmed(line);
    return line.find_first_not_of(",;\t |\"\x1A") != std::string_view::npos &&
           (!line.starts_with('#') || holds(line.substr(0, 8), "!")) && !line.starts_with('%') &&
           !line.starts_with("//");
}

bool isComment(std::string_view firstCell) {
    return (firstCell.starts_with('#') && !isMissingCell(firstCell) && !firstCell.ends_with('!')) ||
           firstCell.starts_with('%') || firstCell.starts_with("//");
}

Table surveyTable(InputFile& file) {
    std::vector<std::string> lines;
    LineReader reader(file);
    for (std::size_t bytes = 0; lines.size() < headLines && bytes < headBytes;) {
        const std::optional<std::string_view> line = reader.next();
        if (!line) {
            break;
        }
        bytes += lines.emplace_back(*line).size();
    }
    const Cells probes = probesOf(lines);
    Table table{.name = file.name(), .folder = file.folder(), .separator = separatorOf(probes)};
    layOut(lines, probes, table);
    const bool exceedsNames = table.hasNames && table.columns.size() > table.mostCells;
    const bool isOneColumn = table.separator == ',' && !table.columns.front().rises() &&
                             isOneSplitColumn(rowsOf(lines, table), table.hasNames);
    if (isOneColumn ||
        (table.separator == ',' && (exceedsNames || (!table.hasNames && hasSplitNumbers(rowsOf(lines, table)))))) {
        if (!isOneColumn && (table.columns.size() > 2 || table.columns.front().kind != Kind::Number ||
                             !std::ranges::all_of(table.columns, &Column::holdsWholeNumbers))) {
            throw Error(fmt::format("the rows from line {} on have {} cells{}, so commas seem to mark both decimals "
                                    "and columns; save the file with semicolons or with decimal points",
                                    table.firstLine, table.columns.size(),
                                    exceedsNames ? fmt::format(" under {} names", table.mostCells) : ""));
        }
        table = {.name = file.name(), .folder = file.folder(), .separator = noSeparator};
        layOut(lines, probes, table);
    }
    dropLeadingRows(lines, table);
    return table;
}

} // namespace ecgait
