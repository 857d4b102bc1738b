#include "core/files/text/table.h"

#include "core/files/leg_channels.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

bool isUnit(std::string_view text) { return millivoltsPer(text) || gPer(text) || secondsPer(text); }

std::vector<std::string> namesIn(const Row& row, char separator) {
    std::vector<std::string> names;
    for (std::string_view cell : row.filled()) {
        cell.remove_prefix(names.empty() ? std::min(cell.find_first_not_of("#% "), cell.size()) : 0);
        cell.remove_prefix(cell.starts_with('\'') ? 1 : 0); // PhysioNet's quotes, inside a spreadsheet's own
        cell.remove_suffix(cell.ends_with('\'') ? 1 : 0);
        if (separator == ' ' && !names.empty() && (cell.starts_with('(') || cell.starts_with('['))) {
            names.back() += ' ' + printable(cell);
        } else if (separator != ' ' || !cell.empty()) {
            names.push_back(printable(cell));
        }
    }
    return names;
}

/// A row number, as spreadsheets and data frames add it.
bool countsRows(const Column& column) {
    std::size_t steps = 0;
    for (std::size_t i = 1; i < column.head.size(); ++i) {
        steps += column.head[i] - column.head[i - 1] == 1.0 ? 1 : 0;
    }
    return column.kind == Column::Kind::Number && steps > 0 && 10 * steps >= 9 * (column.head.size() - 1);
}

using Names = std::vector<std::string>;

bool isUnitCell(const std::string& cell) { return isUnit(cell) || cell == "no_units" || cell == "counts"; }

bool hasKnownName(const Names& row) {
    return std::ranges::any_of(row, [](const std::string& name) {
        return name.size() < 60 && !isUnitCell(name) && (saysTime(name) || namesEcg(name) || !unitIn(name).empty());
    });
}

/// Such as "3000 samples" or "float" in each column.
bool describesColumns(const Names& row) {
    return std::ranges::all_of(row, [](const std::string& cell) {
        const std::string lower = lowered(cell);
        return cell.empty() || isDigit(cell[0]) ||
               holdsAny(lower, {"float", "double", "int16", "int32", "int64", "integer"});
    });
}

/// The lines that may hold the names and the units, from the nearest upwards. Remarks and rows of counts or types may
/// stand between those and the samples.
std::vector<Names> headRowsOf(const Table& table, std::span<const Row> titles) {
    constexpr std::size_t mostLooked = 8;
    std::vector<Names> nearest;
    std::vector<Names> sifted;
    for (auto title = titles.rbegin(); title != titles.rend() && nearest.size() < mostLooked; ++title) {
        if (title->line.find_first_not_of(" \t,;|-=#\"") == std::string::npos || isLeadOffMark(trimmed(title->line))) {
            continue;
        }
        const Names& row = nearest.emplace_back(namesIn(*title, table.separator));
        const bool isRemark = row.size() < table.columns.size() || (isComment(title->line) && !hasKnownName(row)) ||
                              describesColumns(row) ||
                              (row.size() == 1 && row[0].find_first_of(":=") != std::string::npos);
        if (!isRemark || (sifted.empty() && std::ranges::any_of(row, isUnitCell))) {
            sifted.push_back(row);
        }
    }
    const bool hasUnits = sifted.size() > 1 && std::ranges::any_of(sifted[0], isUnitCell);
    const bool fits = !sifted.empty() && sifted[hasUnits ? 1 : 0].size() == table.columns.size() &&
                      hasKnownName(sifted[hasUnits ? 1 : 0]);
    // Names may lack those of the last columns, or of the row numbers.
    const bool nearestFits = !nearest.empty() && nearest[0].size() > 1 && !isComment(nearest[0][0]) &&
                             hasKnownName(nearest[0]) && !describesColumns(nearest[0]);
    std::vector<Names>& rows = fits && !nearestFits ? sifted : nearest;
    rows.resize(std::min<std::size_t>(rows.size(), 2));
    return std::move(rows);
}

/// Returns how many lines of the preamble are not titles.
std::size_t readNames(Table& table, std::span<const Row> titles) {
    std::vector<Names> rows = headRowsOf(table, titles);
    Names units;
    // "Unit,µV" states something, and the line above it is no row of names either.
    const auto statesUnit = [&](const Names& row) {
        return row.size() == 2 && millivoltsPer(row[1]) && !isUnitCell(row[0]) &&
               (table.columns.size() == 1 || lowered(row[0]).starts_with("unit"));
    };
    if (std::ranges::any_of(rows, statesUnit) && (statesUnit(rows[0]) || rows[0].size() == 2)) {
        rows.clear();
    }
    if (rows.size() == 2 && rows[1].size() == rows[0].size() && std::ranges::all_of(rows[1], isUnitCell) &&
        std::ranges::none_of(rows[0], isUnitCell)) {
        std::swap(rows[0], rows[1]);
    }
    if (rows.size() == 2 && std::ranges::any_of(rows[0], isUnitCell) &&
        rows[1].size() >= std::max(rows[0].size(), table.columns.size())) {
        units = std::move(rows[0]);
        rows.erase(rows.begin());
    }
    std::vector<std::string> names = rows.empty() ? std::vector<std::string>() : rows[0];
    if (names.size() + 1 == table.columns.size() && countsRows(table.columns[0]) && table.separator != ',') {
        names.insert(names.begin(), ""); // R gives its row names none
    }
    // Spike2 puts each channel's number before its name.
    const bool areNumbered = names.size() > 1 && names.size() == table.columns.size() && lowered(names[0]) == "time" &&
                             std::ranges::any_of(names, namesEcg);
    const auto isValue = [&](const std::string& name) {
        return !areNumbered && name.size() > 1 && isDigit(name[0]) && numberInCell(name.substr(0, name.find(' ')));
    };
    const bool isTitle =
        std::ranges::any_of(names, isValue) || (table.separator == ' ' && names.size() != table.columns.size()) ||
        (names.size() == 1 && table.columns.size() > 1 && (table.columns[0].rises() || table.columns.size() > 2)) ||
        (names.size() == 1 && names[0].find_first_of(":=") != std::string::npos);
    table.hasNames = !names.empty() && !isTitle && names.size() <= limits::mostChannels;
    names.resize(table.hasNames ? names.size() : 0);
    table.mostCells = table.hasNames ? names.size() : table.columns.size();
    table.columns.resize(std::max(table.columns.size(), names.size()));
    names.resize(table.columns.size());
    const std::size_t used = table.hasNames ? (units.empty() ? 1 : 2) : 0;
    units.resize(names.size());
    std::ranges::replace_if(units, isMissingCell, "");
    table.channels.clear();
    for (std::size_t i = 0; i < names.size(); ++i) {
        const bool isEmpty = table.columns[i].head.empty() && !names[i].empty() && isUnit(unitIn(names[i]));
        table.columns[i].kind = isEmpty ? Column::Kind::Number : table.columns[i].kind;
        table.channels.push_back({names[i],
                                  isUnitCell(units[i]) || unitIn(names[i]).empty() ? units[i] : unitIn(names[i]),
                                  table.columns[i].kind == Column::Kind::Number});
    }
    return used;
}

/// A battery's voltage or a loop's duration stays text, so that it cannot pass for the ECG or the clock.
void takeUnitsBesideNumbers(Table& table) {
    const bool hasRival = std::ranges::any_of(table.columns, [](const Column& column) {
        return column.unitBeside.empty() &&
               std::ranges::adjacent_find(column.head, std::greater()) != column.head.end();
    });
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        const std::string& unit = table.columns[i].unitBeside;
        ChannelInfo& channel = table.channels[i];
        if ((millivoltsPer(unit) && hasRival && !namesEcg(channel.label)) ||
            (secondsPer(unit) && i > 0 && !saysTime(channel.label))) {
            table.columns[i].kind = Column::Kind::Text;
            channel.isSignal = false;
        } else if (!unit.empty()) {
            channel.unit = unit;
        }
    }
}

/// 0 for no clock. Row numbers are the last resort.
int clockRank(const Table& table, std::size_t index) {
    const Column& column = table.columns[index];
    const std::string label = lowered(table.channels[index].label);
    const bool hasUnit = secondsPer(table.channels[index].unit).has_value();
    if (column.kind == Column::Kind::Clock) {
        return column.rises() ? 4 : 2;
    }
    if (column.kind == Column::Kind::Text || millivoltsPer(table.channels[index].unit) ||
        holdsAny(label, {"ecg", "ekg"}) || isLegSignal(table.channels[index]) ||
        std::ranges::any_of(wordsOf(label), [](const std::string& word) { return word.starts_with("rr"); })) {
        return 0;
    }
    if (saysTime(label) || (hasUnit && column.rises())) {
        return column.rises() ? (hasUnit ? 6 : 5) : 2;
    }
    if (table.columns.size() == 1 || !column.rises()) {
        return 0;
    }
    return countsRows(column) ? 1 : (index < 2 ? 3 : 0);
}

/// As a marker's number does, and a measured trigger line does not.
bool changesSeldom(const Column& column) {
    std::size_t rises = 0;
    for (std::size_t i = 1; i < column.head.size(); ++i) {
        rises += column.head[i] > column.head[i - 1] ? 1 : 0;
    }
    return rises <= 2 + column.head.size() / 50;
}

void findClock(Table& table) {
    int best = 0;
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        const int rank = clockRank(table, i);
        constexpr std::array codes{"type", "typ", "kind", "id", "sensor_id", "device_id", "record", "stream"};
        table.channels[i].isSignal =
            table.channels[i].isSignal && rank == 0 && std::ranges::count(codes, lowered(table.channels[i].label)) == 0;
        if (rank > best) {
            best = rank;
            table.clock = i;
        }
        constexpr std::array marks{"marker", "markers", "marker channel", "trigger"};
        if (std::ranges::count(marks, lowered(table.channels[i].label)) > 0 && changesSeldom(table.columns[i])) {
            table.markers = i;
        }
    }
    // A board's counter starts again at a round number, and shows the samples that were lost.
    for (const double wrap : {16.0, 100.0, 128.0, 256.0, 1000.0, 1024.0}) {
        if (best == 1 && holdsAny(lowered(table.channels[table.clock.value_or(0)].label), {"seq", "count"})) {
            const std::vector<double>& counts = table.columns[table.clock.value_or(0)].head;
            const bool wraps = std::ranges::max(counts) == wrap - 1.0 &&
                               !std::ranges::search(counts, std::array{wrap - 1.0, 0.0}).empty();
            table.counterWrap = wraps ? wrap : table.counterWrap;
        }
    }
}

} // namespace

bool saysTime(std::string_view label) {
    const std::string lower = lowered(label);
    return lower == "t" || lower == "date" ||
           holdsAny(lower, {"time", "zeit", "temps", "tiempo", "tempo", "tijd", "czas", "ремя", "時間", "时间", "stamp",
                            "elapsed", "clock"});
}

std::string unitIn(std::string_view label) {
    if (const std::size_t wide = label.rfind("（"); wide != std::string_view::npos && label.ends_with("）")) {
        return unitIn(label.substr(wide + 3, label.size() - wide - 6));
    }
    if (const std::size_t open = label.find_first_of("[(<{"); open != std::string_view::npos) {
        const std::size_t close = std::min(label.find_last_of("])>}"), label.size());
        for (const std::size_t start : {open, label.find_last_of("[(<{")}) {
            // Where more follows the brackets, one letter in them is rather part of the name.
            if (const std::string_view inner = label.substr(start + 1, close - start - 1);
                isUnit(inner) && (close + 1 == label.size() || inner.size() > 1)) {
                return std::string(inner);
            }
        }
    }
    for (std::size_t start = 0; start < label.size(); ++start) {
        const std::string_view tail = label.substr(start);
        const bool startsWord = start == 0 || holds("_ /.,", label.substr(start - 1, 1)) ||
                                (tail.size() > 1 && label[start - 1] >= 'a' && tail[0] < 'a');
        const bool isLeadV =
            lowered(tail) == "v" && (start == 0 || (label[start - 1] == ' ' && !holdsAny(label, {"in ", "/", ","})));
        const bool isPerSecond = start > 0 && label[start - 1] == '/' && holdsAny(label, {"deg", "rad", "m/"});
        if (startsWord && !isLeadV && !isPerSecond && isUnit(tail)) {
            return std::string(tail);
        }
    }
    return {};
}

void labelColumns(Table& table, std::span<const Row> titles) {
    const std::size_t used = readNames(table, titles);
    takeUnitsBesideNumbers(table);
    findClock(table);
    const auto lines = static_cast<std::size_t>(std::ranges::count_if(table.preamble, [](const std::string& line) {
        return line.find_first_not_of(" \t,;|-=") != std::string::npos && !line.starts_with('#') &&
               !holds(line, "sep=");
    }));
    if (lines > used) {
        table.notes.push_back(fmt::format("{} lines of text above the table were passed over", lines - used));
    }
}

} // namespace ecgait
