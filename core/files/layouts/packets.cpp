// Each row holds many samples that follow each other: as a list in one cell, or in its last cells.
#include "core/files/layouts/layouts.h"

namespace ecgait {
namespace {

// Every table is probed for packets, so that must stay cheap.
constexpr std::size_t mostProbedSamples = 12;

bool hasCells(const Row& row) { return !row.filled().empty(); }
/// Such as an accelerometer's "[[x, y, z], [x, y, z]]".
bool holdsTriples(std::string_view list) { return matches<R"(^\[[\[(](?:[^,\])]++,){2}[^,\])]++[\])])">(list); }

Cells itemsOfList(std::string_view list) {
    constexpr std::string_view wrapping = "[]{}()' \r\n";
    const bool isFlat = holdsTriples(list) || !matches<R"([\])][, ]*+[\[(]|")">(list);
    list = list.substr(0, isFlat ? list.find_last_not_of("])} ,;") + 1 : 0);
    const std::string_view marks =
        holdsAny(list, {";", "|"}) ? ";|" : (holds(list, " ") && !holdsAny(list, {", ", ",\n"}) ? " " : ",");
    Cells items;
    while (list.find_first_not_of(wrapping) != std::string_view::npos) {
        takeUpTo(list, list.find_first_not_of(wrapping));
        const std::string_view item = cutAt(list, marks);
        items.emplace_back(item.substr(0, item.find_last_not_of(wrapping) + 1));
    }
    return items;
}

struct PacketLayout {
    std::size_t column;
    bool isList;           ///< otherwise the samples run from that column to the last
    std::size_t count = 0; ///< of those columns, if their names number them

    /// Nothing for a title or the names.
    [[nodiscard]] Cells samplesOf(const Row& row) const {
        const auto cells = row.filled() | std::views::drop(column) | std::views::take(count > 0 ? count : 1U << 30U);
        Cells samples = isList ? itemsOfList(row.at(column)) : Cells(cells.begin(), cells.end());
        const auto opening = samples | std::views::take(mostProbedSamples);
        const auto isSample = [](Cell cell) { return isNumberCell(cell) || isMissingCell(cell); };
        const bool areMost = 2 * std::ranges::count_if(opening, isSample) > std::ssize(opening);
        return areMost && isSample(samples[0]) ? std::move(samples) : Cells();
    }
};

/// Samples in a row of time change little from one to the next, and from one row's end to the next row's start.
/// Channels side by side change little down their columns.
bool followEachOther(const std::vector<Cells>& packets, double largestShare) {
    double along = 0.0;
    double down = 0.0;
    double between = 0.0;
    double opening = 0.0; // large if the first cell is no sample
    const auto distance = [](Cell first, Cell second) {
        return std::fmax(std::abs(numberInCell(first).value_or(NAN) - numberInCell(second).value_or(NAN)), 0.0);
    };
    for (std::size_t row = 1; row < packets.size(); ++row) {
        const std::size_t count = std::min({packets[row - 1].size(), packets[row].size(), mostProbedSamples});
        between += distance(packets[row - 1].back(), packets[row].front());
        opening += distance(packets[row][0], packets[row][1]);
        for (std::size_t i = 1; i < count; ++i) {
            along += distance(packets[row][i - 1], packets[row][i]) / static_cast<double>(count - 1);
            down += distance(packets[row - 1][i], packets[row][i]) / static_cast<double>(count - 1);
        }
    }
    return packets.size() > 3 && kindOf(packets[0].back()).value_or(Column::Kind::Number) == Column::Kind::Number &&
           std::max({along, between, opening}) < largestShare * down;
}

bool fits(const PacketLayout& layout, std::span<const Row> rows, bool isAsked) {
    constexpr std::size_t surelyLong = 32;
    std::vector<Cells> packets;
    for (const Row& row : rows) {
        const Cells samples = layout.samplesOf(row);
        const auto numbers = std::ranges::count_if(samples | std::views::take(mostProbedSamples), isNumberCell);
        const bool isOneNumber = layout.isList && isNumberCell(row.at(layout.column)); // such as "0,5"
        pushIf(packets, !isOneNumber && numbers >= (layout.isList || layout.count > 0 || isAsked ? 2 : 4), samples);
    }
    // In the shortest packets, a step along a row is not much less than one down a column.
    const bool isSure = layout.isList && !packets.empty() &&
                        (packets[0].size() >= surelyLong || holdsTriples(rows[0].at(layout.column)));
    const double share = layout.count > 0 && layout.count < 4 ? 0.8 : 0.6;
    return 2 * packets.size() > rows.size() && (isAsked || isSure || followEachOther(packets, share));
}

std::optional<PacketLayout> packetLayoutIn(const Head& head, const Row& names, bool isAsked, bool isMotion) {
    constexpr std::size_t mostLeading = 12;
    // Beside a column that is called the ECG, lists are something else.
    const auto mayHoldEcg = [&](std::size_t column) {
        return names.cells.size() < 2 || namesEcg(names.at(column)) != isMotion ||
               std::ranges::none_of(names.cells, namesEcg);
    };
    // Columns such as "ecg0" to "ecg24", which others may follow. The first may lack its number, or alone have a unit.
    const auto follows = [](Cell name, Cell next) {
        const auto split = match<R"(^(?!unnamed)(.+?)[._ \[(]?(\d{0,4})[\])]?(?: ?[\[(]\D*|_.?.?v)?$)">;
        const auto [own, other] = std::pair(split(name), split(next));
        const bool isNext = own[2].empty() || toNumber(other[2]) == *toNumber(own[2]) + 1.0;
        return !other[2].empty() && (name == other[1] || (own[1] == other[1] && isNext));
    };
    for (PacketLayout run{0, false, 1}; !isMotion && run.column < names.cells.size(); ++run.count) {
        if (const std::size_t end = run.column + run.count; !follows(names.at(end - 1), names.at(end))) {
            if (run.count > 1 && mayHoldEcg(run.column) && fits(run, head.run, isAsked)) {
                return run;
            }
            run = {end, false, 0};
        }
    }
    for (const auto& [isList, needsNoEvidence] : {std::pair(true, isAsked), {false, false}, {false, isAsked}}) {
        for (std::size_t column = 0; column < std::min(mostLeading, head.run.back().cells.size()); ++column) {
            if (mayHoldEcg(column) && !saysTime(names.at(column)) && !matches<"gyr|mag">(names.at(column)) &&
                (isList || !isMotion) && fits({column, isList}, head.run, needsNoEvidence)) {
                return PacketLayout{column, isList};
            }
        }
    }
    return std::nullopt;
}

std::size_t stampColumnOf(const Row& first, const Head& head, const Row& names, const Row& units, PacketLayout layout) {
    const Row& last = head.probes.back();
    for (std::size_t i = 0; i < (layout.isList || layout.count > 0 ? first.cells.size() : layout.column); ++i) {
        const auto valueIn = [i](auto& row) { return numberInCell(match<R"(^.*\d)">(row.at(i))[0]).value_or(NAN); };
        Column column;
        std::ranges::transform(head.rows, std::back_inserter(column.head), valueIn);
        const bool isSaid = saysTime(names.at(i)) || secondsPer(unitIn(names.at(i))) || secondsPer(units.at(i));
        const bool isTime = names.at(i).empty() // a packet's number is none, and a clock may start again
                                ? valueIn(last) - valueIn(first) > 2.0 * static_cast<double>(last.number - first.number)
                                : isSaid && column.stepsUp() > 3 * column.stepsDown();
        if (i != layout.column && (kindOf(first.at(i)) == Column::Kind::Clock || isTime)) {
            return i;
        }
    }
    return SIZE_MAX;
}

/// Rows that each hold a whole recording, with its date and its rate.
RowSource rowsOfRecordings(const PacketLayout& layout, std::size_t dateColumn, std::size_t rateColumn, Table& table) {
    const auto pieces = std::make_shared<std::multimap<double, std::pair<Hertz, StoredCells>>>(); // by their starts
    ClockReader clock;
    table.rows([&](const Row& row) {
        if (const Cells samples = layout.samplesOf(row);
            samples.size() > 1 && row.at(dateColumn).starts_with(table.options.part.value_or(""))) {
            const std::optional<Stamp> stamp = clock(row.at(dateColumn));
            const double start =
                stamp ? stamp->value() : throw Error(fmt::format("the recording in line {} has no date", row.number));
            const Hertz rate(numberInCell(row.at(rateColumn)).value_or(0.0));
            checkRate(rate);
            pieces->emplace(start, std::pair(rate, StoredCells(samples)));
            table.parts.push_back(printable(row.at(dateColumn)));
        }
    });
    std::ranges::sort(table.parts);
    const double first =
        !pieces->empty() ? pieces->begin()->first : throw NeedsChoice(Error("it holds no recording of that date"), {});
    if (Seconds(pieces->rbegin()->first - first) > limits::longestRecording) {
        const std::string dates = fmt::format(". They are {}", fmt::join(table.parts, ", "));
        throw NeedsChoice(Error("its recordings span more than a year", Remedy::PickPart, dates), {});
    }
    table.start = clock.knowsDate() ? StartTime{first + static_cast<double>(clock.correction()), clock.zoneOffset()}
                                    : table.start;
    return [pieces, first](const RowSink& sink) {
        double time = 0.0;
        for (std::size_t number = 1; const auto& [start, piece] : *pieces) {
            time = start - first > time + 1.0 ? start - first : time;
            for (std::string_view rest = piece.second.bytes; !rest.empty(); time += piece.first.period().count()) {
                sink({{Cell(fmt::format("{:.7f}", time), true), StoredCells::take(rest)}, {}, number++});
            }
        }
    };
}

/// A row's marker belongs to its last sample, as its stamp does.
RowSource rowsOfPackets(const PacketLayout& layout, std::size_t stamp, std::size_t marker, std::size_t firstLine,
                        Table& table) {
    return [=, rows = table.rows, &table](const RowSink& sink) {
        std::size_t& passedOver = table.countedNotes["{} lines without a whole packet were left out"] = 0;
        rows([&, length = std::size_t{0}, held = std::string()](const Row& row) mutable {
            Cells samples = row.number >= firstLine ? layout.samplesOf(row) : Cells();
            const bool isShort = samples.size() < std::exchange(length, samples.size());
            samples.resize(isShort && row.isUnfinished && !holds(row.line, "]") ? 0 : samples.size()); // it is cut off
            passedOver += row.number >= firstLine && samples.empty() && hasCells(row) ? 1 : 0;
            const std::ptrdiff_t width = holdsTriples(row.at(layout.column)) ? 3 : 1;
            Row plain{{}, {}, row.number};
            for (auto sample = samples.begin(); samples.end() - sample >= width; sample += width) {
                plain.cells.assign(stamp == SIZE_MAX ? 0 : 1, row.at(stamp));
                std::replace_copy(sample, sample + width, std::back_inserter(plain.cells), Cell(), Cell("-"));
                pushIf(plain.cells, marker != SIZE_MAX, sample + width == samples.end() ? row.at(marker) : Cell(held));
                sink(plain);
            }
            held = samples.empty() ? held : std::string(row.at(marker));
        });
    };
}

bool isNames(const Row& row) {
    return hasCells(row) && !matches<"(?<!unnamed):|=">(row.line) &&
           std::ranges::none_of(row.cells, [](Cell cell) { return isValueCell(cell) || cell.starts_with('['); });
}

} // namespace

RowSource fromPackets(const Head& head, Table& table) {
    const auto top = std::span(head.rows) | std::views::take(30);
    const auto named = std::ranges::find_if(top, isNames);
    const auto layout = packetLayoutIn(head, named != top.end() ? *named : Row(), table.isAsked, table.isMotion);
    const auto first = std::ranges::find_if(head.rows, [&](const Row& row) {
        return layout && row.number > 0 && layout->samplesOf(row).size() > 1 && matches<R"(\b\d)">(row.line);
    });
    if (first == head.rows.end()) {
        return {};
    }
    auto above = std::find_if(std::reverse_iterator(first), head.rows.rend(), hasCells);
    const bool hasUnits =
        head.rows.rend() - above > 1 && isNames(above[1]) && above[1].cells.size() >= above->cells.size() &&
        std::ranges::all_of(above->cells, [](Cell cell) { return isUnit(cell) || isMissingCell(cell); });
    const Row units = hasUnits ? *above++ : Row();
    const Row names =
        above != head.rows.rend() && isNames(*above) && above->cells.size() > layout->column ? *above : Row();
    std::vector<std::string> titles;
    std::transform(head.rows.begin(), names.cells.empty() ? first : std::prev(above.base()), std::back_inserter(titles),
                   std::mem_fn(&Row::text));
    const std::size_t length = layout->samplesOf(*first).size();
    table.note("each row was read as samples that follow each other, {} in the first", length);
    const bool isWithings = matches<"wearposition">(names.line);
    table.format = isWithings ? "withings" : table.format;
    table.separator = ';';
    const bool hasAxes = std::ranges::any_of(first->cells, holdsTriples) ||
                         std::ranges::count_if(names.cells, matches<R"(acc(?!u).*[xyz]|^a?[xyz](\b|_m?g$|_acc))">) >= 3;
    table.acceleration = hasAxes && !table.acceleration ? table.rows : table.acceleration;
    const std::size_t stamp = stampColumnOf(*first, head, names, units, *layout);
    const auto isRate = [](Cell name) { return namesRate(name) || matches<"^(?:hz|rate)$">(name); };
    const std::size_t rate = indexWhere(names.cells, isRate);
    const bool hasRate = rate < names.cells.size();
    const bool areRecordings = hasRate && kindOf(first->at(stamp)) == Column::Kind::Clock && length > 1000;
    pushIf(titles, hasRate && !areRecordings, "# Sample rate: " + std::string(first->at(rate)));
    const auto nameOr = [&](std::size_t i, const char* word) {
        const std::string name(names.at(i).empty() ? Cell(word) : names.at(i));
        return isUnit(units.at(i)) ? fmt::format("{} [{}]", name, units.at(i)) : name;
    };
    const std::string label = isWithings ? "ECG [µV]" : nameOr(layout->column, "signal");
    auto heading = holdsTriples(first->at(layout->column)) ? textsIn("x,y,z", ',') : std::vector{label};
    heading.insert(heading.begin(), stamp == SIZE_MAX ? 0 : 1, areRecordings ? "time [s]" : nameOr(stamp, "time"));
    std::size_t marker = indexWhere(names.cells, namesMarkerColumn);
    marker = marker < names.cells.size() && !matches<R"(^\[(?![a-z][^,]*$))">(first->at(marker)) ? marker : SIZE_MAX;
    pushIf(heading, marker != SIZE_MAX, "marker");
    const RowSource rows = areRecordings ? rowsOfRecordings(*layout, stamp, rate, table)
                                         : rowsOfPackets(*layout, stamp, marker, first->number, table);
    return [=](const RowSink& sink) {
        std::ranges::for_each(titles, sink, Row::title);
        sink(Row::heading(heading));
        rows(sink);
    };
}

} // namespace ecgait
