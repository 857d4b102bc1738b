// One column says what each row holds: "ECG", "HR", "ACC" and so on.
#include "core/files/channels.h"
#include "core/files/layouts/layouts.h"
#include "core/files/text/stamp.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr std::size_t mostTypes = 32;

bool isValueCell(std::string_view cell) {
    return numberInCell(cell, DecimalMark::Either) || ClockReader()(cell) || cell.starts_with('[');
}

/// Not "Resting ECG", which names a part of a session.
bool isEcgType(std::string_view type) {
    const std::string lower = lowered(type);
    return type.size() < 24 &&
           (lower.starts_with("ecg") || lower.starts_with("ekg") || lower.ends_with("_ecg") ||
            lower.ends_with("/ecg")) &&
           namesEcg(type);
}

bool namesTypes(std::string_view name) {
    constexpr std::array names{"type", "typ",  "source", "sensor", "channel",    "stream",
                               "kind", "lead", "record", "signal", "measurement"};
    const std::string lower = lowered(name);
    return std::ranges::find(names, lower) != names.end() || lower.ends_with("type");
}

struct TypeColumn {
    char separator;
    std::size_t index;
    std::vector<std::string_view> names; ///< of all columns, if a line gives them

    /// Empty for a title, or for the names.
    [[nodiscard]] std::string_view typeOf(std::string_view line, std::vector<std::string_view>& cells) const {
        splitCells(line, separator, cells);
        const bool isRow = cells.size() > std::max<std::size_t>(index, 1) && !line.starts_with('#') &&
                           std::ranges::any_of(cells, isValueCell);
        return isRow ? cells[index] : "";
    }
};

std::optional<TypeColumn> typeColumnIn(const LaidOutText& text) {
    constexpr std::size_t mostLeading = 6;
    TypeColumn column{commonSeparator(text.probes()), 0, {}};
    std::vector<std::string_view> cells;
    for (const std::string_view line : text.head().first(std::min<std::size_t>(text.head().size(), 50))) {
        splitCells(line, column.separator, cells);
        if (cells.size() > 1 && cells.size() >= column.names.size() && std::ranges::none_of(cells, isValueCell)) {
            column.names = cells;
        }
    }
    for (; column.index < mostLeading; ++column.index) {
        std::map<std::string_view, std::size_t> counts;
        for (const std::string_view line : text.probes()) {
            ++counts[column.typeOf(line, cells)];
        }
        const bool isNamed = column.index < column.names.size() && namesTypes(column.names[column.index]);
        const bool hasEcg =
            std::ranges::any_of(counts, [](const auto& count) { return count.second > 2 && isEcgType(count.first); });
        const bool areCodes = std::ranges::all_of(counts, [](const auto& count) { return isValueCell(count.first); });
        // Under "signal" or "lead", a few different numbers are a flat ECG.
        const bool mayHoldSamples = isNamed && areCodes && !lowered(column.names[column.index]).ends_with("type");
        if ((isNamed || hasEcg) && !mayHoldSamples && counts.size() <= mostTypes &&
            10 * counts[""] < text.probes().size()) {
            return column;
        }
    }
    return std::nullopt;
}

struct TypeCount {
    std::string_view type;
    std::size_t rows = 0;
    std::size_t runs = 0;
};

std::vector<TypeCount> countTypes(std::string_view whole, const TypeColumn& column) {
    std::vector<TypeCount> counts;
    std::vector<std::string_view> cells;
    for (std::string_view last; !whole.empty() && counts.size() <= 2 * mostTypes;) {
        if (const std::string_view type = column.typeOf(takeLine(whole), cells); !type.empty()) {
            const auto found = std::ranges::find(counts, type, &TypeCount::type);
            TypeCount& count = found == counts.end() ? counts.emplace_back(TypeCount{type}) : *found;
            ++count.rows;
            count.runs += std::exchange(last, type) == type ? 0 : 1;
        }
    }
    return counts;
}

std::string listOfTypes(std::span<const TypeCount> counts) {
    std::string list;
    for (const TypeCount& count : counts) {
        list += fmt::format("{}\"{}\" ({})", list.empty() ? "" : ", ", printable(count.type.substr(0, 40)), count.rows);
    }
    return list;
}

/// Nothing if the column only names parts of one signal.
std::optional<std::string_view> wantedType(std::span<const TypeCount> counts, ReadOptions& options) {
    const bool takeTurns = std::ranges::count_if(counts, [](const TypeCount& count) {
                               return count.runs > 4 && count.rows < 1000 * count.runs;
                           }) > 1;
    const auto asked = std::ranges::find(counts, lowered(options.ecgChannel.value_or("")),
                                         [](const TypeCount& count) { return lowered(count.type); });
    if (asked != counts.end()) {
        options.ecgChannel.reset();
        return asked->type;
    }
    const auto ecgTypes = std::ranges::count_if(counts, isEcgType, &TypeCount::type);
    if (ecgTypes == 1 || (ecgTypes > 1 && takeTurns)) {
        return std::ranges::max(counts, {},
                                [](const TypeCount& count) { return isEcgType(count.type) ? count.rows : 0; })
            .type;
    }
    if (takeTurns) {
        throw Error(fmt::format("rows of the types {} take turns, and none is labelled as an ECG; name the one that is",
                                listOfTypes(counts)),
                    Remedy::PickThisChannel);
    }
    return std::nullopt;
}

/// A time and three axes, under the name that the file gives its times.
void addAccelerationRow(std::vector<std::string_view> cells, const TypeColumn& column, std::string& table) {
    const std::size_t time = column.index == 0 ? 1 : 0;
    const std::string_view stamp = cells[time];
    cells[time] = cells[column.index] = {};
    std::erase_if(cells, [](std::string_view cell) { return !numberInCell(cell, DecimalMark::Either); });
    if (cells.size() == 3) {
        table += table.empty()
                     ? fmt::format("{};x;y;z\n", time < column.names.size() ? plainCell(column.names[time]) : "time")
                     : "";
        table += fmt::format("{};{}\n", stamp, fmt::join(cells, ";"));
    }
}

} // namespace

std::optional<std::string> fromRecordTypes(const LaidOutText& text, ReadOptions& options, Reshaping& reshaping) {
    const std::optional<TypeColumn> column = typeColumnIn(text);
    const std::string whole = column ? text.whole() : "";
    std::vector<TypeCount> counts = column ? countTypes(whole, *column) : std::vector<TypeCount>();
    const std::optional<std::string_view> wanted = counts.size() > 1 ? wantedType(counts, options) : std::nullopt;
    if (!wanted) {
        return std::nullopt;
    }
    std::string table;
    std::vector<std::string_view> cells;
    bool hasRows = false;
    for (std::string_view rest = whole; !rest.empty();) {
        const std::string_view before = rest;
        const std::string_view line = takeLine(rest);
        const std::string_view type = column->typeOf(line, cells);
        hasRows = hasRows || type == wanted;
        if (type.empty() || type == wanted || (!hasRows && holds(lowered(line), "sampl"))) {
            table += before.substr(0, before.size() - rest.size());
        } else {
            table += "#\n"; // keeps the lines' numbers
            if (holds(lowered(type), "acc")) {
                addAccelerationRow(cells, *column, reshaping.acceleration);
            }
        }
    }
    std::erase_if(counts, [&](const TypeCount& count) { return count.type == wanted; });
    reshaping.notes.push_back(fmt::format("the ECG is in the rows of the type \"{}\", and not in those of {}",
                                          printable(*wanted), listOfTypes(counts)));
    return table;
}

} // namespace ecgait
