// What a table's columns are called.
#include "core/files/text/table.h"

namespace ecgait {
namespace {

using Names = std::vector<std::string>;

Names namesIn(const Row& row, char separator) {
    Names names;
    for (const std::string_view cell : row.filled()) {
        // PhysioNet has quotes of its own, inside a spreadsheet's.
        const std::string name = printable(match<"^'?(.*?)'?$">(names.empty() ? match<"^[#% ]*">(cell).rest : cell)[1]);
        if (separator == ' ' && !names.empty() && matches<R"(^[(\[])">(name)) {
            names.back() += ' ' + name;
        } else if (separator != ' ' || !name.empty()) {
            names.push_back(name);
        }
    }
    return names;
}

bool isUnitCell(const std::string& cell) { return isUnit(cell) || cell == "no_units" || cell == "counts"; }
bool hasUnits(const Names& row) { return std::ranges::any_of(row, isUnitCell); }
bool isStatement(const Names& row) { return row.size() == 1 && holdsAny(row[0], {":", "="}); }
/// Such as "3000 samples" or "float" in each column.
bool describesColumns(const Names& row) {
    return std::ranges::all_of(row, matches<R"(^$|^\d|float|double|int(?:16|32|64|eger))">);
}

bool hasKnownName(const Names& row) {
    return std::ranges::any_of(row, [](const std::string& name) {
        return name.size() < 60 && !isUnitCell(name) && (saysTime(name) || namesEcg(name) || !unitIn(name).empty());
    });
}

/// The two lines that may hold the names and the units, from the nearest upwards. Remarks and rows of counts or types
/// may stand between those and the samples.
std::array<Names, 2> headRowsOf(const Table& table, std::span<const Row> titles) {
    constexpr std::size_t mostLooked = 8;
    std::vector<Names> nearest;
    std::vector<Names> sifted;
    for (const Row& title : titles | std::views::reverse) {
        if (nearest.size() < mostLooked && matches<R"([^\s,;|=#"-])">(title.line) && !isLeadOffMark(title.line)) {
            const Names& row = nearest.emplace_back(namesIn(title, table.separator));
            const bool isRemark = row.size() < table.columns.size() || (isComment(title.line) && !hasKnownName(row)) ||
                                  describesColumns(row) || isStatement(row);
            pushIf(sifted, !isRemark || (sifted.empty() && hasUnits(row)), row);
        }
    }
    nearest.resize(2);
    sifted.resize(2);
    const Names& names = sifted[hasUnits(sifted[0]) && !sifted[1].empty() ? 1 : 0];
    // Names may lack those of the last columns, or of the row numbers.
    const Names& near = nearest[0];
    const bool nearFits = near.size() > 1 && !isComment(near[0]) && hasKnownName(near) && !describesColumns(near);
    const auto& rows = names.size() == table.columns.size() && hasKnownName(names) && !nearFits ? sifted : nearest;
    return {rows[0], rows[1]};
}

/// The names and the units. Either may be empty.
std::array<Names, 2> namesAndUnitsOf(const Table& table, std::span<const Row> titles) {
    const std::size_t count = table.columns.size();
    auto [lower, upper] = headRowsOf(table, titles);
    // "Unit,µV" states something, and the line above it is no row of names either.
    const auto statesUnit = [isLone = count == 1](const Names& row) {
        return row.size() == 2 && millivoltsPer(row[1]) &&
               (matches<"^unit">(row[0]) || (isLone && !isUnitCell(row[0])));
    };
    if (statesUnit(lower) || (statesUnit(upper) && lower.size() == 2)) {
        return {};
    }
    if (upper.size() == lower.size() && std::ranges::all_of(upper, isUnitCell) && !hasUnits(lower)) {
        std::swap(lower, upper);
    }
    const bool areUnits = hasUnits(lower) && upper.size() >= std::max(lower.size(), count);
    Names names = areUnits ? upper : lower;
    if (names.size() + 1 == count && table.columns[0].countsRows() && table.separator != ',') {
        names.insert(names.begin(), ""); // R gives its row names none
    }
    // Spike2 puts each channel's number before its name.
    const bool areNumbered = names.size() == count && saysTime(names[0]) && std::ranges::any_of(names, namesEcg);
    const bool isTitle = (!areNumbered && std::ranges::any_of(names, matches<R"(^\d(?:[\d.,]*+ |[\d.,]+$))">)) ||
                         (table.separator == ' ' && names.size() != count) || isStatement(names) ||
                         (names.size() == 1 && count > 1 && (table.columns[0].rises() || count > 2));
    return {isTitle || names.size() > limits::mostChannels ? Names() : names, areUnits ? lower : Names()};
}

/// A battery's voltage or a loop's duration stays text, so that it cannot pass for the ECG or the clock.
void takeUnitsBesideNumbers(Table& table) {
    const auto isRival = [](const Column& column) { return column.unitBeside.empty() && column.stepsDown() > 0; };
    const bool hasRival = std::ranges::any_of(table.columns, isRival);
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        const std::string& unit = table.columns[i].unitBeside;
        ChannelInfo& channel = table.channels[i];
        if ((millivoltsPer(unit) && hasRival && !namesEcg(channel.label)) ||
            (secondsPer(unit) && i > 0 && !saysTime(channel.label))) {
            table.columns[i].kind = Column::Kind::Text;
            channel.isSignal = false;
        } else if (!unit.empty()) {
            channel.unit = unit;
        }
    }
}

} // namespace

std::string unitIn(std::string_view label) {
    label = match<R"(^(.*?)(?: \d+)?$)">(label)[1]; // as in "ecg_uv 2"
    // From the first bracket or the last. Where more follows them, one letter in them is rather part of the name.
    for (const Match& inner :
         {match<R"([\[(<{](.*)[\])>}])">(label), match<R"([\[(<{]([^\[(<{\])>}]*+)[\])>}]?(?![^\[(<{]*+.))">(label)}) {
        if (isUnit(inner[1]) && (inner.rest.empty() || inner[1].size() > 1)) {
            return std::string(inner[1]);
        }
    }
    for (std::size_t start = 0; start < label.size(); ++start) {
        const std::string_view tail = label.substr(start);
        const char before = start == 0 ? ' ' : label[start - 1];
        const bool startsWord = holds("_ /.,", {&before, 1}) || (tail.size() > 1 && before >= 'a' && tail[0] < 'a');
        const bool isLeadV = lowered(tail) == "v" && before == ' ' && !holdsAny(label, {"in ", "/", ","});
        if (startsWord && !isLeadV && (before != '/' || !holdsAny(label, {"deg", "rad", "m/"})) && isUnit(tail)) {
            return std::string(tail);
        }
    }
    return {};
}

void labelColumns(Table& table, std::span<const Row> titles) {
    auto [names, units] = namesAndUnitsOf(table, titles);
    table.hasNames = !names.empty();
    const auto lines = std::ranges::count_if(table.preamble, matches<R"(^(?!#|.*sep=).*[^\s,;|=-])">);
    const int used = table.hasNames ? (units.empty() ? 1 : 2) : 0;
    table.noteCount("{} lines of text above the table were passed over", lines - used);
    table.mostCells = table.hasNames ? names.size() : table.columns.size();
    table.columns.resize(std::max(table.columns.size(), names.size()));
    names.resize(table.columns.size());
    units.resize(table.columns.size());
    std::ranges::replace_if(units, isMissingCell, "");
    for (std::size_t i = 0; i < names.size(); ++i) {
        Column& column = table.columns[i];
        const std::string unit = unitIn(names[i]);
        column.kind = column.head.empty() && !unit.empty() ? Column::Kind::Number : column.kind;
        table.channels.push_back(
            {names[i], isUnitCell(units[i]) || unit.empty() ? units[i] : unit, column.kind == Column::Kind::Number});
    }
    takeUnitsBesideNumbers(table);
}

} // namespace ecgait
