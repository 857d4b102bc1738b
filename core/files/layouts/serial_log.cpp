// What a board printed: "ECG:526,BPM:70" for a plotter, one JSON object a line, and a monitor's "10:15:00.033 -> 526".
#include "core/files/channels.h"
#include "core/files/layouts/layouts.h"
#include "core/files/text/stamp.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

struct LogLine {
    std::string_view stamp;
    std::string_view text;
};

constexpr std::string_view firstValue = "first value";

struct LabelledValue {
    std::string_view label;
    std::string_view value;
    std::string_view unit;
};

/// Nothing unless the whole line is labels with values.
std::vector<LabelledValue> labelledValuesIn(std::string_view line) {
    constexpr std::size_t longestLabel = 40;
    const auto skip = [&line](std::string_view marks) { takeUpTo(line, line.find_first_not_of(marks)); };
    std::vector<LabelledValue> values;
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
        std::size_t end = line.find_first_of(" \t,;|}");
        if (end < line.size() - 1 && line[end] == ',' && isDigit(line[end + 1])) {
            end = line.find_first_of(" \t,;|}", end + 1); // no label starts with a digit, so it is a decimal comma
        }
        const std::size_t letter = line.find_first_not_of("+-0123456789.,");
        if (letter > 0 && letter < std::min(end, line.size()) && millivoltsPer(line.substr(letter, end - letter))) {
            end = letter;
        }
        const std::string_view value =
            line.starts_with('"') ? takeUpTo(line, line.find('"', 1)).substr(1) : takeUpTo(line, end);
        skip(" ");
        const std::string_view word = line.substr(0, line.find_first_of(" \t,;|"));
        const bool hasUnit = millivoltsPer(word) || gPer(word) || word == "ms" || lowered(word) == "bpm";
        values.push_back({label, value, hasUnit ? takeUpTo(line, word.size()) : ""});
    }
    return values;
}

bool holdsLabelledNumber(std::string_view line) {
    return std::ranges::any_of(labelledValuesIn(line), [](const LabelledValue& each) {
        return each.label != firstValue && numberInCell(each.value).has_value();
    });
}

/// "I (1234) ecg: 526" from an ESP32, in milliseconds, and "2024-03-15 10:15:00,004 INFO ecg=526" from a logger.
LogLine withoutLoggersStamp(std::string_view line) {
    if (const std::size_t close = line.find(") "); line.find(" (") == 1 && close != std::string_view::npos &&
                                                   toNumber(line.substr(3, close - 3)) && holds(line, ": ")) {
        const std::string_view tagged = line.substr(close + 2);
        const std::string_view message = trimmed(tagged.substr(tagged.find(':') + 1));
        return {line.substr(3, close - 3), holdsLabelledNumber(message) ? message : tagged};
    }
    const std::size_t end = line.find_first_of(" \t", line.find(':'));
    if (end != std::string_view::npos && isDigit(line[0])) {
        std::string_view rest = line.substr(end);
        rest.remove_prefix(std::min(rest.find_first_not_of(" \t-|>:"), rest.size()));
        if (!rest.empty() && !isDigit(rest[0]) && holdsLabelledNumber(rest) && ClockReader()(line.substr(0, end))) {
            return {line.substr(0, end), rest};
        }
    }
    return {{}, line};
}

LogLine withoutMonitorStamp(std::string_view line) {
    line = trimmed(line);
    const std::size_t end = line.starts_with('[') ? line.find("] ") : line.find(" ->");
    const std::string_view stamp =
        end == std::string_view::npos ? "" : line.substr(0, end + (line.starts_with('[') ? 1 : 0));
    if (stamp.size() < 5 || !ClockReader()(stamp)) {
        return withoutLoggersStamp(line);
    }
    return {stamp, trimmed(line.substr(end + (line.starts_with('[') ? 2 : 3)))};
}

/// Gives each label a column. A row ends when a label comes again, so the labels may share a line or have one each.
class LabelledRows {
public:
    LabelledRows(std::span<const std::string_view> head, bool hasStamps) : m_hasStamps(hasStamps) {
        std::map<std::string_view, int> counts;
        for (const std::string_view line : head) {
            for (const LabelledValue& each : labelledValuesIn(withoutMonitorStamp(line).text)) {
                if (++counts[each.label] == 3 && m_labels.size() < mostLabels) { // a title comes only once
                    m_labels.push_back(each.label);
                    m_names.push_back(plainCell(each.label) +
                                      (each.unit.empty() ? "" : fmt::format(" [{}]", each.unit)));
                }
            }
        }
        m_row.resize(m_labels.size());
    }

    /// A line that repeats holds a sample's place, as a mark of a loose electrode does.
    void read(const LogLine& line, bool repeats, std::string& table) {
        bool isUsed = false;
        for (const LabelledValue& each : labelledValuesIn(line.text)) {
            if (const auto label = std::ranges::find(m_labels, each.label); label != m_labels.end()) {
                std::string_view& cell = m_row[static_cast<std::size_t>(label - m_labels.begin())];
                if (!cell.empty()) {
                    endRow(table);
                }
                cell = each.value.empty() ? "-" : each.value;
                m_stamp = m_stamp.empty() ? line.stamp : m_stamp;
                isUsed = true;
            }
        }
        if (!isUsed && (m_hasHeading || !isEmpty()) && (isLeadOffMark(line.text) || repeats)) {
            endRow(table);
            std::ranges::fill(m_row, "!");
            m_stamp = line.stamp;
        } else if (!isUsed && !m_hasHeading && isEmpty()) {
            (table += line.text) += '\n';
        } else if (!isUsed && !line.text.empty()) {
            ++passedOver;
        }
    }

    void endRow(std::string& table) {
        if (isEmpty()) {
            return;
        }
        if (!std::exchange(m_hasHeading, true)) {
            table += fmt::format("{}{}\n", m_hasStamps ? "time;" : "", fmt::join(m_names, ";"));
        }
        table += m_hasStamps ? fmt::format("{};", m_stamp) : "";
        fmt::format_to(std::back_inserter(table), "{}\n", fmt::join(m_row, ";"));
        std::ranges::fill(m_row, "");
        m_stamp = {};
    }

    std::size_t passedOver = 0;

private:
    static constexpr std::size_t mostLabels = 64;

    [[nodiscard]] bool isEmpty() const { return std::ranges::all_of(m_row, &std::string_view::empty); }

    bool m_hasStamps;
    bool m_hasHeading = false;
    std::vector<std::string_view> m_labels;
    std::vector<std::string> m_names;
    std::vector<std::string_view> m_row;
    std::string_view m_stamp;
};

std::string tableOfLabels(const LaidOutText& text, bool hasStamps, Reshaping& reshaping) {
    const std::string whole = text.whole();
    std::string table;
    LabelledRows rows(text.head(), hasStamps);
    std::string_view rest = whole;
    std::string_view before;
    for (LogLine next = withoutMonitorStamp(takeLine(rest)); !next.text.empty() || !rest.empty();) {
        const LogLine line = std::exchange(next, withoutMonitorStamp(takeLine(rest)));
        rows.read(line, !line.text.empty() && (line.text == next.text || line.text == before), table);
        before = line.text;
        checkPlainSize(table);
    }
    rows.endRow(table);
    if (rows.passedOver > 0) {
        reshaping.notes.push_back(fmt::format("{} lines without the usual labels were passed over", rows.passedOver));
    }
    if (!table.empty() && !whole.ends_with('\n') && !whole.ends_with('\r')) {
        table.pop_back(); // it may be cut off
    }
    return table;
}

std::string tableOfStampedLines(const LaidOutText& text, char separator) {
    const std::string whole = text.whole();
    std::string table;
    std::vector<std::string_view> cells;
    bool hasRows = false;
    for (std::string_view rest = whole; !rest.empty();) {
        const LogLine line = withoutMonitorStamp(takeLine(rest));
        splitCells(line.text, separator, cells);
        const bool isRow = !line.stamp.empty() && (numberInCell(cells[0]) || isLeadOffMark(line.text));
        const bool mayName = !hasRows && !line.text.empty() && line.text.find_first_of(":=") == std::string_view::npos;
        hasRows = hasRows || isRow;
        if (isRow || mayName) {
            table += fmt::format("{};{}", isRow ? line.stamp : "time",
                                 isLeadOffMark(line.text) ? "!" : fmt::format("{}", fmt::join(cells, ";")));
        } else {
            table += line.text;
        }
        table += !rest.empty() || whole.ends_with('\n') || whole.ends_with('\r') ? "\n" : "";
    }
    return table;
}

} // namespace

std::optional<std::string> fromSerialLog(const LaidOutText& text, ReadOptions& /*options*/, Reshaping& reshaping) {
    std::vector<std::string_view> printed;
    std::size_t stamped = 0;
    for (const std::string_view probe : text.probes()) {
        const LogLine line = withoutMonitorStamp(probe);
        stamped += line.stamp.empty() ? 0 : 1;
        if (std::ranges::any_of(line.text, isDigit)) {
            printed.push_back(line.text);
        }
    }
    const bool hasStamps = 3 * stamped > text.probes().size();
    const bool hasLabels =
        printed.size() > 2 && 2 * std::ranges::count_if(printed, holdsLabelledNumber) > std::ssize(printed);
    if (!hasStamps && !hasLabels) {
        return std::nullopt;
    }
    reshaping.format = "serial-log";
    return hasLabels ? tableOfLabels(text, hasStamps, reshaping) : tableOfStampedLines(text, commonSeparator(printed));
}

} // namespace ecgait
