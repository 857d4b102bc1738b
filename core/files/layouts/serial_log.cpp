// What a board printed: "ECG:526,BPM:70" for a plotter, one JSON object a line, and a monitor's "10:15:00.033 -> 526".
#include "core/files/layouts/layouts.h"
#include "core/files/text/stamp.h"
#include "core/signal/text.h"

#include <fmt/core.h>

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
    std::string_view points = line.substr(0, line.find('|'));
    const std::string_view label = cutAt(points, ":");
    const std::size_t mark = std::min(points.find("§"), points.size());
    const std::string_view unit = points.substr(std::min(mark + std::string_view("§").size(), points.size()));
    LabelledValues values;
    for (points = points.substr(0, mark); label.starts_with('>') && !line.ends_with("|xy") && !points.empty();) {
        std::string_view point = cutAt(points, ";");
        const std::string_view stamp = holds(point, ":") ? cutAt(point, ":") : "";
        if (stamp.empty() ? unit.empty() : !toNumber(stamp)) {
            return {};
        }
        values.insert(values.end(), stamp.empty() ? 0 : 1, {"time_ms", stamp, {}});
        values.push_back({label.substr(1), point, millivoltsPer(unit) || gPer(unit) ? unit : ""});
    }
    return values;
}

std::string_view takeValue(std::string_view& line) {
    if (line.starts_with('"') || line.starts_with('[')) {
        return line[0] == '"' ? takeUpTo(line, line.find('"', 1)).substr(1) : takeUpTo(line, line.find(']') + 1);
    }
    std::size_t end = line.find_first_of(" \t,;|}");
    if (end < line.size() - 1 && line[end] == ',' && isDigit(line[end + 1])) {
        end = line.find_first_of(" \t,;|}", end + 1); // no label starts with a digit, so it is a decimal comma
    }
    const std::size_t letter = line.find_first_not_of("+-0123456789.,");
    const bool hasUnit =
        letter > 0 && letter < std::min(end, line.size()) && millivoltsPer(line.substr(letter, end - letter));
    return takeUpTo(line, hasUnit ? letter : end);
}

/// Nothing unless the whole line is labels with values.
LabelledValues labelledValuesIn(std::string_view line) {
    constexpr std::size_t longestLabel = 40;
    line = trimmed(line);
    LabelledValues values = teleplotPointsIn(line);
    if (!values.empty()) {
        return values;
    }
    const auto skip = [&line](std::string_view marks) { takeUpTo(line, line.find_first_not_of(marks)); };
    // A time often comes first, without a label.
    if (const std::size_t end = line.find_first_of(" \t,;");
        end != std::string_view::npos && toNumber(line.substr(0, end))) {
        values.push_back({firstValue, takeUpTo(line, end), {}});
        skip(" \t,;");
    }
    for (skip(" \t>{\""); !line.empty(); skip(" \t,;|}\"")) {
        const std::string_view label = trimmed(takeUpTo(line, line.find_first_of(":=\",;\t")));
        skip("\" ");
        if (label.empty() || label.size() > longestLabel || isDigit(label[0]) || label[0] == '#' ||
            line.find_first_of(":=") != 0) {
            return {};
        }
        line.remove_prefix(1);
        skip(" \t");
        const std::string_view value = takeValue(line);
        skip(" ");
        const std::string_view word = line.substr(0, line.find_first_of(" \t,;|"));
        const bool hasUnit =
            !word.empty() && (millivoltsPer(word) || gPer(word) || word == "ms" || lowered(word) == "bpm");
        values.push_back({label, value, hasUnit ? takeUpTo(line, word.size()) : ""});
    }
    return values;
}

bool holdsLabelledNumber(std::string_view line) {
    return std::ranges::any_of(labelledValuesIn(line), [](const LabelledValue& each) {
        return each.label != firstValue && (isNumberCell(each.value) || each.value.starts_with('['));
    });
}

/// Gives each label a column. A row ends when a label comes again, so the labels may share a line or have one each.
class LabelledRows {
public:
    LabelledRows(const Head& head, bool hasStamps) : m_labels(hasStamps ? 1 : 0), m_names(m_labels.size(), "time") {
        constexpr std::size_t mostLabels = 64;
        std::map<std::string_view, int> counts;
        for (const Row& row : head.rows) {
            for (const auto& [label, value, unit] : labelledValuesIn(row.line)) {
                if (++counts[label] == 3 && m_labels.size() < mostLabels) { // a title comes only once
                    m_labels.emplace_back(label);
                    m_names.push_back(fmt::format(fmt::runtime(unit.empty() ? "{}" : "{} [{}]"), label, unit));
                }
            }
        }
        m_values.resize(m_labels.size());
    }

    void read(const Row& row, const RowSink& sink) {
        bool isUsed = false;
        for (const LabelledValue& each : labelledValuesIn(row.line)) {
            if (const auto label = std::ranges::find(m_labels, each.label); label != m_labels.end()) {
                std::string& value = m_values[static_cast<std::size_t>(label - m_labels.begin())];
                endRow(sink, !value.empty());
                value = each.value.empty() ? "-" : each.value;
                begin(row);
                isUsed = true;
            }
        }
        // A line that repeats holds a sample's place, as a mark of a loose electrode does.
        m_repeats = !isUsed && !row.line.empty() && row.line == m_before ? m_repeats + 1 : 0;
        m_before = isUsed ? "" : row.line;
        const bool isMark = !isUsed && isLeadOffMark(trimmed(row.line));
        if (m_row.number == 0) {
            sink(row);
        } else if (isMark || m_repeats > 0) {
            for (int marks = !isMark && m_repeats == 1 ? 2 : 1; marks > 0; --marks) {
                endRow(sink, true);
                std::fill(m_values.begin() + (m_labels[0].empty() ? 1 : 0), m_values.end(), "!");
                begin(row);
            }
            passedOver -= !isMark && m_repeats == 1 && passedOver > 0 ? 1 : 0;
        } else {
            passedOver += isUsed || trimmed(row.line).empty() ? 0 : 1;
        }
    }

    void endRow(const RowSink& sink, bool isDue) {
        for (const std::vector<std::string>* texts : {&m_names, &m_values}) {
            if (isDue && m_row.number > 0 && !texts->empty()) {
                m_row.cells.clear();
                std::ranges::transform(*texts, std::back_inserter(m_row.cells),
                                       [](const std::string& text) { return Cell(text); });
                sink(texts == &m_names ? Row{m_row.cells} : m_row);
            }
        }
        if (isDue) {
            m_names.clear();
            std::ranges::fill(m_values, "");
        }
    }

    std::size_t passedOver = 0;

private:
    void begin(const Row& row) {
        m_row.number = row.number;
        m_row.isUnfinished = row.isUnfinished;
        m_values[0] = m_labels[0].empty() && m_values[0].empty() ? row.stamp : m_values[0];
    }

    std::vector<std::string> m_labels; // the stamps' is empty
    std::vector<std::string> m_names;  // until they have been given
    std::vector<std::string> m_values;
    Row m_row;
    std::string m_before;
    std::size_t m_repeats = 0;
};

void giveStampedRows(const RowSource& rows, const RowSink& sink) {
    bool hasRows = false;
    rows([&](const Row& row) {
        const bool isRow = !row.stamp.empty() && (isNumberCell(row.at(0)) || isLeadOffMark(row.line));
        hasRows = hasRows || isRow;
        Row stamped = row;
        if (isRow || (!hasRows && !row.line.empty() && !holdsAny(row.line, {":", "="}))) {
            stamped = {isLeadOffMark(row.line) ? Cells{Cell("!")} : row.cells, {}, row.number, row.isUnfinished};
            stamped.cells.emplace(stamped.cells.begin(), isRow ? row.stamp : "time");
        }
        sink(stamped);
    });
}

} // namespace

bool takeStamp(Row& row) {
    const std::string_view line = trimmed(row.line);
    const auto isTaken = [&row](std::string_view stamp, std::string_view rest) {
        row.stamp = stamp;
        row.line = trimmed(rest);
        return true;
    };
    // The first row tells a time from anything else at length; the others need only look like one.
    const auto isTime = [](std::string_view text) {
        return text.size() >= 5 && holds(text, ":") &&
               (isDigit(text.back()) || text.ends_with(']') || text.ends_with('M'));
    };
    if (const std::size_t end = line.starts_with('[') ? line.find("] ") + 1 : line.find(" ->");
        end != std::string_view::npos && isTime(line.substr(0, end))) {
        return isTaken(line.substr(0, end), line.substr(end + (line.starts_with('[') ? 1 : 3)));
    }
    // "I (1234) ecg: 526" from an ESP32, in milliseconds, and "2024-03-15 10:15:00,004 INFO ecg=526" from a logger.
    if (const std::size_t close = line.find(") "); line.find(" (") == 1 && close != std::string_view::npos &&
                                                   toNumber(line.substr(3, close - 3)) && holds(line, ": ")) {
        const std::string_view message = line.substr(line.find(": ") + 1);
        return isTaken(line.substr(3, close - 3), holdsLabelledNumber(message) ? message : line.substr(close + 2));
    }
    const std::size_t end = std::min(line.find_first_of(" \t", line.find(':')), line.size());
    const std::string_view rest = line.substr(std::min(line.find_first_not_of(" \t-|>:", end), line.size()));
    return !rest.empty() && isDigit(line[0]) && !isDigit(rest[0]) && holdsLabelledNumber(rest) && line.find(':') > 0 &&
           isDigit(line[line.find(':') - 1]) && isTime(line.substr(0, end)) && isTaken(line.substr(0, end), rest);
}

RowSource fromSerialLog(const Head& head, Reshaping& reshaping) {
    const bool hasStamps = std::ranges::any_of(head.rows, [](const Row& row) { return !row.stamp.empty(); });
    const double labelled = shareOf(head.probes, [](const Row& row) { return holdsLabelledNumber(row.line); });
    const RowSource rows = reshaping.input.rows;
    if (labelled <= (reshaping.isAsked ? 0.0 : 0.5) || head.probes.size() < 3) {
        return hasStamps ? RowSource([rows](const RowSink& sink) { giveStampedRows(rows, sink); }) : RowSource();
    }
    reshaping.input.format = "serial-log";
    reshaping.input.separator = ';';
    return [rows, &reshaping, fresh = LabelledRows(head, hasStamps)](const RowSink& sink) {
        LabelledRows table = fresh;
        rows([&](const Row& row) { table.read(row, sink); });
        table.endRow(sink, true);
        if (table.passedOver > 0) {
            reshaping.notes["labels"] =
                fmt::format("{} lines without the usual labels were passed over", table.passedOver);
        }
    };
}

} // namespace ecgait
