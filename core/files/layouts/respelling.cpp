// Tables whose rows are as they should be, but whose numbers or lines are not written as a table's.
#include "core/files/channels.h"
#include "core/files/layouts/layouts.h"
#include "core/files/text/cells.h"
#include "core/files/text/other_digits.h"
#include "core/files/text/table_labels.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

/// From b'526\r\n', as Python prints what it reads from a serial port.
std::optional<std::string_view> insidePythonBytes(std::string_view line) {
    line = trimmed(line);
    if (line.size() < 3 || !line.starts_with("b'") || !line.ends_with('\'')) {
        return std::nullopt;
    }
    line = line.substr(2, line.size() - 3);
    while (line.ends_with("\\n") || line.ends_with("\\r")) {
        line.remove_suffix(2);
    }
    return line;
}

/// A spreadsheet that did not split the lines saves each as one cell in quotes.
std::optional<std::string_view> insideQuotes(std::string_view line) {
    const std::string_view cell = cellsOf(line, '\n')[0];
    return cell.size() + 2 <= trimmed(line).size() && trimmed(line).starts_with('"') ? std::optional(cell)
                                                                                     : std::nullopt;
}

bool isQuotedRow(std::string_view line) {
    const std::string_view row = insideQuotes(line).value_or("");
    return row.find_first_of(",;\t") != std::string_view::npos && !row.starts_with('[') &&
           !numberInCell(row, DecimalMark::Point) && !numberInCell(row, DecimalMark::Comma);
}

struct SplitNumber {
    std::string_view whole;
    std::string_view decimals;
};

std::optional<SplitNumber> splitNumberIn(std::string_view line, char separator) {
    std::vector<std::string_view> cells = cellsOf(line, separator);
    while (!cells.empty() && std::ranges::none_of(cells.back(), isDigit)) { // empty, or a remark
        cells.pop_back();
    }
    if (cells.empty() || cells.size() > 2 || cells[0].find_first_of(".,") != std::string_view::npos ||
        !numberInCell(cells[0], DecimalMark::Point)) {
        return std::nullopt;
    }
    const std::string_view decimals = cells.size() == 2 ? cells[1] : "";
    return std::ranges::all_of(decimals, isDigit) ? std::optional(SplitNumber{cells[0], decimals}) : std::nullopt;
}

bool statesMicrovolts(std::string_view line, char separator) {
    const std::vector<std::string_view> cells = cellsOf(line, separator);
    return cells.size() > 1 && !millivoltsPer(printable(cells[0])) && !secondsPer(printable(cells[0])) &&
           millivoltsPer(printable(cells[1])) == 1e-3;
}

/// Teleplot's ">ecg:1200:526;1204:530§mV|g" as a line of labelled values for each point. Nothing for any other line.
std::optional<std::string> teleplotPointsIn(std::string_view line) {
    constexpr std::size_t longestWord = 40;
    const std::string text = toUtf8(trimmed(line));
    std::string_view points = std::string_view(text).substr(0, text.find('|'));
    const std::string_view label = cutAt(points, ":");
    const std::size_t mark = std::min(points.find("§"), points.size());
    const std::string_view unit = points.substr(std::min(mark + std::string_view("§").size(), points.size()));
    // Without a time and a unit it is a labelled value already.
    if (!label.starts_with('>') || text.ends_with("|xy") || (unit.empty() && !holds(points, ":")) ||
        label.size() + unit.size() > longestWord) {
        return std::nullopt;
    }
    std::vector<std::string> lines;
    for (std::string_view point : cellsOf(points.substr(0, mark), ';')) {
        const std::string_view stamp = holds(point, ":") ? cutAt(point, ":") : "";
        if (!stamp.empty() && !toNumber(stamp)) { // such as ">ecg:526,bpm:72", for other plotters
            return std::nullopt;
        }
        const std::string time = stamp.empty() ? "" : fmt::format("time_ms:{} ", stamp);
        const bool isKnown = millivoltsPer(unit) || gPer(unit);
        lines.push_back(fmt::format("{}{}:{} {}", time, label.substr(1), point, isKnown ? unit : ""));
    }
    return fmt::format("{}", fmt::join(lines, "\n"));
}

} // namespace

std::optional<std::string> fromOtherDigits(const LaidOutText& text, ReadOptions& /*options*/,
                                           Reshaping& /*reshaping*/) {
    return std::ranges::any_of(text.head(), hasOtherDigits) ? std::optional(withPlainDigits(text.whole()))
                                                            : std::nullopt;
}

std::optional<std::string> fromWrappedLines(const LaidOutText& text, ReadOptions& /*options*/,
                                            Reshaping& /*reshaping*/) {
    const auto most = [&](auto test) {
        return 2 * std::ranges::count_if(text.probes(), test) > std::ssize(text.probes());
    };
    if (most([](std::string_view line) { return insidePythonBytes(line).has_value(); })) {
        return text.withEachLine(
            [](std::string_view line) { return std::string(insidePythonBytes(line).value_or(line)); });
    }
    // Such a row as "6.004,129" is also a number, but then others are not.
    if (!most([](std::string_view line) { return insideQuotes(line).has_value(); }) ||
        10 * std::ranges::count_if(text.probes(), isQuotedRow) < std::ssize(text.probes())) {
        return std::nullopt;
    }
    return text.withEachLine([](std::string_view line) {
        const std::optional<std::string_view> row = insideQuotes(line);
        return row ? replaced(std::string(*row), "\"\"", "\"") : std::string(line);
    });
}

std::optional<std::string> fromTeleplot(const LaidOutText& text, ReadOptions& /*options*/, Reshaping& /*reshaping*/) {
    const auto isTeleplots = [](std::string_view line) { return line.starts_with('>') && teleplotPointsIn(line); };
    if (10 * std::ranges::count_if(text.probes(), isTeleplots) <= std::ssize(text.probes())) {
        return std::nullopt;
    }
    return text.withEachLine([](std::string_view line) { return teleplotPointsIn(line).value_or(std::string(line)); });
}

// An Apple Watch's microvolts with decimal commas, after a spreadsheet has cut them in two. Thousandths of a microvolt
// are noise, which no second channel is.
std::optional<std::string> fromSplitMicrovolts(const LaidOutText& text, ReadOptions& /*options*/,
                                               Reshaping& reshaping) {
    const char separator = commonSeparator(text.probes());
    const auto titles = text.head().first(std::min<std::size_t>(text.head().size(), 30));
    if (std::ranges::none_of(titles, [&](std::string_view line) { return statesMicrovolts(line, separator); })) {
        return std::nullopt;
    }
    double steps = 0.0;
    double last = 0.0;
    bool keepsZeros = false;
    for (const std::string_view line : text.probes()) {
        const std::string_view decimals = splitNumberIn(line, separator).value_or(SplitNumber()).decimals;
        const double thousandths = decimals.size() <= 3 ? toNumber(decimals).value_or(last) : last;
        steps += std::abs(thousandths - std::exchange(last, thousandths));
        keepsZeros = keepsZeros || (decimals.size() > 1 && decimals[0] == '0');
    }
    if (text.probes().size() < 50 || steps < 200.0 * static_cast<double>(text.probes().size())) {
        return std::nullopt;
    }
    if (!keepsZeros) {
        reshaping.notes.emplace_back("a spreadsheet has cut the numbers at their decimal commas, so only whole "
                                     "microvolts were read; the file as it was exported is better");
    }
    return text.withEachLine([&](std::string_view line) {
        const std::optional<SplitNumber> number = splitNumberIn(line, separator);
        if (statesMicrovolts(line, separator)) {
            return std::string("Unit: µV");
        }
        return number ? fmt::format("{}.{}0", number->whole, keepsZeros ? number->decimals : "")
                      : std::string(line.substr(0, line.find_last_not_of(",;\t") + 1));
    });
}

} // namespace ecgait
