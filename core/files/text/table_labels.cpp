#include "core/files/text/table_labels.h"

#include "core/files/text/table_statements.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

bool isUnit(std::string_view text) { return millivoltsPer(text) || gPer(text) || secondsPer(text); }

std::vector<std::string> namesIn(std::string_view line, char separator) {
    line.remove_prefix(std::min(line.find_first_not_of("#% "), line.size()));
    std::vector<std::string_view> cells;
    splitCells(line, separator, cells);
    std::vector<std::string> names;
    for (const std::string_view cell : cells) {
        if (separator == ' ' && !names.empty() && (cell.starts_with('(') || cell.starts_with('['))) {
            names.back() += ' ' + textOfCell(cell);
        } else {
            names.push_back(textOfCell(cell));
        }
    }
    while (!names.empty() && names.back().empty()) {
        names.pop_back();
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

bool rises(const Column& column) {
    std::size_t up = 0;
    std::size_t down = 0;
    std::optional<double> last;
    for (const double value : column.head) {
        if (!std::isnan(value)) {
            up += value > last.value_or(value) ? 1 : 0;
            down += value < last.value_or(value) ? 1 : 0;
            last = value;
        }
    }
    return up > 0 && 20 * down <= up && (up > 5 || 2 * up >= column.head.size());
}

/// Returns how many lines of the preamble are not titles.
std::size_t readNames(Table& table) {
    std::vector<std::vector<std::string>> rows; // from the nearest upwards
    for (auto line = table.preamble.rbegin(); line != table.preamble.rend() && rows.size() < 2; ++line) {
        if (line->find_first_not_of(" \t,;|-=#\"") != std::string::npos) {
            rows.push_back(namesIn(*line, table.separator));
        }
    }
    std::vector<std::string> units;
    const auto isUnitCell = [](const std::string& cell) {
        return isUnit(cell) || cell == "no_units" || cell == "counts";
    };
    if (rows.size() == 2 && std::ranges::any_of(rows[0], isUnitCell) &&
        rows[1].size() >= std::max(rows[0].size(), table.columns.size())) {
        units = std::move(rows[0]);
        rows.erase(rows.begin());
    }
    std::vector<std::string> names = rows.empty() ? std::vector<std::string>() : rows[0];
    if (names.size() + 1 == table.columns.size() && countsRows(table.columns[0]) && table.separator != ',') {
        names.insert(names.begin(), ""); // R gives its row names none
    }
    const auto isValue = [](const std::string& name) {
        return name.size() > 1 && isDigit(name[0]) && numberInCell(name.substr(0, name.find(' ')), DecimalMark::Either);
    };
    const bool isTitle =
        std::ranges::any_of(names, isValue) || (table.separator == ' ' && names.size() != table.columns.size()) ||
        (names.size() == 1 && table.columns.size() > 1 && (rises(table.columns[0]) || table.columns.size() > 2)) ||
        (names.size() == 1 && table.columns.size() == 1 && names[0].find_first_of(":=") != std::string::npos);
    table.hasNames = !names.empty() && !isTitle && names.size() <= limits::mostChannels;
    names.resize(table.hasNames ? names.size() : 0);
    table.mostCells = table.hasNames ? names.size() : table.columns.size();
    table.columns.resize(std::max(table.columns.size(), names.size()));
    names.resize(table.columns.size());
    const std::size_t used = table.hasNames ? (units.empty() ? 1 : 2) : 0;
    units.resize(names.size());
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

/// 0 for no clock. Row numbers are the last resort.
int clockRank(const Table& table, std::size_t index) {
    const Column& column = table.columns[index];
    const std::string label = lowered(table.channels[index].label);
    const bool hasUnit = secondsPer(table.channels[index].unit).has_value();
    const bool saysTime =
        label == "t" || holdsAny(label, {"time", "zeit", "temps", "tiempo", "stamp", "elapsed", "clock"});
    if (column.kind == Column::Kind::Clock) {
        return rises(column) ? 4 : 2;
    }
    if (column.kind == Column::Kind::Text || millivoltsPer(table.channels[index].unit) ||
        holdsAny(label, {"ecg", "ekg"}) ||
        std::ranges::any_of(wordsOf(label), [](const std::string& word) { return word.starts_with("rr"); })) {
        return 0;
    }
    if (saysTime || (hasUnit && rises(column))) {
        return rises(column) ? (hasUnit ? 6 : 5) : 2;
    }
    if (table.columns.size() == 1 || !rises(column)) {
        return 0;
    }
    return countsRows(column) ? 1 : (index < 2 ? 3 : 0);
}

void findClock(Table& table) {
    int best = 0;
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        const int rank = clockRank(table, i);
        table.channels[i].isSignal = table.channels[i].isSignal && rank == 0;
        if (rank > best) {
            best = rank;
            table.clock = i;
        }
    }
}

} // namespace

std::string unitIn(std::string_view label) {
    if (const std::size_t wide = label.rfind("（"); wide != std::string_view::npos && label.ends_with("）")) {
        return unitIn(label.substr(wide + 3, label.size() - wide - 6));
    }
    if (const std::size_t open = label.find_first_of("[(<{");
        open != std::string_view::npos && label.find_last_of("])>}") == label.size() - 1) {
        for (const std::size_t start : {open, label.find_last_of("[(<{")}) {
            if (const std::string_view inner = label.substr(start + 1, label.size() - start - 2); isUnit(inner)) {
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

std::optional<double> secondsPer(std::string_view unit) {
    return factorOf(
        unit, {{"s", 1.0},   {"sec", 1.0},    {"secs", 1.0},         {"second", 1.0},        {"seconds", 1.0},
               {"ms", 1e-3}, {"msec", 1e-3},  {"millis", 1e-3},      {"milliseconds", 1e-3}, {"us", 1e-6},
               {"µs", 1e-6}, {"μs", 1e-6},    {"usec", 1e-6},        {"micros", 1e-6},       {"microseconds", 1e-6},
               {"ns", 1e-9}, {"nanos", 1e-9}, {"nanoseconds", 1e-9}, {"min", 60.0},          {"minutes", 60.0}});
}

void labelColumns(Table& table) {
    const std::size_t used = readNames(table);
    findClock(table);
    table.notes.clear();
    readStatements(table);
    const auto titles = static_cast<std::size_t>(std::ranges::count_if(table.preamble, [](const std::string& line) {
        return line.find_first_not_of(" \t,;|-=") != std::string::npos && !line.starts_with('#') &&
               !holds(line, "sep=");
    }));
    if (titles > used) {
        table.notes.push_back(fmt::format("{} lines of text above the table were passed over", titles - used));
    }
}

} // namespace ecgait
