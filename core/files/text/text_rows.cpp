// From the lines of a text file to rows.
#include "core/files/text/table.h"
#include "core/files/text/text_input.h"

namespace ecgait {
namespace {

const std::map<char, std::string> separatorNames{{',', "comma"}, {';', "semicolon"}, {'\t', "tab"},
                                                 {'|', "bar"},   {' ', "blanks"},    {noSeparator, "none"}};

/// The time that a program has put before what a board printed.
Match stampBefore(std::string_view line) {
    return match<R"(^\s*(?|(\[[^\]]*:[^\]]*\]) )"                      // [10:15:00.033] 526
                 R"(|([^>]*:[^>]*[\d\]M]) ->)"                         // 10:15:00.033 -> 526
                 R"(|\w \((\d+)\) (?:[^:]*: (?=[^:=]+[:=])|(?=.*: )))" // I (1234) heart: ecg=526
                 R"(|(\d[^:]*\d:\S*\d)\s[\s|>:-]*+(?!gmt|utc)(?=[a-z{"\[][^:=,;]*[:=]\s*[-\d\["])))">(
        line); // 10:15:00 ecg=526
}

/// What stands around the rows themselves.
struct Wrapping {
    bool isQuoted = false; ///< a spreadsheet that did not split the lines saves each as one cell
    bool isStamped = false;
};

Wrapping wrappingOf(const Head& head) {
    // Such a row as "6.004,129" is also a number, but then others are not.
    const auto holdsRow = [](const Row& row) {
        return matches<R"(^(?!\[).*[,;\t])">(row.at(0)) && !isValueCell(row.at(0));
    };
    return {head.shareOfProbes([](const Row& row) { return matches<R"(^"(?:[^"]++|"")*+"$)">(row.line); }) > 0.5 &&
                head.shareOfProbes(holdsRow) >= 0.1,
            head.shareOfProbes([](const Row& row) { return stampBefore(row.line).isFound; }) > 1.0 / 3.0};
}

RowSource linesAsRows(InputFile& file, const std::string& encoding, Wrapping wrapping, char separator) {
    return [&file, encoding, wrapping, separator](const RowSink& sink) {
        CellSplitter unquote(noSeparator);
        CellSplitter split(separator);
        Row row;
        bool goesOnRepeating = false;
        forEachLine(TextInput(file, encoding), [&](std::string_view line, std::string_view next) {
            // Python prints what it reads from a serial port as b'526\r\n'.
            const Match printed = line.starts_with("b'") ? match<R"(^b'(.*?)(?:\\[rn])*'$)">(line) : Match();
            row.line = printed ? printed[1] : line;
            if (wrapping.isQuoted) {
                unquote(line, row.cells);
                row.line = row.at(0);
            }
            if (wrapping.isStamped) {
                const Match stamped = stampBefore(row.line);
                row.stamp = stamped[1];
                row.line = trimmed(stamped.rest);
            }
            // Words that repeat line by line are such marks, in whatever language.
            const bool isWords = !row.line.empty() && std::ranges::none_of(row.line, isDigit) && isFilled(row.line);
            const bool repeats =
                isWords && match<R"(^\s*+([^\r\n]*))">(next)[1].ends_with(line.substr(line.find_first_not_of(' ')));
            row.isMark = std::exchange(goesOnRepeating, repeats) || repeats || (isWords && isLeadOffMark(row.line));
            row.isUnfinished = next.empty();
            ++row.number;
            split(row.line, row.cells);
            sink(row);
        });
    };
}

char separatorOf(const Head& head) {
    const auto worth = [&](char separator) {
        CellSplitter split(separator);
        std::ptrdiff_t sum = 0;
        for (Cells cells; const Row& row : head.probes) {
            split(row.line.substr(0, 2000), cells);
            sum += 3 * std::ranges::count_if(cells, isValueCell) + std::ranges::count_if(cells, isMissingCell) -
                   std::ssize(cells);
        }
        return sum;
    };
    const auto isCommon = [&](std::string_view mark) {
        return head.shareOfProbes([mark](const Row& row) { return holds(row.line, mark); }) > 0.5;
    };
    for (const Row& row : head.rows | std::views::take(20)) {
        if (const Match labChart = match<R"(^"?Interval="?([\t,; |])(?!.*\d$))">(row.line)) {
            return labChart[1][0];
        }
    }
    const std::string_view title = head.rows[0].line;
    const std::string_view probe = head.probes.back().line;
    const bool hasNamesForCommas =
        holds(title, ",") && std::ranges::count(title, ',') == std::ranges::count(probe, ',');
    // The last column may hold a packet, with other marks between its samples.
    if (hasNamesForCommas && !matches<R"([\d;|])">(title) && matches<R"(,(?:[^,;| ]*+[;| ]){5}[^,]*+$)">(probe)) {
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
    if (isCommon(",") && (worth(',') >= worth(' ') || isCommon("\"") || (hasNamesForCommas && !holds(title, " ")))) {
        return ',';
    }
    return isCommon(" ") && worth(' ') > worth(noSeparator) + count / 2 ? ' ' : noSeparator;
}

} // namespace

TableInput rowsOfText(InputFile& file, const TableFormat& given) {
    const std::string encoding = given.encoding.empty() ? encodingOf(file) : given.encoding;
    const Wrapping wrapping = wrappingOf(Head(linesAsRows(file, encoding, {}, noSeparator)));
    const Head head(linesAsRows(file, encoding, wrapping, noSeparator));
    const auto asked =
        std::ranges::find_if(separatorNames, [&](const auto& each) { return each.second == given.separator; });
    const char separator =
        asked != separatorNames.end() ? asked->first : (head.probes.empty() ? ',' : separatorOf(head));
    const RowSource rows = linesAsRows(file, encoding, wrapping, separator);
    const TableFormat found{encoding, separatorNames.at(separator)};
    return {file.name(), file.folder(), wrapping.isStamped ? "serial-log" : "csv", rows, found, separator, &file};
}

} // namespace ecgait
