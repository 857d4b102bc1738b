// One column says what each row holds: "ECG", "HR", "ACC" and so on.
#include "core/files/channels.h"
#include "core/files/layouts/layouts.h"
#include "core/files/leg_channels.h"
#include "core/files/text/stamp.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr std::size_t mostTypes = 32;

bool isValueCell(std::string_view cell) { return numberInCell(cell) || ClockReader()(cell) || cell.starts_with('['); }

/// Not "Resting ECG", which names a part of a session.
bool isEcgType(std::string_view type) {
    const std::string lower = lowered(type);
    const bool isVoltage = type.size() > 1 && millivoltsPer(printable(type)); // in a column of units
    return isVoltage ||
           (type.size() < 24 &&
            (lower.starts_with("ecg") || lower.starts_with("ekg") || (lower.ends_with("ecg") && !holds(lower, " "))) &&
            namesEcg(type));
}

bool namesTypes(std::string_view name) {
    constexpr std::array names{"type", "typ",    "source", "sensor",      "channel", "stream",   "kind",
                               "lead", "record", "signal", "measurement", "metric",  "parameter"};
    const std::string lower = lowered(name);
    return std::ranges::find(names, lower) != names.end() || lower.ends_with("type");
}

struct TypeColumn {
    char separator;
    std::size_t index;
    std::vector<std::string_view> names; ///< of all columns, if a line gives them
    bool isSure = false;

    /// Empty for a title, or for the names.
    [[nodiscard]] std::string_view typeOf(std::string_view line, std::vector<std::string_view>& cells) const {
        splitCells(line, separator, cells);
        const bool isRow = cells.size() > std::max<std::size_t>(index, 1) && !line.starts_with('#') &&
                           std::ranges::any_of(cells, isValueCell);
        return isRow ? cells[index] : "";
    }
};

struct TypeCount {
    std::string_view type;
    std::size_t rows = 0;
    std::size_t runs = 0;
};

/// Counts rows by their type, up to a few more types than a file can have.
struct TypeCounter {
    std::vector<TypeCount> counts;
    std::string_view last;

    void add(std::string_view type) {
        if (!type.empty() && counts.size() <= mostTypes) {
            const auto found = std::ranges::find(counts, type, &TypeCount::type);
            TypeCount& count = found == counts.end() ? counts.emplace_back(TypeCount{type}) : *found;
            ++count.rows;
            count.runs += std::exchange(last, type) == type ? 0 : 1;
        }
    }
    [[nodiscard]] bool takeTurns() const {
        return std::ranges::count_if(
                   counts, [](const TypeCount& count) { return count.runs > 2 && count.rows < 2000 * count.runs; }) > 1;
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
    std::optional<TypeColumn> unsure;
    for (; column.index < mostLeading; ++column.index) {
        TypeCounter counter;
        std::size_t typed = 0;
        for (const std::string_view line : text.head()) {
            const std::string_view type = column.typeOf(line, cells);
            counter.add(type);
            typed += type.empty() ? 0 : 1;
            if (counter.counts.size() > mostTypes) {
                break;
            }
        }
        if (counter.counts.size() > mostTypes || 3 * typed < 2 * text.head().size()) {
            continue;
        }
        const std::string name = column.index < column.names.size() ? lowered(column.names[column.index]) : "";
        const bool areCodes = isValueCell(std::ranges::max(counter.counts, {}, &TypeCount::rows).type);
        // Under "signal" or "lead", a few different numbers are a flat ECG.
        const bool isNamed =
            (namesTypes(name) && !(areCodes && (name == "signal" || name == "lead" || name == "measurement"))) ||
            ((name == "id" || name.ends_with("sensor_id")) && counter.counts.size() <= mostLeading &&
             counter.takeTurns());
        if (isNamed || std::ranges::any_of(counter.counts, [](const TypeCount& count) {
                return count.rows > 2 && isEcgType(count.type);
            })) {
            column.isSure = true;
            return column;
        }
        // A word before the values may be a type. One after them is rather a label of that sample.
        unsure = !unsure && !areCodes && counter.takeTurns() && column.index + 1 < cells.size() ? column : unsure;
    }
    return unsure;
}

std::string listOfTypes(std::span<const TypeCount> counts) {
    std::string list;
    for (const TypeCount& count : counts) {
        list += fmt::format("{}\"{}\" ({})", list.empty() ? "" : ", ", printable(count.type.substr(0, 40)), count.rows);
    }
    return list;
}

/// Leads have about as many rows each, and lie among one another.
bool areLeads(const std::vector<TypeCount>& counts) {
    return std::ranges::count_if(counts, [&](const TypeCount& count) {
               return count.runs > 2 && 2 * count.rows > std::ranges::max(counts, {}, &TypeCount::rows).rows;
           }) > 1;
}

/// None if the column only names parts of one signal.
std::vector<std::string_view> wantedTypes(const TypeCounter& counter, const TypeColumn& column, ReadOptions& options,
                                          Reshaping& reshaping) {
    std::vector<TypeCount> wanted = counter.counts;
    const bool isAsked = std::ranges::any_of(wanted, [&](const TypeCount& count) {
        return lowered(count.type) == lowered(options.ecgChannel.value_or(""));
    });
    std::erase_if(wanted, [&](const TypeCount& count) {
        const bool isEcg =
            isEcgType(count.type) || (counter.takeTurns() && holds(lowered(count.type), "ecg") && namesEcg(count.type));
        return isAsked ? lowered(count.type) != lowered(*options.ecgChannel) : !isEcg;
    });
    for (const TypeCount& count : counter.counts) {
        reshaping.rowTypes.push_back(printable(count.type));
    }
    options.ecgChannel = isAsked ? std::nullopt : options.ecgChannel;
    if (wanted.empty() && counter.takeTurns()) {
        const std::string cause = fmt::format("rows of the types {} take turns", listOfTypes(counter.counts));
        if (column.isSure) {
            throw NeedsChoice(
                Error(cause + ", and none is labelled as an ECG; name the one that is", Remedy::PickThisChannel), {});
        }
        reshaping.notes.push_back(cause + ", and all were taken as samples; if only one is the ECG, name it" +
                                  wordsFor(Remedy::PickThisChannel));
    }
    if (areLeads(wanted)) {
        wanted = {std::ranges::max(wanted, {}, &TypeCount::rows)};
    }
    std::vector<std::string_view> types(wanted.size());
    std::ranges::transform(wanted, types.begin(), &TypeCount::type);
    return types;
}

/// A time and three axes, under the name that the file gives its times.
void addAccelerationRow(std::vector<std::string_view> cells, const TypeColumn& column, std::string& table) {
    const std::size_t time = column.index == 0 ? 1 : 0;
    const std::string_view stamp = cells[time];
    cells[time] = cells[column.index] = {};
    std::erase_if(cells, [](std::string_view cell) { return !numberInCell(cell); });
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
    TypeCounter counter;
    std::vector<std::string_view> cells;
    for (std::string_view rest = whole; !rest.empty();) {
        counter.add(column->typeOf(takeLine(rest), cells));
    }
    if (counter.counts.size() < 2 || counter.counts.size() > mostTypes) {
        return std::nullopt;
    }
    const std::vector<std::string_view> wanted = wantedTypes(counter, *column, options, reshaping);
    const auto isWanted = [&](std::string_view type) { return std::ranges::count(wanted, type) > 0; };
    std::erase_if(counter.counts, [&](const TypeCount& count) {
        return isWanted(count.type) || (count.rows == 1 && holds(lowered(count.type), "sampl"));
    });
    if (wanted.empty() || counter.counts.empty()) {
        return std::nullopt;
    }
    std::string table;
    bool hasRows = false;
    for (std::string_view rest = whole; !rest.empty();) {
        const std::string_view before = rest;
        const std::string_view line = takeLine(rest);
        const std::string_view type = column->typeOf(line, cells);
        hasRows = hasRows || isWanted(type);
        if (type.empty() || isWanted(type) || (!hasRows && holds(lowered(line), "sampl"))) {
            table += before.substr(0, before.size() - rest.size());
        } else {
            table += "#\n"; // keeps the lines' numbers
            if (holds(lowered(type), "acc") && !namesLeg({std::string(type)})) {
                addAccelerationRow(cells, *column, reshaping.acceleration);
            }
        }
    }
    reshaping.notes.push_back(fmt::format("the ECG is in the rows of the type \"{}\", and not in those of {}",
                                          printable(wanted[0]), listOfTypes(counter.counts)));
    return table;
}

} // namespace ecgait
