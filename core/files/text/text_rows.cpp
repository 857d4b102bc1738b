// From the lines of a text file to rows.
#include "core/files/text/table.h"
#include "core/files/text/text_input.h"

namespace ecgait {
namespace {

const std::map<char, std::string> separatorNames{{',', "comma"}, {';', "semicolon"}, {'\t', "tab"},
                                                 {'|', "bar"},   {' ', "blanks"},    {noSeparator, "none"}};

/// The time that a program has put before what a board printed, as in "[10:15:00.033] 526", "10:15:00.033 -> 526",
/// "10:15:00.033 INFO ecg=526" and, in milliseconds, "I (1234) heart: ecg=526".
Match stampBefore(std::string_view line) {
    return match<R"(^\s*(?=[^:]{0,40}:)(?|(\[[^\]]*:[^\]]*\]) |([^>:]*:[^>]*[\d\]M]) ->)"
                 R"(|(\d[^:]*\d:\S*\d)\s[\s|>:-]*+(?!gmt|utc|(?:\w\w:){5})(?=[^\d+(][^:=,;\t]*[:=]))"
                 R"(|\w \((\d+)\) (?:[^:]*: (?=[^:=]+[:=])|(?=.*: ))))">(line);
}

/// A spreadsheet that did not split the lines saves each as one cell.
bool areQuotedWhole(const Head& head) {
    const auto isOneCell = [](const Row& row) { return matches<R"(^"(?:[^"]++|"")*+"$)">(row.line); };
    // Such a row as "6.004,129" is also a number, but then others are not.
    const auto holdsRow = [](auto& row) { return matches<R"(^(?!\[).*[,;\t])">(row.at(0)) && !isValueCell(row.at(0)); };
    return head.shareOfProbes(isOneCell) > 0.5 && head.shareOfProbes(holdsRow) >= 0.1;
}

RowSource linesAsRows(InputFile& file, const std::string& encoding, bool areQuoted, bool areStamped, char separator) {
    return [=, &file](const RowSink& sink) {
        std::array<std::string, 2> room;
        Row row;
        forEachLine(TextInput(file, encoding), [&](std::string_view line, bool isUnfinished) {
            row.line = line;
            if (line.starts_with("b'") && line.ends_with('\'')) { // as Python prints what it reads from a serial port
                row.line = match<R"(^b'(.*?)(?:\\[rn])*'$)">(line)[1];
            }
            if (areQuoted) {
                splitLine(line, noSeparator, row.cells, room[0]);
                row.line = row.at(0);
            }
            if (areStamped) {
                const Match stamped = stampBefore(row.line);
                row.stamp = stamped[1];
                row.line = trimmed(stamped.rest);
            }
            row.isUnfinished = isUnfinished;
            ++row.number;
            splitLine(row.line, separator, row.cells, room[1]);
            sink(row);
        });
    };
}

char separatorOf(const Head& head) {
    const auto worth = [&](char separator) {
        std::ptrdiff_t sum = 0;
        for (const Row& row : head.probes) {
            for (const std::string& cell : textsIn(row.line.substr(0, 2000), separator)) {
                sum += isValueCell(cell) ? 2 : (isMissingCell(cell) ? 0 : -1);
            }
        }
        return sum;
    };
    const auto isCommon = [&](std::string_view mark) {
        return head.shareOfProbes([mark](const Row& row) { return holds(row.line, mark); }) > 0.5;
    };
    const auto top = head.rows | std::views::take(20) | std::views::transform(&Row::line);
    if (const std::string all = fmt::to_string(fmt::join(top, "\n"));
        const Match labChart = match<R"(Interval="?([\t,; |]).*ChannelTitle=)">(all)) {
        return labChart[1][0];
    }
    const std::string_view title = head.rows[0].line;
    const std::string_view probe = head.probes.back().line;
    const bool namesFit = holds(title, ",") && std::ranges::count(title, ',') == std::ranges::count(probe, ',');
    // The last column may hold a packet, with other marks between its samples.
    if (namesFit && !matches<R"([\d;|])">(title) && matches<R"(,(?:[^,;| ]*+[;| ]){5}[^,]*+$)">(probe)) {
        return ',';
    }
    if (isCommon(";") || isCommon("|")) {
        return isCommon(";") ? ';' : '|';
    }
    const auto count = std::ssize(head.probes);
    if (isCommon("\t") && worth('\t') >= std::min(worth(' '), worth(',') / 2 + 1)) {
        return isCommon(",\t") ? ',' : (worth(' ') > worth('\t') + count ? ' ' : '\t');
    }
    if (head.shareOfProbes([](const Row& row) { return !unitAfterNumber(row.line).empty(); }) > 0.5) {
        return noSeparator; // such as "0,129 mV"
    }
    if (isCommon(",") && (worth(',') >= worth(' ') || isCommon("\"") || (namesFit && !holds(title, " ")))) {
        return ',';
    }
    return isCommon(" ") && worth(' ') > worth(noSeparator) + count / 2 ? ' ' : noSeparator;
}

} // namespace

TableInput rowsOfText(InputFile& file, const TableFormat& given) {
    const std::string encoding = given.encoding.empty() ? encodingOf(file) : given.encoding;
    const Head lines(linesAsRows(file, encoding, false, false, noSeparator));
    const bool areQuoted = areQuotedWhole(lines);
    const bool areStamped =
        lines.shareOfProbes([](const Row& row) { return stampBefore(row.line).isFound; }) > 1.0 / 3.0;
    const Head head(linesAsRows(file, encoding, areQuoted, areStamped, noSeparator));
    const auto asked = std::ranges::find(separatorNames | std::views::values, given.separator).base();
    const char mark = asked != separatorNames.end() ? asked->first : (head.probes.empty() ? ',' : separatorOf(head));
    const RowSource rows = linesAsRows(file, encoding, areQuoted, areStamped, mark);
    const TableFormat found{encoding, separatorNames.at(mark)};
    return {file.name(), file.folder(), areStamped ? "serial-log" : "csv", rows, found, mark, &file};
}

} // namespace ecgait
