#include "core/files/text/named_rows.h"

#include "core/files/text/cells.h"
#include "core/files/text/rows.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace ecgait {
namespace {

struct Heading {
    char separator = ',';
    std::vector<std::string> names;
    std::shared_ptr<std::map<std::string, std::string>> titles = std::make_shared<std::map<std::string, std::string>>();
};

std::string plainName(std::string_view text) {
    std::string name = lowered(text);
    std::ranges::replace_if(
        name, [](char c) { return c == ' ' || c == '-'; }, '_');
    return name;
}

/// Text that was copied from a web page or a document may have no-break spaces, which look like any other.
std::string textInNamedCell(std::string_view cell) {
    return std::string(trimmed(replaced(printable(cell), "\xC2\xA0", " ")));
}

/// That of "speed_kmh" or "from_s", as people type it. Empty if the name has none.
std::string_view unitOfColumn(std::string_view name) {
    static const std::map<std::string_view, std::string_view> units{
        {"s", "s"}, {"seconds", "s"}, {"ms", "ms"}, {"kmh", "km/h"}, {"percent", "%"}, {"kg", "kg"}, {"cm", "cm"}};
    const auto unit = units.find(name.substr(name.rfind('_') + 1));
    return unit == units.end() ? "" : unit->second;
}

bool holdsUnitsAlone(const NamedRow& row) {
    return std::ranges::all_of(row.cells, [](const auto& cell) {
        std::string unit = lowered(cell.second);
        std::erase_if(unit, [](char c) { return holds("[]()-", {&c, 1}); });
        return unit.empty() || unit == unitOfColumn(cell.first);
    });
}

std::vector<std::string> textsIn(std::string_view line, char separator) {
    Cells cells;
    CellSplitter split(separator);
    split(line, cells);
    return {cells.begin(), cells.end()};
}

/// Below the names, "#1 Warm up" and "#N/A" start rows. "# Hill,60" is a row that was put aside.
bool isCommentLine(std::string_view line, const std::optional<Heading>& heading) {
    line = trimmed(line);
    if (!line.starts_with('#')) {
        return false;
    }
    const std::string_view rest = line.substr(1);
    if (!heading) {
        return rest.find_first_of(",;\t") != 0;
    }
    const bool isNumbered = !trimmed(rest).empty() && isDigit(trimmed(rest).front());
    const bool hasNumber = std::ranges::any_of(textsIn(line, heading->separator), isNumberCell);
    return !hasNumber || (!isNumbered && rest.find_first_of(" #") == 0);
}

/// Semicolons go with decimal commas, unless the numbers show otherwise.
bool usesDecimalCommas(const std::vector<NamedRow>& rows, char separator) {
    const auto shows = [&](char mark) {
        return std::ranges::any_of(rows, [mark](const NamedRow& row) {
            return std::ranges::any_of(row.cells, [mark](const auto& cell) {
                return holds(cell.second, {&mark, 1}) && !couldBeGrouped(cell.second, mark) &&
                       numberInCell(cell.second);
            });
        });
    };
    return shows(',') || (separator == ';' && !shows('.'));
}

std::optional<Heading> headingIn(std::string_view line, const std::vector<std::string_view>& needed) {
    for (const char separator : {',', ';', '\t'}) {
        Heading heading{separator, {}};
        for (const std::string_view cell : textsIn(line, separator)) {
            (*heading.titles)[heading.names.emplace_back(plainName(textInNamedCell(cell)))] = textInNamedCell(cell);
        }
        if (std::ranges::all_of(needed,
                                [&](std::string_view name) { return std::ranges::count(heading.names, name) > 0; })) {
            heading.separator = heading.names.size() == 1 ? '\t' : separator; // so a comma below is a decimal one
            return heading;
        }
    }
    return std::nullopt;
}

void checkNames(const Heading& heading, std::vector<std::string_view> known,
                const std::vector<std::string_view>& optional, OtherColumns others) {
    known.insert(known.end(), optional.begin(), optional.end());
    for (const std::string& name : heading.names) {
        const bool isKnown = std::ranges::count(known, name) > 0;
        if ((isKnown || (others == OtherColumns::Kept && !name.empty())) &&
            std::ranges::count(heading.names, name) > 1) {
            throw Error(fmt::format("the column \"{}\" is there twice", name));
        }
    }
}

} // namespace

std::string NamedRow::text(std::string_view column) const {
    const auto cell = cells.find(column);
    return cell == cells.end() ? std::string() : cell->second;
}

std::optional<double> NamedRow::number(std::string_view column, double lowest, double highest) const {
    std::string cell = text(column);
    if (isMissingCell(cell)) {
        return std::nullopt;
    }
    if (const std::string_view unit = unitOfColumn(column); cell.ends_with(unit)) {
        const std::string bare(trimmed(std::string_view(cell).substr(0, cell.size() - unit.size())));
        cell = isNumberCell(bare) ? bare : cell;
    }
    const std::optional<double> value = numberInCell(cell);
    if (!value || *value < lowest || *value > highest) {
        throw fault(fmt::format("{} must be a number from {:g} to {:g}, not \"{}\"", column, lowest, highest, cell));
    }
    const bool hasComma = couldBeGrouped(cell, ',');
    if ((hasComma || (pointMayGroup && couldBeGrouped(cell, '.'))) && std::abs(*value) * 1000.0 <= highest) {
        throw fault(fmt::format(
            "{} is \"{}\", which may be thousands or decimals; write it without a {}, or with a fourth decimal", column,
            cell, hasComma ? "comma" : "point"));
    }
    return value;
}

Error NamedRow::fault(std::string_view cause) const { return Error{fmt::format("line {}: {}", line, cause)}; }

bool namesColumn(std::string_view text, std::string_view column) { return holds(plainName(text), column); }

bool hasHeading(std::string_view text, const std::vector<std::string_view>& needed) {
    constexpr int mostTitleLines = 30;
    for (int number = 0; number < mostTitleLines && !text.empty(); ++number) {
        if (const std::string_view line = cutAt(text, "\n");
            !isCommentLine(line, std::nullopt) && headingIn(line, needed)) {
            return true;
        }
    }
    return false;
}

std::vector<NamedRow> readNamedRows(std::string_view text, const std::vector<std::string_view>& needed,
                                    const std::vector<std::string_view>& optional, OtherColumns others) {
    std::optional<Heading> heading;
    std::vector<NamedRow> rows;
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view line = cutAt(text, "\n");
        if (line.find_first_not_of(" \t,;\x1A") == std::string_view::npos || isCommentLine(line, heading)) {
            continue;
        }
        if (!heading) {
            if (heading = headingIn(line, needed); heading) {
                checkNames(*heading, needed, optional, others);
            }
            continue;
        }
        NamedRow& row = rows.emplace_back(NamedRow{.line = number, .titles = heading->titles});
        const std::vector<std::string> cells = textsIn(line, heading->separator);
        for (std::size_t i = 0; i < cells.size(); ++i) {
            if (i < heading->names.size()) {
                row.cells[heading->names[i]] = textInNamedCell(cells[i]);
            } else if (!cells[i].empty()) {
                throw row.fault(fmt::format("it has more cells than the {} columns; text with a comma needs quotes, "
                                            "and decimal commas need semicolons",
                                            heading->names.size()));
            }
        }
    }
    if (!rows.empty() && holdsUnitsAlone(rows.front())) {
        rows.erase(rows.begin());
    }
    if (rows.empty()) {
        throw Error(heading ? "there are no rows below the names of the columns"
                            : fmt::format("no line names the columns; needed: {}", fmt::join(needed, ", ")));
    }
    const bool pointMayGroup = usesDecimalCommas(rows, heading->separator);
    for (NamedRow& row : rows) {
        row.pointMayGroup = pointMayGroup;
    }
    return rows;
}

} // namespace ecgait
