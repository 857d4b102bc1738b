// One column says what each row holds: "ECG", "HR", "ACC" and so on.
#include "core/files/layouts/layouts.h"
#include "core/files/leg_channels.h"

namespace ecgait {
namespace {

constexpr std::size_t mostTypes = 32;

bool holdsValue(std::string_view cell) { return isNumberCell(cell) || matches<R"(^\[|^\d.*:)">(cell); }
bool isAccelerationType(std::string_view type) { return matches<"acc">(type) && !namesLeg({std::string(type)}); }

/// Not "Resting ECG", which names a part of a session. A voltage is one in a column of units.
bool isEcgType(std::string_view type) {
    return (type.size() > 1 && millivoltsPer(type)) ||
           (type.size() < 24 && matches<"^e[ck]g|^[^ ]*ecg$">(type) && namesEcg(type));
}

/// Empty for a title, or for the names.
std::string_view typeOf(const Row& row, std::size_t column) {
    const bool hasValue = std::ranges::any_of(row.cells | std::views::reverse, holdsValue);
    return hasValue && row.cells.size() > 1 && !row.line.starts_with('#') ? row.at(column) : Cell();
}

struct TypeCount {
    std::string type;
    std::size_t rows = 0;
    std::size_t runs = 0;
};

using TypeCounts = std::vector<TypeCount>;

/// None if there are more than a file can have.
TypeCounts typesIn(const RowSource& rows, std::size_t column) {
    TypeCounts counts;
    forRowsWhile(rows, [&, last = std::ptrdiff_t{-1}](const Row& row) mutable {
        if (const std::string_view type = typeOf(row, column); !type.empty()) {
            auto count = std::ranges::find(counts, type, &TypeCount::type);
            count = count == counts.end() ? counts.insert(count, {std::string(type)}) : count;
            ++count->rows;
            count->runs += std::exchange(last, count - counts.begin()) == count - counts.begin() ? 0 : 1;
        }
        return counts.size() <= mostTypes;
    });
    return counts.size() <= mostTypes ? counts : TypeCounts();
}

bool takeTurns(const TypeCounts& counts) {
    return std::ranges::count_if(counts, [](auto& each) { return each.runs > 2 && each.rows < 2000 * each.runs; }) > 1;
}

std::string listOf(const TypeCounts& counts) {
    const auto word = [](auto& of) { return fmt::format("\"{}\" ({})", printable(of.type.substr(0, 40)), of.rows); };
    return fmt::to_string(fmt::join(counts | std::views::transform(word), ", "));
}

/// The column, if there is one, and whether that is sure.
std::pair<std::optional<std::size_t>, bool> typeColumnIn(const Head& head, const Row& names) {
    constexpr std::size_t mostLeading = 6;
    std::optional<std::size_t> unsure;
    for (std::size_t index = 0; index < mostLeading; ++index) {
        const TypeCounts counts = typesIn([&](const RowSink& sink) { std::ranges::for_each(head.rows, sink); }, index);
        if (counts.empty() || head.shareOfProbes([index](const Row& row) { return row.at(index).empty(); }) > 0.5) {
            continue;
        }
        const Cell name = names.at(index);
        const bool areCodes = holdsValue(std::ranges::max(counts, {}, &TypeCount::rows).type);
        // Under "signal" or "lead", a few different numbers are a flat ECG.
        if (matches<"type$|^(?:typ|source|sensor|channel|stream|kind|record|metric|parameter|name)$">(name) ||
            (!areCodes && matches<"^(?:signal|lead|measurement)$">(name)) ||
            (matches<"(?:^|sensor_)id$">(name) && counts.size() <= mostLeading && takeTurns(counts)) ||
            std::ranges::any_of(counts, [](const auto& count) { return count.rows > 2 && isEcgType(count.type); })) {
            return {index, true};
        }
        // A word before the values may be a type. One after them is rather a label of that sample.
        unsure =
            !unsure && !areCodes && takeTurns(counts) && index + 1 < head.probes.back().cells.size() ? index : unsure;
    }
    return {unsure, false};
}

/// None if the column only names parts of one signal.
TypeCounts wantedTypes(const TypeCounts& counts, bool isSure, Table& table) {
    const std::string asked = lowered(table.options.ecgChannel.value_or(""));
    const auto isAsked = [&asked](const TypeCount& count) { return lowered(count.type) == asked; };
    const bool wasAsked = std::ranges::any_of(counts, isAsked);
    table.options.ecgChannel = wasAsked ? std::nullopt : table.options.ecgChannel;
    TypeCounts wanted;
    for (const TypeCount& count : counts) {
        table.rowTypes.push_back(printable(count.type));
        const bool isEcg =
            isEcgType(count.type) || (takeTurns(counts) && matches<"ecg">(count.type) && namesEcg(count.type));
        pushIf(wanted, (wasAsked ? isAsked(count) : isEcg), count);
    }
    if (wanted.empty() && (takeTurns(counts) || table.isAsked)) {
        const std::string cause = fmt::format("rows of the types {} take turns", listOf(counts));
        if (isSure || table.isAsked) {
            throw NeedsChoice(
                Error(cause + ", and none is labelled as an ECG; name the one that is", Remedy::PickThisChannel), {});
        }
        table.note("{}, and all were taken as samples; if only one is the ECG, name it{}", cause,
                   wordsFor(Remedy::PickThisChannel));
    }
    // Leads have about as many rows each, and lie among one another.
    const auto most = std::ranges::max_element(wanted, {}, &TypeCount::rows);
    const auto isLead = [&](const TypeCount& count) { return count.runs > 2 && 2 * count.rows > most->rows; };
    return std::ranges::count_if(wanted, isLead) > 1 ? TypeCounts{*most} : wanted;
}

/// A time and three axes or a packet of them, under the name that the file gives its times.
RowSource accelerationRows(const RowSource& rows, std::size_t column, const Row& names) {
    const auto named = indexWhere(names.cells, saysTime);
    const std::size_t time = named < names.cells.size() ? named : (column == 0 ? 1 : 0);
    return [=, name = std::string(names.at(time).empty() ? Cell("time") : names.at(time))](const RowSink& sink) {
        sink(Row::heading({name, "x", "y", "z"}));
        rows([&](const Row& row) {
            Row axes{{row.at(time)}, {}, row.number};
            for (std::size_t i = isAccelerationType(typeOf(row, column)) ? 0 : SIZE_MAX; i < row.cells.size(); ++i) {
                pushIf(axes.cells, i != time && i != column && (isNumberCell(row.at(i)) || row.at(i).starts_with('[')),
                       row.at(i));
            }
            if (axes.cells.size() == 4 || axes.at(1).starts_with('[')) {
                sink(axes);
            }
        });
    };
}

} // namespace

RowSource fromRecordTypes(const Head& head, Table& table) {
    Row names;
    for (const Row& row : head.rows | std::views::take(50)) {
        names = row.cells.size() >= names.cells.size() && std::ranges::none_of(row.cells, holdsValue) ? row : names;
    }
    const auto [column, isSure] = typeColumnIn(head, names);
    TypeCounts others = column ? typesIn(table.rows, *column) : TypeCounts();
    const TypeCounts wanted = others.size() > 1 ? wantedTypes(others, isSure, table) : TypeCounts();
    const auto isWanted = [wanted](const auto& type) { return std::ranges::count(wanted, type, &TypeCount::type) > 0; };
    std::erase_if(others, [&](const TypeCount& each) {
        return isWanted(each.type) || (each.rows == 1 && matches<"sampl">(each.type));
    });
    if (wanted.empty() || others.empty()) {
        return {};
    }
    table.note("the ECG is in the rows of the type \"{}\", and not in those of {}", printable(wanted[0].type),
               listOf(others));
    if (!table.acceleration && std::ranges::any_of(others, isAccelerationType, &TypeCount::type)) {
        table.acceleration = accelerationRows(table.rows, *column, names);
    }
    return [isWanted, rows = table.rows, index = *column](const RowSink& sink) {
        rows([&, hasRows = false](const Row& row) mutable {
            const std::string_view type = typeOf(row, index);
            hasRows = hasRows || isWanted(type);
            if (type.empty() || isWanted(type) || (!hasRows && matches<"sampl">(row.line))) {
                sink(row);
            }
        });
    };
}

} // namespace ecgait
