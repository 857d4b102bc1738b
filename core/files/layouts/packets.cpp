// Each row holds many samples that follow each other: as a list in one cell, or in its last cells.
#include "core/files/layouts/layouts.h"
#include "core/files/text/stamp.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <cmath>

namespace ecgait {
namespace {

// Every table is probed for packets, so that must stay cheap.
constexpr std::size_t mostProbedSamples = 12;

/// Such as an accelerometer's "[[x, y, z], [x, y, z]]".
bool holdsTriples(std::string_view list) {
    return (list.starts_with("[[") || list.starts_with("[(")) && std::ranges::count(cutAt(list, "])"), ',') == 2;
}

Cells itemsOfList(std::string_view list) {
    if (Cells axes; holdsTriples(list)) {
        for (; !list.empty(); takeUpTo(list, list.find_first_not_of("[]() ,"))) {
            takeUpTo(list, list.find_first_not_of("[( "));
            axes.emplace_back(trimmed(cutAt(list, "]),")));
        }
        return axes;
    }
    list.remove_prefix(std::min(list.find_first_not_of("[({ "), list.size()));
    list = list.substr(0, list.find_last_not_of("])} ,;") + 1);
    const bool hasBlanksAlone = holds(list, " ") && !holdsAny(list, {", ", ",\n"});
    Cells items;
    CellSplitter(holds(list, ";") ? ';' : (holds(list, "|") ? '|' : (hasBlanksAlone ? ' ' : ',')))(
        holds(list, "\"") ? "" : list, items);
    return items;
}

struct PacketLayout {
    std::size_t column;
    bool isList;           ///< otherwise the samples run from that column to the last
    std::size_t count = 0; ///< of those columns, if their names number them

    /// Nothing for a title or the names.
    [[nodiscard]] Cells samplesOf(const Row& row) const {
        const std::span<const Cell> cells = row.filled().subspan(std::min(column, row.filled().size()));
        Cells samples = isList && !cells.empty() ? itemsOfList(cells[0]) : Cells(cells.begin(), cells.end());
        samples.resize(count > 0 ? std::min(count, samples.size()) : samples.size());
        const auto opening = std::span(samples).first(std::min(samples.size(), mostProbedSamples));
        const auto isSample = [](Cell cell) { return isNumberCell(cell) || isMissingCell(cell); };
        return !opening.empty() && isSample(opening[0]) &&
                       2 * std::ranges::count_if(opening, isSample) > std::ssize(opening)
                   ? samples
                   : Cells();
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
        const bool hasDecimalComma = layout.isList && isNumberCell(row.at(layout.column));
        if (Cells samples = hasDecimalComma ? Cells() : layout.samplesOf(row);
            samples.size() >= (layout.isList || layout.count > 0 || isAsked ? 2 : 4)) {
            packets.push_back(std::move(samples));
        }
    }
    // In the shortest packets, a step along a row is not much less than one down a column.
    return 2 * packets.size() > rows.size() &&
           (isAsked ||
            (layout.isList && (packets[0].size() >= surelyLong || holdsTriples(rows[0].at(layout.column)))) ||
            followEachOther(packets, layout.count > 0 && layout.count < 4 ? 0.8 : 0.6));
}

/// Columns such as "ecg0" to "ecg24", which others may follow.
std::optional<PacketLayout> numberedColumnsIn(const Cells& names) {
    const auto stemOf = [](std::string_view name) { return name.substr(0, name.find_last_not_of("0123456789") + 1); };
    const auto follows = [&](Cell name, Cell next) {
        return stemOf(name) == stemOf(next) && toNumber(name.substr(stemOf(name).size())).value_or(NAN) + 1.0 ==
                                                   toNumber(next.substr(stemOf(next).size()));
    };
    const auto first = std::ranges::adjacent_find(names, follows);
    const auto last = std::adjacent_find(first, names.end(), std::not_fn(follows));
    return first == names.end()
               ? std::nullopt
               : std::optional(PacketLayout{static_cast<std::size_t>(first - names.begin()), false,
                                            static_cast<std::size_t>(last - first) + (last == names.end() ? 0 : 1)});
}

std::optional<PacketLayout> packetLayoutIn(const Head& head, const Row& names, bool isAsked) {
    constexpr std::size_t mostLeading = 12;
    const std::span<const Row> probes = head.run;
    // Beside a column that is called the ECG, lists are something else.
    const auto mayHoldEcg = [&](std::size_t column) {
        return names.cells.size() < 2 || namesEcg(names.at(column)) || std::ranges::none_of(names.cells, namesEcg);
    };
    if (const std::optional<PacketLayout> numbered = numberedColumnsIn(names.cells);
        numbered && mayHoldEcg(numbered->column) && fits(*numbered, probes, isAsked)) {
        return numbered;
    }
    for (const auto& [isList, needsNoEvidence] :
         {std::pair(true, isAsked), std::pair(false, false), std::pair(false, isAsked)}) {
        for (std::size_t column = 0; column < std::min(mostLeading, probes.back().cells.size()); ++column) {
            if (mayHoldEcg(column) && !saysTime(names.at(column)) && fits({column, isList}, probes, needsNoEvidence)) {
                return PacketLayout{column, isList};
            }
        }
    }
    return std::nullopt;
}

std::size_t stampColumnOf(const Row& first, const Row& last, const Row& names, const PacketLayout& layout) {
    for (std::size_t i = 0; i < (layout.isList || layout.count > 0 ? first.cells.size() : layout.column); ++i) {
        const double advance = numberInCell(last.at(i)).value_or(0.0) - numberInCell(first.at(i)).value_or(0.0);
        // A packet's number is no time.
        const bool isTime = names.at(i).empty() ? advance > 2.0 * static_cast<double>(last.number - first.number)
                                                : saysTime(names.at(i)) || secondsPer(unitIn(names.at(i)));
        if (i != layout.column && (kindOf(first.at(i)) == Column::Kind::Clock || (isTime && advance > 0.0))) {
            return i;
        }
    }
    return SIZE_MAX;
}

/// Rows that each hold a whole recording, with its date and its rate.
RowSource rowsOfRecordings(const PacketLayout& layout, std::size_t dateColumn, std::size_t rateColumn,
                           Reshaping& reshaping) {
    struct Piece {
        std::string date;
        double start;
        Hertz rate;
        StoredCells samples;
    };
    const auto pieces = std::make_shared<std::vector<Piece>>();
    ClockReader clock;
    reshaping.input.rows([&](const Row& row) {
        if (const Cells samples = layout.samplesOf(row);
            samples.size() > 1 && row.at(dateColumn).starts_with(reshaping.options.part.value_or(""))) {
            const std::optional<Stamp> stamp = clock(row.at(dateColumn));
            if (!stamp) {
                throw Error(fmt::format("the recording in line {} has no date", row.number));
            }
            checkRate(
                pieces
                    ->emplace_back(Piece{printable(row.at(dateColumn)), stamp->value(),
                                         Hertz(numberInCell(row.at(rateColumn)).value_or(0.0)), StoredCells(samples)})
                    .rate);
        }
    });
    std::ranges::stable_sort(*pieces, {}, &Piece::start);
    std::ranges::transform(*pieces, std::back_inserter(reshaping.parts), &Piece::date);
    if (pieces->empty() || Seconds(pieces->back().start - pieces->front().start) > limits::longestRecording) {
        throw pieces->empty() ? NeedsChoice(Error("it holds no recording of that date"), {})
                              : NeedsChoice(Error("its recordings span more than a year", Remedy::PickPart,
                                                  fmt::format(". They are {}", fmt::join(reshaping.parts, ", "))),
                                            {});
    }
    if (clock.knowsDate()) {
        reshaping.input.start =
            StartTime{pieces->front().start + static_cast<double>(clock.correction()), clock.zoneOffset()};
    }
    return [pieces](const RowSink& sink) {
        Seconds end{};
        for (std::size_t number = 1; const Piece& piece : *pieces) {
            const Seconds start(piece.start - pieces->front().start > end.count() + 1.0
                                    ? piece.start - pieces->front().start
                                    : end.count());
            end = start;
            double index = 0.0;
            for (std::string_view rest = piece.samples.bytes; !rest.empty(); end = start + ++index / piece.rate) {
                sink({{Cell(fmt::format("{:.7f}", end.count()), true), StoredCells::take(rest)}, {}, number++});
            }
        }
    };
}

RowSource rowsOfPackets(const PacketLayout& layout, std::size_t stampColumn, std::size_t firstLine,
                        Reshaping& reshaping) {
    return [=, rows = reshaping.input.rows, &reshaping](const RowSink& sink) {
        std::size_t passedOver = 0;
        rows([&](const Row& row) {
            const Cells samples = row.number >= firstLine ? layout.samplesOf(row) : Cells();
            passedOver += row.number >= firstLine && samples.empty() && !row.filled().empty() ? 1 : 0;
            const std::ptrdiff_t width = holdsTriples(row.at(layout.column)) ? 3 : 1;
            Row plain{Cells(static_cast<std::size_t>(width) + (stampColumn == SIZE_MAX ? 0 : 1), row.at(stampColumn)),
                      {},
                      row.number};
            for (auto sample = samples.begin(); samples.end() - sample >= width; sample += width) {
                std::replace_copy(sample, sample + width, plain.cells.end() - width, Cell(), Cell("-"));
                sink(plain);
            }
        });
        if (passedOver > 0) {
            reshaping.notes["packets without samples"] =
                fmt::format("{} lines without a packet were passed over", passedOver);
        }
    };
}

} // namespace

RowSource fromPackets(const Head& head, Reshaping& reshaping) {
    const auto isNames = [](const Row& row) {
        return !row.filled().empty() && !holdsAny(row.line, {":", "="}) &&
               std::ranges::none_of(row.cells, [](Cell cell) { return isValueCell(cell) || cell.starts_with('['); });
    };
    const auto named =
        std::ranges::find_if(std::span(head.rows).first(std::min<std::size_t>(head.rows.size(), 30)), isNames);
    const std::optional<PacketLayout> layout = packetLayoutIn(
        head,
        named - std::span(head.rows).begin() < std::min<std::ptrdiff_t>(30, std::ssize(head.rows)) ? *named : Row(),
        reshaping.isAsked);
    const auto first = std::ranges::find_if(
        head.rows, [&](const Row& row) { return layout && row.number > 0 && layout->samplesOf(row).size() > 1; });
    if (!layout || first == head.rows.end()) {
        return {};
    }
    const auto above = std::find_if(std::reverse_iterator(first), head.rows.rend(),
                                    [](const Row& row) { return !row.filled().empty(); });
    const Row names =
        above != head.rows.rend() && isNames(*above) && above->cells.size() > layout->column ? *above : Row();
    std::vector<std::string> titles;
    std::transform(head.rows.begin(), names.cells.empty() ? first : std::prev(above.base()), std::back_inserter(titles),
                   [](const Row& row) { return row.text(); });
    const std::size_t length = layout->samplesOf(*first).size();
    reshaping.notes["packets"] =
        fmt::format("each row was read as samples that follow each other, {} in the first", length);
    const bool isWithings = holds(lowered(names.line), "wearposition");
    reshaping.input.format = isWithings ? "withings" : reshaping.input.format;
    reshaping.input.separator = ';';
    const std::size_t stamp = stampColumnOf(*first, head.probes.back(), names, *layout);
    const auto rate = static_cast<std::size_t>(std::ranges::find_if(names.cells,
                                                                    [](Cell name) {
                                                                        return namesRate(name) ||
                                                                               lowered(name) == "hz" ||
                                                                               lowered(name) == "rate";
                                                                    }) -
                                               names.cells.begin());
    const bool areRecordings =
        rate < names.cells.size() && kindOf(first->at(stamp)) == Column::Kind::Clock && length > 1000;
    titles.insert(titles.end(), rate < names.cells.size() && !areRecordings ? 1 : 0,
                  fmt::format("# Sample rate: {}", std::string_view(first->at(rate))));
    const std::string time(areRecordings ? Cell("time [s]")
                                         : (names.at(stamp).empty() ? Cell("time") : names.at(stamp)));
    const std::string label(isWithings ? Cell("ECG [µV]")
                                       : (names.cells.empty() ? Cell("signal") : names.at(layout->column)));
    const bool hasAxes = holdsTriples(first->at(layout->column));
    return [=, rows = areRecordings ? rowsOfRecordings(*layout, stamp, rate, reshaping)
                                    : rowsOfPackets(*layout, stamp, first->number, reshaping)](const RowSink& sink) {
        std::ranges::for_each(titles, [&](const std::string& title) { sink(Row::title(title)); });
        Row heading{hasAxes ? Cells{Cell("x"), Cell("y"), Cell("z")} : Cells{Cell(label)}};
        heading.cells.insert(heading.cells.begin(), stamp == SIZE_MAX ? 0 : 1, Cell(time));
        sink(heading);
        rows(sink);
    };
}

} // namespace ecgait
