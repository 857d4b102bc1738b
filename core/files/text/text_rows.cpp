// From the lines of a text file to rows.
#include "core/files/layouts/layouts.h"
#include "core/files/text/table.h"
#include "core/files/text/text_input.h"
#include "core/signal/text.h"

#include <algorithm>

namespace ecgait {
namespace {

constexpr auto separators = std::to_array<std::pair<std::string_view, char>>(
    {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"bar", '|'}, {"blanks", ' '}, {"none", noSeparator}});

/// From b'526\r\n', as Python prints what it reads from a serial port.
std::string_view withoutPythonsQuotes(std::string_view line) {
    if (line.size() < 3 || !line.starts_with("b'") || !line.ends_with('\'')) {
        return line;
    }
    line = line.substr(2, line.size() - 3);
    while (line.ends_with("\\n") || line.ends_with("\\r")) {
        line.remove_suffix(2);
    }
    return line;
}

/// What stands around the rows themselves.
struct Wrapping {
    bool isQuoted = false; ///< a spreadsheet that did not split the lines saves each as one cell
    bool isStamped = false;

    Wrapping() = default;
    explicit Wrapping(std::span<const Row> probes) {
        const auto isOneCell = [](const Row& row) {
            return row.line.starts_with('"') && row.line.ends_with('"') && row.at(0).size() + 2 <= row.line.size() &&
                   !holds(replaced(std::string(row.line.substr(1, row.line.size() - 2)), "\"\"", ""), "\"");
        };
        // Such a row as "6.004,129" is also a number, but then others are not.
        const auto holdsRow = [](const Row& row) {
            return holdsAny(row.at(0), {",", ";", "\t"}) && !row.at(0).starts_with('[') && !isValueCell(row.at(0));
        };
        isQuoted = shareOf(probes, isOneCell) > 0.5 && shareOf(probes, holdsRow) >= 0.1;
        isStamped = shareOf(probes, [](Row row) { return takeStamp(row); }) > 1.0 / 3.0;
    }
};

RowSource linesAsRows(InputFile& file, const std::string& encoding, Wrapping wrapping, char separator) {
    return [&file, encoding, wrapping, separator](const RowSink& sink) {
        CellSplitter unquote(noSeparator);
        CellSplitter split(separator);
        Row row;
        forEachLine(TextInput(file, encoding), [&](std::string_view line, bool isUnfinished) {
            ++row.number;
            row.line = withoutPythonsQuotes(line);
            row.isUnfinished = isUnfinished;
            row.stamp = {};
            if (wrapping.isQuoted) {
                unquote(line, row.cells);
                row.line = row.at(0);
            }
            if (wrapping.isStamped) {
                takeStamp(row);
            }
            split(row.line, row.cells);
            sink(row);
        });
    };
}

char separatorOf(const Head& head) {
    const auto worth = [&](char separator) {
        CellSplitter split(separator);
        Cells cells;
        std::ptrdiff_t sum = 0;
        for (const Row& row : head.probes) {
            split(row.line.substr(0, 2000), cells);
            sum += 3 * std::ranges::count_if(cells, isValueCell) + std::ranges::count_if(cells, isMissingCell) -
                   std::ssize(cells);
        }
        return sum;
    };
    const auto isCommon = [&](std::string_view mark) {
        return shareOf(head.probes, [mark](const Row& row) { return holds(row.line, mark); }) > 0.5;
    };
    const std::string_view title = head.rows[0].line;
    const std::string_view probe = head.probes.back().line;
    const auto commas = std::ranges::count(title, ',');
    if (const char mark = labChartsSeparator(head); mark != '\0') {
        return mark;
    }
    // The last column may hold a packet, with other marks between its samples.
    if (commas > 0 && commas == std::ranges::count(probe, ',') && !holdsAny(title, {";", "|"}) &&
        std::ranges::none_of(title, isDigit) && std::ranges::count_if(probe.substr(probe.rfind(',')), [](char c) {
                                                    return holds(";| ", {&c, 1});
                                                }) > 4) {
        return ',';
    }
    if (isCommon(";") || isCommon("|")) {
        return isCommon(";") ? ';' : '|';
    }
    const auto count = std::ssize(head.probes);
    if (isCommon("\t") && worth('\t') >= std::min(worth(' '), worth(',') / 2 + 1)) {
        return isCommon(",\t") ? ',' : (worth(' ') > worth('\t') + count ? ' ' : '\t');
    }
    if (shareOf(head.probes, [](const Row& row) { return !unitAfterNumber(row.line).empty(); }) > 0.5) {
        return noSeparator; // such as "0,129 mV"
    }
    const bool hasNamesForCommas = commas > 0 && commas == std::ranges::count(probe, ',') && !holds(title, " ");
    if (isCommon(",") && (worth(',') >= worth(' ') || isCommon("\"") || hasNamesForCommas)) {
        return ',';
    }
    return isCommon(" ") && worth(' ') > worth(noSeparator) + count / 2 ? ' ' : noSeparator;
}

} // namespace

TableInput rowsOfText(InputFile& file, const TableFormat& given) {
    const std::string encoding = given.encoding.empty() ? encodingOf(file) : given.encoding;
    const Wrapping wrapping(Head(linesAsRows(file, encoding, {}, noSeparator)).probes);
    const auto* separator = std::ranges::find(separators, given.separator, [](const auto& each) { return each.first; });
    if (separator == separators.end()) {
        const Head head(linesAsRows(file, encoding, wrapping, noSeparator));
        separator = std::ranges::find(separators, head.probes.empty() ? ',' : separatorOf(head),
                                      [](const auto& each) { return each.second; });
    }
    return {file.name(),
            file.folder(),
            wrapping.isStamped ? "serial-log" : "csv",
            linesAsRows(file, encoding, wrapping, separator->second),
            {encoding, std::string(separator->first)},
            separator->second,
            &file};
}

} // namespace ecgait
