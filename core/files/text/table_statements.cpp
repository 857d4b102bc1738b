// What a table says about its samples, outside its names.
#include "core/files/text/table.h"

namespace ecgait {
namespace {

/// The titles, and as further such lines what the table states in other ways.
std::vector<std::string> statementsOf(Table& table, const Head& head) {
    std::vector<std::string> lines = table.preamble;
    for (std::string& line : lines) {
        line = match<R"(^(?:.*[^\s,;])?)">(replaced(replaced(line, "\",\"", ";"), "\"", ""))[0];
    }
    const auto add = [&lines](std::string_view name, std::string_view value) {
        lines.push_back(fmt::format("{}{}{}", name, namesRate(name) ? " fs=" : ": ", value));
    };
    for (std::size_t i = 1; i < table.preamble.size(); ++i) { // "fs,gain,unit" above "250,1,uV"
        const char separator = holds(table.preamble[i - 1], ";") ? ';' : (holds(lines[i - 1], "\t") ? '\t' : ',');
        const std::vector<std::string> names = textsIn(table.preamble[i - 1], separator);
        const std::vector<std::string> values = textsIn(table.preamble[i], separator);
        const bool fit = names.size() > 1 && names.size() == values.size() && std::ranges::any_of(names, namesRate);
        for (std::size_t k = 0; fit && std::ranges::none_of(lines[i - 1], isDigit) && k < names.size(); ++k) {
            add(names[k], values[k]);
        }
    }
    for (std::size_t i = 0; i < table.channels.size(); ++i) { // a column that repeats the rate or the unit
        const std::string& label = table.channels[i].label;
        const Cell first = head.rows[table.firstRow].at(i);
        const auto differs = [&](const Row& row) { return row.at(i) != first && !isMissingCell(row.at(i)); };
        const bool states = (namesRate(label) && numberInCell(first) >= 20.0) || matches<"^(?:units?|einheit)$">(label);
        if (states && std::ranges::none_of(head.probes, differs)) {
            table.channels[i].isSignal = false;
            add(label, first);
        }
    }
    const std::string all = fmt::format("\n{}", fmt::join(lines, "\n"));
    add("start", fmt::format("{} {}", match<R"(\n[#%/ ]*(?:start.?)?date *[:=,;\t] *(\N*))">(all)[1],
                             match<R"(\n[#%/ ]*(?:start.?)?time *[:=,;\t] *(\N*))">(all)[1]));
    return lines;
}

void readUnit(std::string_view line, Table& table) {
    // It may follow other statements, as in "fs=250, unit=uV".
    const Match later = match<R"([,;{]\s*(units? *[:=][^,;}]*))">(line);
    line = later ? later[1] : line;
    const std::string value(match<R"([,;:=\t]\s*(.*))">(line)[1]);
    // In any language, it is a word and then a voltage. "V" alone may be an initial or a lead.
    const bool isPair = value.size() > 1 && table.columns.size() == 1 && millivoltsPer(value);
    const bool isNamed = matches<"^[# ]*(?:unit|einheit)">(line);
    const bool isPressure = isNamed && lowered(value) == "mmhg";
    const std::string unit = isPair || isPressure ? value : (isNamed ? unitIn(line) : "");
    for (ChannelInfo& channel : table.channels) {
        const bool fits = millivoltsPer(unit) || (isPressure && !namesEcg(channel.label));
        channel.unit = channel.isSignal && channel.unit.empty() && fits ? unit : channel.unit;
    }
}

/// For a lone signal of whole numbers, from "Gain: 200 adu/mV" or "Resolution: 0.5 uV/bit". "10 mm/mV" is of the paper.
bool readGain(std::string_view line, Table& table, bool mayBeBare) {
    const Match found = match<R"(^(?=.{0,99}$).*?(gain|resolution|scale)[\s:=,;]+([\d.,e+-]*\d)\s*)"
                              R"((?:([^\s/]+)(?:\s*/\s*| per )([^\s,;]+))?$)">(line);
    double number = numberInCell(found[2]).value_or(0.0);
    if (number <= 0.0 || table.options.ecgUnit || std::ranges::count_if(table.channels, &ChannelInfo::isSignal) != 1) {
        return false;
    }
    const auto signal = std::ranges::find_if(table.channels, &ChannelInfo::isSignal);
    Column& column = table.columns[static_cast<std::size_t>(signal - table.channels.begin())];
    const bool isPerCount = millivoltsPer(found[3]).has_value();
    const auto [voltage, count] = isPerCount ? std::pair(found[3], found[4]) : std::pair(found[4], found[3]);
    const bool hasUnits = millivoltsPer(voltage) && matches<"bit|count|lsb|ad[uc]|unit|digit">(count);
    const bool countsMany = !isPerCount && millivoltsPer(voltage).value_or(1.0) >= 1.0;
    number *= countsMany && number < 20.0 && matches<R"(^[1-9]\d?\D\d{3}$)">(found[2]) ? 1000.0 : 1.0; // as in "1,000"
    // Whole microvolts are scaled already. A bare gain may be the amplifier's, so it is taken only where the numbers
    // would otherwise be more millivolts than any heart gives.
    const bool isBare = mayBeBare && found[3].empty() && lowered(found[1]) == "gain" && millivoltsPer(signal->unit);
    const bool isNeeded = isBare && std::ranges::any_of(column.head, [](double each) { return std::abs(each) > 50.0; });
    if (!column.holdsWholeNumbers() || millivoltsPer(signal->unit).value_or(1.0) < 1.0 || !(hasUnits || isNeeded)) {
        return false;
    }
    signal->unit = hasUnits ? voltage : signal->unit;
    column.gain = hasUnits ? (isPerCount ? number : 1.0 / number) : std::min(number, 1.0 / number);
    table.note("the ECG is scaled by the line \"{}\"", printable(trimmed(line)));
    return true;
}

/// Such as "Recording on: 2024-03-15 10:15:00.634", or a count since 1970. A date of birth or of an export is none.
std::optional<StartTime> startIn(std::string_view line, DateOrder order) {
    const double count = toNumber(match<R"(^[^:=,;]*start[^:=,;]*.\s*(.*))">(line)[1]).value_or(0.0);
    const auto [words, time] = datedLine(line).value_or(DatedLine());
    ClockReader clock(order);
    const double seconds = clock(time).value_or(Stamp()).value();
    if (clock.knowsDate() && matches<"^(?!.*(?:end|stop)).*(?:start|record|begin|aufzeich|aufnahme)">(words)) {
        return StartTime{seconds + static_cast<double>(clock.correction()), clock.zoneOffset()};
    }
    return tickOfEpoch(count) > 0.0 ? std::optional(StartTime{count * tickOfEpoch(count), 0}) : std::nullopt;
}

} // namespace

std::optional<DatedLine> datedLine(std::string_view line) {
    constexpr std::size_t longest = 100;
    line = line.substr(0, line.find_last_not_of(" \t,;\"=-*") + 1);
    std::string words;
    for (std::size_t i = 0; i < line.size() && line.size() < longest && std::ranges::count(line, ':') > 1; ++i) {
        if (isDigit(line[i]) && (i == 0 || !isDigit(line[i - 1])) && ClockReader()(line.substr(i))) {
            return DatedLine{words, line.substr(i)};
        }
        words += line[i] >= 'A' ? line.substr(i, 1) : "";
    }
    return std::nullopt;
}

void readStatements(Table& table, const Head& head) {
    const std::vector<std::string> lines = statementsOf(table, head);
    readRate(table, lines);
    // PhysioNet's tables count their rows, and give the interval as that column's unit.
    if (const auto rate = table.clock ? rateOfInterval(table.channels[*table.clock].unit) : std::nullopt) {
        table.secondsPerTick = rate->period().count();
    }
    table.isStartFromTitle = !table.start;
    for (const std::string& line : lines) {
        readUnit(line, table);
        table.start = table.start ? table.start : startIn(line, table.options.dateOrder);
    }
    const auto scales = [&](bool mayBeBare, const std::string& line) { return readGain(line, table, mayBeBare); };
    if (std::ranges::none_of(lines, std::bind_front(scales, false))) {
        static_cast<void>(std::any_of(lines.rbegin(), lines.rend(), std::bind_front(scales, true)));
    }
    for (std::size_t i = 0; i < table.columns.size(); ++i) { // a phone's clock beside the sensor's
        const std::vector<double>& times = table.columns[i].head;
        const double tick =
            table.columns[i].kind == Column::Kind::Number && times.size() > 1 ? tickOfEpoch(times[0]) : NAN;
        const double step = tick > 0.0 ? tick * (times.back() - times[0]) / static_cast<double>(times.size() - 1) : NAN;
        const bool tells = !table.start && i != table.clock && saysTime(table.channels[i].label);
        table.start = tells && step > 9e-5 && step < 0.06 ? StartTime{times[0] * tick, 0} : table.start;
    }
    table.isStartFromTitle = table.isStartFromTitle && table.start;
}

} // namespace ecgait
