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

struct StatedGain {
    double perCount;
    std::string unit; ///< empty if the line names none
    std::string line;
};

std::optional<StatedGain> gainIn(const std::string& line) {
    static const std::regex form(
        R"((gain|resolution|scale)[\s:=,;]+([\d.,e+-]*\d)\s*(?:([^\s/]+)(?:\s*/\s*| per )([^\s,;]+))?[\s,;]*$)",
        std::regex::icase);
    std::smatch match;
    const double number =
        line.size() < 100 && std::regex_search(line, match, form) ? numberInCell(match.str(2)).value_or(0.0) : 0.0;
    const auto isCount = [&match](std::size_t part) { // "10 mm/mV" is of the paper
        return holdsAny(lowered(match.str(part)), {"bit", "count", "lsb", "adu", "adc", "unit", "digit"});
    };
    if (number > 0.0 && !match[3].matched && lowered(match.str(1)) == "gain") {
        return StatedGain{std::min(number, 1.0 / number), "", line};
    }
    for (const auto& [voltage, count] : {std::pair(3U, 4U), std::pair(4U, 3U)}) {
        if (number > 0.0 && millivoltsPer(match.str(voltage)) && isCount(count)) {
            return StatedGain{voltage < count ? number : 1.0 / number, match.str(voltage), line};
        }
    }
    return std::nullopt;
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

/// From a count since 1970, in any unit. A column's step from row to row must fit that unit too.
void takeEpochAsStart(double count, std::optional<double> step, Table& table) {
    for (const double tick : {1.0, 1e-3, 1e-6, 1e-9}) {
        if (isEpochTime(count * tick) && (!step || (*step * tick > 9e-5 && *step * tick < 0.06)) && !table.start) {
            table.start = StartTime{count * tick, 0};
            table.isStartFromTitle = true;
        }
    }
}

/// Such as "Recording on: 2024-03-15 10:15:00.634". A date of birth or of an export is none.
void readStart(const std::string& line, Table& table) {
    if (std::string_view value = line; holds(lowered(cutAt(value, ":=,;")), "start")) {
        takeEpochAsStart(toNumber(trimmed(value)).value_or(0.0), std::nullopt, table);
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
        values.try_emplace(key, trimmed(value.substr(0, value.find_last_not_of(",;\t") + 1)));
    }
    readStart(fmt::format("start: {} {}", values[{"date"}], values[{"time"}]), table);
    for (std::size_t i = 0; i < table.columns.size(); ++i) { // a phone's clock beside the sensor's
        const std::vector<double>& times = table.columns[i].head;
        if (i != table.clock && saysTime(table.channels[i].label) && table.columns[i].kind == Column::Kind::Number &&
            times.size() > 1) {
            takeEpochAsStart(times[0], (times.back() - times[0]) / static_cast<double>(times.size() - 1), table);
        }
    }
    readUnitColumn(table, head.probes);
    for (const auto& [name, value] : valuesBelowNames(table)) {
        if (name.starts_with("unit")) {
            readUnit("unit: " + value, table);
        }
    }
}

void readGain(Table& table) {
    std::optional<StatedGain> gain;
    for (const std::string& line : table.preamble) {
        const std::optional<StatedGain> own = gainIn(line);
        gain = own && (!gain || gain->unit.empty()) ? own : gain;
    }
    if (!gain || std::ranges::count_if(table.channels, &ChannelInfo::isSignal) != 1) {
        return;
    }
    const auto signal = std::ranges::find_if(table.channels, &ChannelInfo::isSignal);
    Column& column = table.columns[static_cast<std::size_t>(signal - table.channels.begin())];
    // Whole microvolts are scaled already. A bare gain may be the amplifier's, so it is taken only where the numbers
    // would otherwise be more millivolts than any heart gives.
    const bool isTooLarge = millivoltsPer(signal->unit) >= 1.0 &&
                            std::ranges::any_of(column.head, [](double value) { return std::abs(value) > 50.0; });
    if (column.holdsWholeNumbers() &&
        (gain->unit.empty() ? isTooLarge : millivoltsPer(signal->unit).value_or(1.0) >= 1.0)) {
        signal->unit = gain->unit.empty() ? signal->unit : gain->unit;
        column.gain = gain->perCount;
        table.notes.push_back(fmt::format("the ECG is scaled by the line \"{}\"", printable(trimmed(gain->line))));
    }
}

} // namespace ecgait
