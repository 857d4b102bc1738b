// What a board printed: "ECG:526,BPM:70" for a plotter, one JSON object a line, and a monitor's "10:15:00.033 -> 526".
#include "core/files/layouts/layouts.h"

namespace ecgait {
namespace {

constexpr std::string_view firstValue = "first value";

struct LabelledValue {
    std::string_view label;
    std::string_view value;
    std::string_view unit;
};

using LabelledValues = std::vector<LabelledValue>;

/// Teleplot's ">ecg:1200:526;1204:530§mV|g". Without a time and a unit, it is a labelled value like any other.
LabelledValues teleplotPointsIn(std::string_view line) {
    const Match parts =
        match<R"(^>([^:]+):((?:[\d.]+:[^;§|]++;?)++|[^:;§|]++(?=§))(?:§([^|]*+))?(?!\|xy$)(?:\||$))">(line);
    LabelledValues values;
    for (std::string_view points = parts[2]; !points.empty();) {
        std::string_view point = cutAt(points, ";");
        if (holds(point, ":")) {
            values.push_back({"time_ms", cutAt(point, ":"), {}});
        }
        values.push_back({parts[1], point, isUnit(parts[3]) ? parts[3] : ""});
    }
    return values;
}

/// Nothing unless the whole line is labels with values.
LabelledValues labelledValuesIn(std::string_view line) {
    line = trimmed(line);
    LabelledValues values = line.starts_with('>') ? teleplotPointsIn(line) : LabelledValues();
    if (!values.empty() || line.empty() || (line[0] == '{' && !holds(line, "}"))) { // the last is cut off
        return values;
    }
    values.reserve(8);
    // A time often comes first, without a label.
    if (const std::string_view time = line[0] <= '9' ? match<R"(^[-\d.]++[\s,;]++)">(line)[0] : ""; !time.empty()) {
        values.push_back({firstValue, takeUpTo(line, time.size()).substr(0, time.find_first_of(" \t,;")), {}});
    }
    while (!line.empty()) {
        const Match pair = match<R"(^(?|(marker)\s*[:=]\s*([a-z][^,;|}:="\t]*?) *+(?![^,;|}])|)" // a marker's words, or
                                 R"([\s>{"]*+([^\d#:=",;\t][^:=",;\t]{0,39}+)["\s]*+[:=]\s*+)"   // a label, and then
                                 R"((?|"([^"]*)["]|(\[[^\]]*\]))"                                // text or a list,
                                 R"(|([-+\d.,]*\d)(?=(?:[mu]|µ|μ)?V\b))"                         // or such as 526mV,
                                 R"(|([^\s,;|}]*+(?:,\d[^\s,;|}]*+)?)))"                    // or all up to a separator,
                                 R"((?: *+([^\s,;|}:="]++)(?! *[:=]))?)[\s,;|}]*+)">(line); // and perhaps a word
        if (!pair) {
            return {};
        }
        // That word is the unit, or starts the next label.
        const bool hasUnit = !pair[3].empty() && (isUnit(pair[3]) || lowered(pair[3]) == "bpm");
        values.push_back({trimmed(pair[1]), pair[2], hasUnit ? pair[3] : ""});
        line = hasUnit || pair[3].empty() ? pair.rest : std::string_view(pair[3].begin(), line.end());
    }
    return values;
}

bool holdsLabelledNumber(const Row& row) {
    return std::ranges::any_of(labelledValuesIn(row.line), [](const LabelledValue& each) {
        return each.label != firstValue && (isNumberCell(each.value) || each.value.starts_with('['));
    });
}

/// Gives each label a column. A row ends when a label comes again, so the labels may share a line or have one each.
/// An empty label stands for the stamps.
void giveLabelledRows(const RowSource& rows, const std::vector<std::string>& labels,
                      const std::vector<std::string>& names, Table& table, const RowSink& sink) {
    std::vector<std::string> values(labels.size());
    Row made{Cells(labels.size())};
    std::size_t passedOver = 0;
    const auto endRow = [&] {
        std::ranges::transform(values, made.cells.begin(), [](const std::string& value) { return Cell(value); });
        sink(made);
        std::ranges::for_each(values, &std::string::clear);
    };
    rows([&, before = std::string(), repeats = 0](const Row& row) mutable {
        LabelledValues found = labelledValuesIn(row.line);
        std::erase_if(found, [&](const LabelledValue& each) { return std::ranges::count(labels, each.label) == 0; });
        // A line that repeats holds a sample's place, as a mark of a loose electrode does.
        repeats = found.empty() && !before.empty() && row.line == before ? repeats + 1 : 0;
        before = found.empty() ? row.line : "";
        const std::size_t places =
            found.empty() && isLeadOffMark(trimmed(row.line)) ? 1 : (repeats == 1 ? 2 : (repeats > 0 ? 1 : 0));
        for (std::size_t i = 0; made.number > 0 && i < places * labels.size(); ++i) {
            pushIf(found, !labels[i % labels.size()].empty(), {labels[i % labels.size()], "!", {}});
        }
        passedOver -= places == 2 && passedOver > 0 ? 1 : 0;
        if (made.number == 0) {
            sink(found.empty() ? row : Row::heading(names));
        } else if (found.empty() && !trimmed(row.line).empty()) {
            ++passedOver;
        }
        for (const LabelledValue& each : found) {
            std::string& value = values[indexWhere(labels, [&](const auto& label) { return label == each.label; })];
            if (!value.empty()) {
                endRow();
            }
            value = each.value.empty() ? "-" : each.value;
            values[0] = labels[0].empty() && values[0].empty() ? row.stamp : values[0];
            made.number = row.number;
            made.isUnfinished = row.isUnfinished;
        }
    });
    endRow();
    table.countedNotes["{} lines without the usual labels were passed over"] = passedOver;
}

void giveStampedRows(const RowSource& rows, const RowSink& sink) {
    rows([&, hasRows = false](const Row& row) mutable {
        const bool isRow = !row.stamp.empty() && (isNumberCell(row.at(0)) || isLeadOffMark(row.line));
        hasRows = hasRows || isRow;
        Row stamped = row;
        if (isRow || (!hasRows && matches<"^[^:=]+$">(row.line))) {
            stamped = {isLeadOffMark(row.line) ? Cells{Cell("!")} : row.cells, {}, row.number, row.isUnfinished};
            stamped.cells.emplace(stamped.cells.begin(), isRow ? row.stamp : "time");
        }
        sink(stamped);
    });
}

} // namespace

RowSource fromSerialLog(const Head& head, Table& table) {
    constexpr std::size_t mostLabels = 64;
    const bool hasStamps = std::ranges::any_of(head.rows, [](const Row& row) { return !row.stamp.empty(); });
    const RowSource rows = table.rows;
    if (head.shareOfProbes(holdsLabelledNumber) <= (table.isAsked ? 0.0 : 0.5) || head.probes.size() < 3) {
        return hasStamps ? [rows](const RowSink& sink) { giveStampedRows(rows, sink); } : RowSource();
    }
    std::vector<std::string> labels(hasStamps ? 1 : 0);
    std::vector<std::string> names(labels.size(), "time");
    std::size_t firstLine = SIZE_MAX;
    for (std::map<std::string_view, std::vector<std::size_t>> lines; const Row& row : head.rows) {
        for (const auto& [label, value, unit] : labelledValuesIn(row.line)) {
            lines[label].push_back(row.number);
            if (lines[label].size() == 3 && labels.size() < mostLabels) { // a title comes once
                firstLine = std::min(firstLine, lines[label][0]);
                labels.emplace_back(label);
                names.push_back(unit.empty() ? std::string(label) : fmt::format("{} [{}]", label, unit));
            }
        }
    }
    rows([&](const Row& row) { // the first marker may come late
        const bool mayHoldOne = row.number >= firstLine && matches<"marker|trigger">(row.line);
        for (const LabelledValue& each : labelledValuesIn(mayHoldOne ? row.line : "")) {
            if (namesMarkerColumn(each.label) && std::ranges::count(labels, each.label) == 0) {
                names.push_back(labels.emplace_back(each.label));
            }
        }
    });
    table.format = "serial-log";
    table.separator = ';';
    return [=, &table](const RowSink& sink) { giveLabelledRows(rows, labels, names, table, sink); };
}

} // namespace ecgait
