// Each row holds many samples that follow each other: as a list in one cell, or in its last cells.
#include "core/files/channels.h"
#include "core/files/layouts/layouts.h"
#include "core/files/text/stamp.h"
#include "core/files/text/table_labels.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace ecgait {
namespace {

using Texts = std::vector<std::string_view>;

// Every table is probed for packets, so that must stay cheap.
constexpr std::size_t mostProbedSamples = 12;
constexpr std::size_t mostProbedRows = 60;

/// A list between brackets stays one cell, with or without quotes.
Texts cellsWithLists(std::string_view line, char separator) {
    Texts joined;
    for (const std::string_view cell : cellsOf(line, separator)) {
        if (!joined.empty() && joined.back().starts_with('[') && !joined.back().ends_with(']')) {
            joined.back() = {joined.back().data(), cell.data() + cell.size()};
        } else {
            joined.push_back(cell);
        }
    }
    dropEmptyLastCells(joined);
    return joined;
}

Texts itemsOfList(std::string_view list) {
    list.remove_prefix(std::min(list.find_first_not_of("[({ "), list.size()));
    list = list.substr(0, list.find_last_not_of("])} ,;") + 1);
    const bool hasBlanksAlone = holds(list, " ") && !holds(list, ", ");
    const char mark = holds(list, ";") ? ';' : (holds(list, "|") ? '|' : (hasBlanksAlone ? ' ' : ','));
    return cellsOf(list, mark);
}

struct PacketLayout {
    char separator;
    std::size_t column;
    bool isList;           ///< otherwise the samples run from that column to the last
    std::size_t count = 0; ///< of those columns, if their names number them

    /// Nothing for a title or the names.
    [[nodiscard]] Texts samplesOf(const Texts& cells) const {
        if (column >= cells.size()) {
            return {};
        }
        Texts samples = isList ? itemsOfList(cells[column])
                               : Texts(cells.begin() + static_cast<std::ptrdiff_t>(column), cells.end());
        samples.resize(count > 0 ? std::min(count, samples.size()) : samples.size());
        const auto opening = std::span(samples).first(std::min(samples.size(), mostProbedSamples));
        const auto isSample = [](std::string_view cell) { return numberInCell(cell) || isMissingCell(cell); };
        const bool areSamples = !opening.empty() && isSample(opening[0]) &&
                                2 * std::ranges::count_if(opening, isSample) > std::ssize(opening);
        return areSamples ? samples : Texts();
    }
};

/// Samples in a row of time change little from one to the next, and from one row's end to the next row's start.
/// Channels side by side change little down their columns. Returns the step between rows, if it is the former.
std::optional<double> seamOf(const std::vector<Texts>& packets, double largestShare = 0.6) {
    double along = 0.0;
    double down = 0.0;
    double seam = 0.0;
    double opening = 0.0; // large if the first cell is no sample
    const auto distance = [](std::string_view first, std::string_view second) {
        const double apart = numberInCell(first).value_or(NAN) - numberInCell(second).value_or(NAN);
        return std::isnan(apart) ? 0.0 : std::abs(apart);
    };
    for (std::size_t row = 1; row < packets.size(); ++row) {
        const std::size_t count = std::min({packets[row - 1].size(), packets[row].size(), mostProbedSamples});
        seam += distance(packets[row - 1].back(), packets[row].front());
        opening += distance(packets[row][0], packets[row][1]);
        for (std::size_t i = 1; i < count; ++i) {
            along += distance(packets[row][i - 1], packets[row][i]) / static_cast<double>(count - 1);
            down += distance(packets[row - 1][i], packets[row][i]) / static_cast<double>(count - 1);
        }
    }
    return packets.size() > 3 && std::max({along, seam, opening}) < largestShare * down ? std::optional(seam / down)
                                                                                        : std::nullopt;
}

/// The lower the likelier; nothing if the rows are not laid out so.
std::optional<double> doubtOf(const PacketLayout& layout, const std::vector<Texts>& rows) {
    constexpr std::size_t surelyLong = 32;
    std::vector<Texts> packets;
    for (const Texts& cells : rows) {
        const bool hasDecimalComma =
            layout.isList && layout.column < cells.size() && numberInCell(cells[layout.column], DecimalMark::Comma);
        if (Texts samples = layout.samplesOf(cells);
            !hasDecimalComma && samples.size() >= (layout.isList || layout.count > 0 ? 2 : 4)) {
            packets.push_back(std::move(samples));
        }
    }
    if (2 * packets.size() <= rows.size()) {
        return std::nullopt;
    }
    if (layout.count > 0) { // in the shortest packets, a step along a row is not much less than one down a column
        return seamOf(packets, layout.count < 4 ? 0.8 : 0.6);
    }
    // A whole line is no list, unless brackets say so.
    const Texts& row = rows.back();
    const bool isCell = layout.isList && (row.size() > 1 || (!row.empty() && row[0].starts_with('[')));
    if (isCell && packets[0].size() >= surelyLong && row.size() < surelyLong) {
        return seamOf(packets).value_or(1.0);
    }
    // The items of a list look like cells too, if it is cut at the wrong mark. So do all but the first of the samples.
    const std::optional<double> seam = layout.isList && !isCell ? std::nullopt : seamOf(packets);
    return seam ? std::optional(layout.isList ? *seam : 2.0 + static_cast<double>(layout.column)) : std::nullopt;
}

/// Columns such as "ecg0" to "ecg24", which others may follow.
std::optional<PacketLayout> numberedColumnsIn(const Texts& names, char separator) {
    const auto stemOf = [](std::string_view name) { return name.substr(0, name.find_last_not_of("0123456789") + 1); };
    const auto numberOf = [&](std::string_view name) {
        return toNumber(name.substr(stemOf(name).size())).value_or(NAN);
    };
    for (std::size_t first = 0; first + 1 < names.size(); ++first) {
        std::size_t count = 1;
        while (first + count < names.size() && stemOf(names[first + count]) == stemOf(names[first]) &&
               numberOf(names[first + count]) == numberOf(names[first]) + static_cast<double>(count)) {
            ++count;
        }
        if (count > 1) {
            return PacketLayout{separator, first, false, count};
        }
    }
    return std::nullopt;
}

std::optional<PacketLayout> packetLayoutIn(const LaidOutText& text) {
    constexpr std::size_t mostLeading = 12;
    const auto probes = text.probes().first(std::min<std::size_t>(text.probes().size(), mostProbedRows));
    std::optional<PacketLayout> best;
    double least = HUGE_VAL;
    for (const char separator : {',', ';', '\t', ' '}) {
        std::vector<Texts> rows;
        for (const std::string_view line : probes) {
            rows.push_back(cellsWithLists(line, separator));
        }
        Texts names = cellsWithLists(text.head()[0], separator);
        if (std::ranges::any_of(names, [](std::string_view cell) {
                return toNumber(cell) || (cell.starts_with('[') && holds(cell, ","));
            })) {
            names.clear(); // it is a row already
        }
        if (const std::optional<PacketLayout> numbered = numberedColumnsIn(names, separator);
            numbered && (namesEcg(names[numbered->column]) || std::ranges::none_of(names, namesEcg)) &&
            doubtOf(*numbered, rows)) {
            return numbered;
        }
        const bool hasEcgColumn = names.size() > 1 && std::ranges::any_of(names, namesEcg);
        const std::size_t columns = std::min(mostLeading, std::ranges::max(rows, {}, &Texts::size).size());
        for (std::size_t column = 0; column < columns; ++column) {
            if (hasEcgColumn && (column >= names.size() || !namesEcg(names[column]))) {
                continue; // beside a column that is called the ECG, lists are something else
            }
            for (const PacketLayout layout :
                 {PacketLayout{separator, column, true}, PacketLayout{separator, column, false}}) {
                if (const double doubt = doubtOf(layout, rows).value_or(HUGE_VAL); doubt < least) {
                    least = doubt;
                    best = layout;
                }
            }
        }
    }
    return best;
}

struct PacketRow {
    Texts cells;
    Texts samples;
};

std::optional<std::size_t> stampColumnOf(const std::vector<PacketRow>& rows, const Texts& names,
                                         const PacketLayout& layout) {
    const Texts& first = rows.front().cells;
    const Texts& last = rows.back().cells;
    for (std::size_t i = 0;
         i < (layout.isList || layout.count > 0 ? std::min(first.size(), last.size()) : layout.column); ++i) {
        const double advance = numberInCell(last[i]).value_or(0.0) - numberInCell(first[i]).value_or(0.0);
        // A packet's number is no time.
        const bool isTime = i < names.size() ? saysTime(names[i]) || secondsPer(unitIn(names[i]))
                                             : advance > 2.0 * static_cast<double>(rows.size());
        if (i != layout.column && (ClockReader()(first[i]) || (isTime && advance > 0.0))) {
            return i;
        }
    }
    return std::nullopt;
}

std::optional<std::size_t> rateColumnOf(const Texts& names) {
    const auto found = std::ranges::find_if(names, [](std::string_view name) {
        const std::string lower = lowered(name);
        return lower == "fs" || lower == "hz" || lower == "rate" || holds(lower, "frequency") ||
               (holds(lower, "sampl") && holds(lower, "rate"));
    });
    return found == names.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - names.begin()));
}

/// Rows that each hold a whole recording, with its date and its rate.
std::string tableOfRecordings(const std::vector<PacketRow>& rows, std::size_t stampColumn, std::size_t rateColumn,
                              Reshaping& reshaping) {
    struct Piece {
        double start;
        double rate;
        const Texts* samples;
    };
    std::vector<Piece> pieces;
    ClockReader clock;
    for (const PacketRow& row : rows) {
        const bool isWhole = std::max(stampColumn, rateColumn) < row.cells.size();
        const std::optional<Stamp> stamp = isWhole ? clock(row.cells[stampColumn]) : std::nullopt;
        if (!stamp) {
            throw Error(fmt::format("recording {} in the file has no date or no rate", pieces.size() + 1));
        }
        pieces.push_back({stamp->value(), numberInCell(row.cells[rateColumn]).value_or(0.0), &row.samples});
        checkRate(Hertz(pieces.back().rate));
    }
    std::ranges::stable_sort(pieces, {}, &Piece::start);
    if (clock.knowsDate()) {
        reshaping.start = StartTime{pieces[0].start + static_cast<double>(clock.correction()), clock.zoneOffset()};
    }
    std::string table;
    double end = 0.0;
    for (const Piece& piece : pieces) {
        const double start = piece.start - pieces[0].start > end + 1.0 ? piece.start - pieces[0].start : end;
        for (std::size_t i = 0; i < piece.samples->size(); ++i) {
            fmt::format_to(std::back_inserter(table), "{:.7f};{}\n", start + static_cast<double>(i) / piece.rate,
                           trimmed((*piece.samples)[i]));
        }
        end = start + static_cast<double>(piece.samples->size()) / piece.rate;
        checkPlainSize(table);
    }
    return table;
}

std::string tableOfPackets(const std::vector<PacketRow>& rows, std::optional<std::size_t> stampColumn) {
    std::string table;
    for (const PacketRow& row : rows) {
        const std::string stamp =
            stampColumn ? plainCell(*stampColumn < row.cells.size() ? row.cells[*stampColumn].substr(0, 60) : "") + ';'
                        : "";
        for (const std::string_view sample : row.samples) {
            ((table += stamp) += sample.empty() ? "-" : trimmed(sample)) += ";\n";
        }
        checkPlainSize(table);
    }
    return table;
}

} // namespace

std::optional<std::string> fromPackets(const LaidOutText& text, ReadOptions& /*options*/, Reshaping& reshaping) {
    const std::optional<PacketLayout> layout = packetLayoutIn(text);
    if (!layout) {
        return std::nullopt;
    }
    const std::string whole = text.whole();
    std::vector<PacketRow> rows;
    std::string titles;
    std::string_view heading;
    std::size_t passedOver = 0;
    for (std::string_view rest = whole; !rest.empty();) {
        const std::string_view line = takeLine(rest);
        Texts cells = cellsWithLists(line, layout->separator);
        if (Texts samples = layout->samplesOf(cells); samples.size() > (rows.empty() ? 1 : 0)) {
            rows.push_back({std::move(cells), std::move(samples)});
        } else if (!cells.empty() && rows.empty()) {
            titles += heading.empty() ? "" : fmt::format("{}\n", heading);
            heading = line;
        } else {
            passedOver += cells.empty() ? 0 : 1;
        }
    }
    if (rows.empty()) {
        return std::nullopt;
    }
    Texts names = cellsWithLists(heading, layout->separator);
    if (names.size() <= layout->column || heading.find_first_of(":=") != std::string_view::npos) {
        titles += heading.empty() ? "" : fmt::format("{}\n", heading);
        names.clear();
    }
    reshaping.notes.push_back(
        fmt::format("each row was read as samples that follow each other, {} in the first{}", rows[0].samples.size(),
                    passedOver > 0 ? fmt::format("; {} lines without any were passed over", passedOver) : ""));
    const bool isWithings = holds(lowered(heading), "wearposition");
    reshaping.format = isWithings ? "withings" : reshaping.format;
    const std::string label = isWithings ? "ECG [µV]" : (names.empty() ? "signal" : plainCell(names[layout->column]));
    const std::optional<std::size_t> stamp = stampColumnOf(rows, names, *layout);
    const std::optional<std::size_t> rate = rateColumnOf(names);
    if (rate && stamp && ClockReader()(rows[0].cells[*stamp]) && rows[0].samples.size() > 1000) {
        return fmt::format("{}time [s];{}\n", titles, label) + tableOfRecordings(rows, *stamp, *rate, reshaping);
    }
    titles +=
        rate && *rate < rows[0].cells.size() ? fmt::format("# Sample rate: {}\n", plainCell(rows[0].cells[*rate])) : "";
    const std::string timeLabel = !stamp ? "" : (*stamp < names.size() ? plainCell(names[*stamp]) : "time") + ';';
    return fmt::format("{}{}{};\n", titles, timeLabel, label) + tableOfPackets(rows, stamp);
}

} // namespace ecgait
