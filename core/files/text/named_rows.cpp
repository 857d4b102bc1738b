#include "core/files/text/named_rows.h"

#include "core/files/text/table.h"

namespace ecgait {
namespace {

std::string plainName(std::string_view text) { return replaced(replaced(lowered(text), " ", "_"), "-", "_"); }

struct Heading {
    char separator;
    std::vector<std::string> titles;
};

std::optional<Heading> headingIn(std::string_view line, const std::vector<std::string_view>& needed) {
    for (const char separator : {',', ';', '\t'}) {
        const std::vector<std::string> titles = textsIn(line, separator);
        const auto isThere = [&](std::string_view name) { return std::ranges::count(titles, name, plainName) > 0; };
        if (std::ranges::all_of(needed, isThere) && !matches<R"(^\s*#(?![,;\t]))">(line)) {
            return Heading{titles.size() == 1 ? '\t' : separator, titles}; // below one name, a comma is a decimal one
        }
    }
    return std::nullopt;
}

/// That of "speed_kmh" or "from_s", as people type it. Empty if the name has none.
std::string_view unitOfColumn(std::string_view name) {
    const std::string_view unit = match<"(?:^|_)(m?s|seconds|kmh|percent|kg|cm)$">(name)[1];
    return unit == "seconds" ? "s" : (unit == "kmh" ? "km/h" : (unit == "percent" ? "%" : unit));
}

bool holdsUnitsAlone(const NamedRow& row) {
    return std::ranges::all_of(row.cells, [](const auto& cell) {
        const std::string unit = lowered(match<R"(^[\[(-]*(.*?)[\])-]*$)">(cell.second)[1]);
        return unit.empty() || unit == unitOfColumn(cell.first);
    });
}

/// "#1 Warm up" and "#N/A" start rows. "# Hill,60" is a row that was put aside.
bool isPassedOver(std::string_view line, const std::vector<std::string>& cells) {
    return matches<R"(^[\s,;\x1A]*$|^\s*#(?:#| (?!\s*\d)))">(line) ||
           (trimmed(line).starts_with('#') && std::ranges::none_of(cells, isNumberCell));
}

} // namespace

std::string NamedRow::text(std::string_view column) const {
    const auto cell = cells.find(column);
    return cell == cells.end() ? std::string() : cell->second;
}

std::optional<double> NamedRow::number(std::string_view column, double lowest, double highest) const {
    const std::string cell = Column{.unitBeside = std::string(unitOfColumn(column))}.bare(text(column));
    const std::optional<double> value = numberInCell(cell);
    if (!isMissingCell(cell) && (!value || *value < lowest || *value > highest)) {
        throw fault(fmt::format("{} must be a number from {:g} to {:g}, not \"{}\"", column, lowest, highest, cell));
    }
    const bool hasComma = couldBeGrouped(cell, ',');
    if ((hasComma || (pointMayGroup && couldBeGrouped(cell, '.'))) && std::abs(*value) * 1000.0 <= highest) {
        throw fault(fmt::format("{} is \"{}\", which may be thousands or decimals; ", column, cell) +
                    fmt::format("write it without a {}, or with a fourth decimal", hasComma ? "comma" : "point"));
    }
    return value;
}

Error NamedRow::fault(std::string_view cause) const { return Error{fmt::format("line {}: {}", line, cause)}; }

bool namesColumn(std::string_view text, std::string_view column) { return holds(plainName(text), column); }

bool hasHeading(std::string_view text, const std::vector<std::string_view>& needed) {
    constexpr int mostTitleLines = 30;
    return std::ranges::any_of(std::views::iota(0, mostTitleLines),
                               [&](int /*line*/) { return headingIn(cutAt(text, "\n"), needed).has_value(); });
}

std::vector<NamedRow> readNamedRows(std::string_view text, const std::vector<std::string_view>& needed,
                                    const std::vector<std::string_view>& optional, OtherColumns others) {
    std::size_t number = 0;
    std::optional<Heading> heading;
    for (; !heading && !text.empty(); ++number) {
        heading = headingIn(cutAt(text, "\n"), needed);
    }
    if (!heading) {
        throw Error(fmt::format("no line names the columns; needed: {}", fmt::join(needed, ", ")));
    }
    const auto titles = std::make_shared<std::map<std::string, std::string>>();
    for (const std::string& title : heading->titles) {
        const std::string name = plainName(title);
        const bool isRead = std::ranges::count(needed, name) + std::ranges::count(optional, name) > 0 ||
                            (others == OtherColumns::Kept && !name.empty());
        if (!titles->insert_or_assign(name, title).second && isRead) {
            throw Error(fmt::format("the column \"{}\" is there twice", name));
        }
    }
    std::vector<NamedRow> rows;
    std::string marks;
    for (++number; !text.empty(); ++number) {
        const std::string_view line = cutAt(text, "\n");
        const std::vector<std::string> cells = textsIn(line, heading->separator);
        NamedRow row{.line = number, .titles = titles};
        for (std::size_t i = 0, count = isPassedOver(line, cells) ? 0 : cells.size(); i < count; ++i) {
            if (i < heading->titles.size()) {
                row.cells[plainName(heading->titles[i])] = cells[i];
                marks += match<R"(^(?![+-]?[1-9]\d?\d?\D\d{3}$)[+-]?\d*([.,])\d+$)">(cells[i])[1]; // but not 1.216
            } else if (!cells[i].empty()) {
                throw row.fault(fmt::format("it has more cells than the {} columns; ", heading->titles.size()) +
                                "text with a comma needs quotes, and decimal commas need semicolons");
            }
        }
        pushIf(rows, !row.cells.empty() && !(rows.empty() && holdsUnitsAlone(row)), row);
    }
    if (rows.empty()) {
        throw Error("there are no rows below the names of the columns");
    }
    // Semicolons go with decimal commas, unless the numbers show otherwise.
    const bool hasCommas = holds(marks, ",") || (heading->separator == ';' && marks.empty());
    std::ranges::for_each(rows, [hasCommas](NamedRow& row) { row.pointMayGroup = hasCommas; });
    return rows;
}

} // namespace ecgait
