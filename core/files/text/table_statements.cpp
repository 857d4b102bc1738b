#include "core/files/text/stamp.h"
#include "core/files/text/table.h"

#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <regex>

namespace ecgait {
namespace {

/// Titles may have separators where the one column below them has none.
std::vector<std::string> piecesOf(std::string_view line) {
    Cells cells;
    CellSplitter split(holds(line, ";") ? ';' : (holds(line, "\t") ? '\t' : ','));
    split(line, cells);
    return {cells.begin(), cells.end()};
}

void readUnit(const std::string& line, Table& table) {
    const std::size_t key = line.find_first_not_of("#\" ");
    const std::string_view text = trimmed(std::string_view(line).substr(0, line.find_last_not_of(",;\"\t ") + 1));
    // In any language, it is a word and then a voltage. "V" alone may be an initial or a lead.
    const std::size_t mark = text.find_first_of(",;:=\t");
    std::string_view value = mark == std::string_view::npos ? "" : text.substr(mark + 1);
    value.remove_prefix(std::min(value.find_first_not_of("\" \t"), value.size()));
    const bool isNamed = key != std::string::npos && (lowered(line).substr(key).starts_with("unit") ||
                                                      lowered(line).substr(key).starts_with("einheit"));
    const bool isPair = value.size() > 1 && table.columns.size() == 1 && millivoltsPer(value);
    if (!isNamed && !isPair) {
        return;
    }
    const std::string unit = isPair || lowered(value) == "mmhg" ? std::string(value) : unitIn(text);
    for (ChannelInfo& channel : table.channels) {
        const bool fits = millivoltsPer(unit) || (lowered(unit) == "mmhg" && !namesEcg(channel.label));
        channel.unit = channel.isSignal && channel.unit.empty() && fits ? unit : channel.unit;
    }
}

/// Such as "Gain: 200 adu/mV" and "Resolution: 0.5 uV/bit", for a lone signal of whole numbers. A bare "gain: 200" is
/// taken only where those would be more millivolts than any heart gives.
void readGain(const std::string& line, Table& table) {
    static const std::regex form(
        R"((?:gain|resolution|scale)[\s:=,;]+([\d.,e-]*\d)\s*(?:([^\s/]+)(?:\s*/\s*| per )([^\s,;]+))?[\s,;]*$)",
        std::regex::icase);
    const auto signal = std::ranges::find_if(table.channels, &ChannelInfo::isSignal);
    std::smatch match;
    if (line.size() > 100 || std::ranges::count_if(table.channels, &ChannelInfo::isSignal) != 1 ||
        !std::regex_search(line, match, form)) {
        return;
    }
    Column& column = table.columns[static_cast<std::size_t>(signal - table.channels.begin())];
    const double number = numberInCell(match.str(1)).value_or(0.0);
    const bool isPerCount =
        millivoltsPer(match.str(2)) && holdsAny(lowered(match.str(3)), {"bit", "count", "lsb", "adu"});
    const bool isPerVolt = millivoltsPer(match.str(3)) && !millivoltsPer(match.str(2));
    const bool isBare = !match[2].matched && millivoltsPer(signal->unit) >= 1.0 && holds(lowered(line), "gain") &&
                        std::ranges::any_of(column.head, [](double value) { return std::abs(value) > 50.0; });
    if (number > 0.0 && column.holdsWholeNumbers() &&
        (isBare || ((isPerCount || isPerVolt) && millivoltsPer(signal->unit).value_or(1.0) >= 1.0))) {
        signal->unit = isBare ? signal->unit : match.str(isPerCount ? 2 : 3);
        column.gain = isPerCount || (isBare && number < 1.0) ? number : 1.0 / number;
        table.notes.push_back(fmt::format("the ECG is scaled by the line \"{}\"", printable(trimmed(line))));
    }
}

/// From a column such as "unit" that has the same voltage in each row.
void readUnitColumn(Table& table, std::span<const Row> rows) {
    for (std::size_t i = 0; i < table.channels.size(); ++i) {
        const std::string name = lowered(table.channels[i].label);
        if ((name == "unit" || name == "units" || name == "einheit") &&
            std::ranges::all_of(rows, [&](const Row& row) { return row.at(i) == rows[0].at(i); })) {
            readUnit("unit: " + std::string(rows[0].at(i)), table);
        }
    }
}

/// From a count since 1970, in any unit.
void takeEpochAsStart(double count, Table& table) {
    for (const double tick : {1.0, 1e-3, 1e-6, 1e-9}) {
        if (isEpochTime(count * tick) && !table.start) {
            table.start = StartTime{count * tick, 0};
            table.isStartFromTitle = true;
        }
    }
}

/// Such as "Recording on: 2024-03-15 10:15:00.634". A date of birth or of an export is none.
void readStart(const std::string& line, Table& table) {
    if (std::string_view value = line; holds(lowered(cutAt(value, ":=,;")), "start")) {
        takeEpochAsStart(toNumber(trimmed(value)).value_or(0.0), table);
    }
    const std::optional<DatedLine> dated = datedLine(line);
    ClockReader clock(table.dateOrder);
    const std::optional<Stamp> stamp =
        dated && holdsAny(lowered(dated->words), {"start", "record", "begin", "aufzeich", "aufnahme"}) &&
                !holdsAny(lowered(dated->words), {"end", "stop"})
            ? clock(dated->time)
            : std::nullopt;
    if (stamp && clock.knowsDate() && !table.start) {
        table.start = StartTime{stamp->value() + static_cast<double>(clock.correction()), clock.zoneOffset()};
        table.isStartFromTitle = true;
    }
}

} // namespace

std::optional<DatedLine> datedLine(std::string_view line) {
    constexpr std::size_t longest = 100;
    line = line.substr(0, line.find_last_not_of(" \t,;\"=-*") + 1);
    DatedLine dated;
    for (std::size_t i = 0; i < line.size() && line.size() < longest && std::ranges::count(line, ':') > 1; ++i) {
        if (isDigit(line[i]) && (i == 0 || !isDigit(line[i - 1])) && ClockReader()(line.substr(i))) {
            dated.time = line.substr(i);
            return dated;
        }
        dated.words += line[i] >= 'A' ? line.substr(i, 1) : "";
    }
    return std::nullopt;
}

std::vector<std::pair<std::string, std::string>> valuesBelowNames(const Table& table) {
    std::vector<std::pair<std::string, std::string>> pairs;
    for (std::size_t line = 1; line < table.preamble.size(); ++line) {
        const std::vector<std::string> names = piecesOf(table.preamble[line - 1]);
        const std::vector<std::string> values = piecesOf(table.preamble[line]);
        const bool fit = names.size() > 1 && names.size() == values.size() && std::ranges::any_of(names, namesRate) &&
                         std::ranges::none_of(table.preamble[line - 1], isDigit);
        for (std::size_t i = 0; fit && i < names.size(); ++i) {
            pairs.emplace_back(lowered(names[i]), values[i]);
        }
    }
    return pairs;
}

void readStatements(Table& table, const Head& head) {
    readRate(table);
    // PhysioNet's tables count their rows, and give the interval as that column's unit.
    if (const auto interval = table.clock ? intervalIn(table.channels[*table.clock].unit) : std::nullopt) {
        table.secondsPerTick = rateOfInterval(*interval).period().count();
    }
    std::map<std::vector<std::string>, std::string_view> values;
    for (const std::string& line : table.preamble) {
        readUnit(line, table);
        readStart(line, table);
        std::string_view value = line;
        const std::vector<std::string> key = wordsOf(cutAt(value, ":=,;\t"));
        values[key] = trimmed(value.substr(0, value.find_last_not_of(",;\t") + 1));
    }
    readStart(fmt::format("start: {} {}", values[{"date"}], values[{"time"}]), table);
    for (std::size_t i = 0; i < table.columns.size(); ++i) { // a phone's clock beside the sensor's
        if (i != table.clock && saysTime(table.channels[i].label) && table.columns[i].kind == Column::Kind::Number &&
            !table.columns[i].head.empty()) {
            takeEpochAsStart(table.columns[i].head[0], table);
        }
    }
    readUnitColumn(table, head.probes);
    for (const auto& [name, value] : valuesBelowNames(table)) {
        if (name.starts_with("unit")) {
            readUnit("unit: " + value, table);
        }
    }
    std::ranges::for_each(table.preamble, [&table](const std::string& line) { readGain(line, table); });
}

} // namespace ecgait
