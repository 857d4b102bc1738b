// One column says what each row holds: "ECG", "HR", "ACC" and so on.
#include "core/files/layouts/layouts.h"
#include "core/files/leg_channels.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <utility>

namespace ecgait {
namespace {

constexpr std::size_t mostTypes = 32;

bool holdsValue(std::string_view cell) {
    return isNumberCell(cell) || cell.starts_with('[') || (holds(cell, ":") && isDigit(cell[0]));
}

/// Not "Resting ECG", which names a part of a session.
bool isEcgType(std::string_view type) {
    const std::string lower = lowered(type);
    const bool isVoltage = type.size() > 1 && millivoltsPer(type); // in a column of units
    return isVoltage ||
           (type.size() < 24 && namesEcg(type) &&
            (lower.starts_with("ecg") || lower.starts_with("ekg") || (lower.ends_with("ecg") && !holds(lower, " "))));
}

/// Empty for a title, or for the names.
std::string_view typeOf(const Row& row, std::size_t column) {
    return row.cells.size() > 1 && !row.line.starts_with('#') && std::ranges::any_of(row.cells, holdsValue)
               ? row.at(column)
               : Cell();
}

struct TypeCount {
    std::string type;
    std::size_t rows = 0;
    std::size_t runs = 0;
};

/// Counts rows by their type, for as long as there are no more types than a file can have.
struct TypeCounter {
    std::vector<TypeCount> counts;
    std::size_t last = SIZE_MAX;
    std::size_t rows = 0;

    bool add(std::string_view type) {
        if (!type.empty()) {
            const auto index =
                static_cast<std::size_t>(std::ranges::find(counts, type, &TypeCount::type) - counts.begin());
            TypeCount& count =
                index == counts.size() ? counts.emplace_back(TypeCount{std::string(type)}) : counts[index];
            ++rows, ++count.rows;
            count.runs += std::exchange(last, index) == index ? 0 : 1;
        }
        return counts.size() <= mostTypes;
    }
    [[nodiscard]] bool takeTurns() const {
        return std::ranges::count_if(
                   counts, [](const TypeCount& count) { return count.runs > 2 && count.rows < 2000 * count.runs; }) > 1;
    }
    [[nodiscard]] std::string list() const {
        std::string text;
        for (const TypeCount& count : counts) {
            text +=
                fmt::format("{}\"{}\" ({})", text.empty() ? "" : ", ", printable(count.type.substr(0, 40)), count.rows);
        }
        return text;
    }
};

struct TypeColumn {
    std::size_t index;
    bool isSure;
};

std::optional<TypeColumn> typeColumnIn(const Head& head, const Row& names) {
    constexpr std::size_t mostLeading = 6;
    constexpr std::array namesOfTypes{"typ",  "source", "sensor", "channel",   "stream",
                                      "kind", "record", "metric", "parameter", "name"};
    std::optional<TypeColumn> unsure;
    for (std::size_t index = 0; index < mostLeading; ++index) {
        TypeCounter counter;
        if (!std::ranges::all_of(head.rows, [&](const Row& row) { return counter.add(typeOf(row, index)); }) ||
            2 * counter.rows < head.rows.size()) {
            continue;
        }
        const std::string name = lowered(names.at(index));
        const bool areCodes = holdsValue(std::ranges::max(counter.counts, {}, &TypeCount::rows).type);
        // Under "signal" or "lead", a few different numbers are a flat ECG.
        if (std::ranges::count(namesOfTypes, name) > 0 || name.ends_with("type") ||
            (!areCodes && (name == "signal" || name == "lead" || name == "measurement")) ||
            ((name == "id" || name.ends_with("sensor_id")) && counter.counts.size() <= mostLeading &&
             counter.takeTurns()) ||
            std::ranges::any_of(counter.counts,
                                [](const TypeCount& count) { return count.rows > 2 && isEcgType(count.type); })) {
            return TypeColumn{index, true};
        }
        // A word before the values may be a type. One after them is rather a label of that sample.
        if (!unsure && !areCodes && counter.takeTurns() && index + 1 < head.probes.back().cells.size()) {
            unsure = {index, false};
        }
    }
    return unsure;
}

/// None if the column only names parts of one signal.
std::vector<TypeCount> wantedTypes(const TypeCounter& counter, bool isSure, Reshaping& reshaping) {
    const auto isAsked = [name = lowered(reshaping.options.ecgChannel.value_or(""))](const TypeCount& count) {
        return lowered(count.type) == name;
    };
    const bool wasAsked = std::ranges::any_of(counter.counts, isAsked);
    std::vector<TypeCount> wanted;
    for (const TypeCount& count : counter.counts) {
        reshaping.rowTypes.push_back(printable(count.type));
        if (wasAsked ? isAsked(count)
                     : isEcgType(count.type) ||
                           (counter.takeTurns() && holds(lowered(count.type), "ecg") && namesEcg(count.type))) {
            wanted.push_back(count);
        }
    }
    reshaping.options.ecgChannel = wasAsked ? std::nullopt : reshaping.options.ecgChannel;
    if (wanted.empty() && (counter.takeTurns() || reshaping.isAsked)) {
        const std::string cause = fmt::format("rows of the types {} take turns", counter.list());
        if (isSure || reshaping.isAsked) {
            throw NeedsChoice(
                Error(cause + ", and none is labelled as an ECG; name the one that is", Remedy::PickThisChannel), {});
        }
        reshaping.notes["types"] = cause + ", and all were taken as samples; if only one is the ECG, name it" +
                                   wordsFor(Remedy::PickThisChannel);
    }
    // Leads have about as many rows each, and lie among one another.
    const auto most = std::ranges::max_element(wanted, {}, &TypeCount::rows);
    const auto isLead = [&](const TypeCount& count) { return count.runs > 2 && 2 * count.rows > most->rows; };
    return std::ranges::count_if(wanted, isLead) > 1 ? std::vector{*most} : wanted;
}

bool isAccelerationType(std::string_view type) { return holds(lowered(type), "acc") && !namesLeg({std::string(type)}); }

/// A time and three axes, under the name that the file gives its times.
RowSource accelerationRows(const RowSource& rows, std::size_t column, const Row& names) {
    const std::size_t time = column == 0 ? 1 : 0;
    return [=, name = std::string(names.at(time).empty() ? Cell("time") : names.at(time))](const RowSink& sink) {
        sink({{Cell(name), Cell("x"), Cell("y"), Cell("z")}});
        rows([&](const Row& row) {
            Row axes{{row.at(time)}, {}, row.number};
            for (std::size_t i = isAccelerationType(typeOf(row, column)) ? 0 : SIZE_MAX; i < row.cells.size(); ++i) {
                axes.cells.insert(axes.cells.end(), i != time && i != column && isNumberCell(row.cells[i]) ? 1 : 0,
                                  row.cells[i]);
            }
            if (axes.cells.size() == 4) {
                sink(axes);
            }
        });
    };
}

} // namespace

RowSource fromRecordTypes(const Head& head, Reshaping& reshaping) {
    Row names;
    for (const Row& row : std::span(head.rows).first(std::min<std::size_t>(head.rows.size(), 50))) {
        names = row.cells.size() >= names.cells.size() && std::ranges::none_of(row.cells, holdsValue) ? row : names;
    }
    const std::optional<TypeColumn> found = typeColumnIn(head, names);
    const std::size_t column = found ? found->index : 0;
    const RowSource rows = reshaping.input.rows;
    TypeCounter counter;
    forRowsWhile(rows, [&](const Row& row) { return found && counter.add(typeOf(row, column)); });
    if (!found || counter.counts.size() < 2 || counter.counts.size() > mostTypes) {
        return {};
    }
    const std::vector<TypeCount> wanted = wantedTypes(counter, found->isSure, reshaping);
    const auto isWanted = [wanted](std::string_view type) {
        return std::ranges::count(wanted, type, &TypeCount::type) > 0;
    };
    std::erase_if(counter.counts, [&](const TypeCount& count) {
        return isWanted(count.type) || (count.rows == 1 && holds(lowered(count.type), "sampl"));
    });
    if (wanted.empty() || counter.counts.empty()) {
        return {};
    }
    reshaping.notes["types"] = fmt::format("the ECG is in the rows of the type \"{}\", and not in those of {}",
                                           printable(wanted[0].type), counter.list());
    if (std::ranges::any_of(counter.counts, isAccelerationType, &TypeCount::type)) {
        reshaping.acceleration = accelerationRows(rows, column, names);
    }
    return [=](const RowSink& sink) {
        bool hasRows = false;
        rows([&](const Row& row) {
            const std::string_view type = typeOf(row, column);
            hasRows = hasRows || isWanted(type);
            if (type.empty() || isWanted(type) || (!hasRows && holds(lowered(row.line), "sampl"))) {
                sink(row);
            }
        });
    };
}

} // namespace ecgait
