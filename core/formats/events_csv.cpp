#include "core/formats/events_csv.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/annotations.h"
#include "core/formats/text/cells.h"
#include "core/formats/text/text_input.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

constexpr std::string_view eventsHeading =
    "kind,start_s,end_s,text,speed_kmh,incline_percent,tightness_percent,activity,counted_steps";

bool startsFormula(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" '");
    return first != std::string_view::npos && holds("=+-@", text.substr(first, 1));
}

std::string textIn(std::string_view cell) {
    return textOfCell(cell.substr(cell.starts_with('\'') && startsFormula(cell) ? 1 : 0));
}

} // namespace

std::string csvText(std::string_view text) {
    const std::string line = printable(text);
    std::string cell = startsFormula(line) ? "\"'" : "\"";
    for (const char c : line) {
        cell.append(c == '"' ? 2 : 1, c);
    }
    return text.empty() ? "" : cell + '"';
}

std::string csvNumber(std::optional<double> value) { return value ? fmt::format("{:.10g}", *value) : ""; }

void writeEventsCsv(const Recording& recording, OutputFile& file) {
    file.write(fmt::format("{}\n", eventsHeading));
    const auto write = [&](std::string_view kind, TimeSpan span, std::string_view text,
                           std::string_view rest = ",,,,") {
        file.write(
            fmt::format("{},{:.4f},{:.4f},{},{}\n", kind, span.start.count(), span.end.count(), csvText(text), rest));
    };
    for (const std::string& fact : factsOf(recording)) {
        write("fact", {}, fact);
    }
    for (const Trial& trial : recording.trials) {
        write(trial.isDiscarded ? "discarded trial" : "trial", trial.span, trial.name,
              fmt::format("{},{},{},{},{}", csvNumber(trial.speedKmh), csvNumber(trial.inclinePercent),
                          csvNumber(trial.tightnessPercent), csvText(trial.activity), csvNumber(trial.countedSteps)));
    }
    for (const Marker& marker : recording.markers) {
        write("marker", {marker.time, marker.time + marker.duration}, marker.text);
    }
    for (const TimeSpan& gap : recording.gaps()) {
        write("gap", gap, "");
    }
    for (const TreadmillSetting& setting : recording.treadmill) {
        write("treadmill", {setting.time, setting.time}, "",
              fmt::format("{},{},,,", csvNumber(setting.kmh), csvNumber(setting.inclinePercent)));
    }
}

void readEventsCsv(InputFile& file, Recording& recording) {
    LineReader lines(file);
    if (!lines.next().value_or("").starts_with(eventsHeading)) {
        throw Error(fmt::format("its first line is not {}", eventsHeading));
    }
    std::vector<std::string_view> cells;
    while (const std::optional<std::string_view> line = lines.next()) {
        if (trimmed(*line).empty()) {
            continue;
        }
        splitCells(*line, ',', cells);
        cells.resize(9);
        if (!toNumber(cells[1]) || !toNumber(cells[2])) {
            throw Error(fmt::format("line {} has no times", lines.number()));
        }
        const TimeSpan span{Seconds(*toNumber(cells[1])), Seconds(*toNumber(cells[2]))};
        if (cells[0].ends_with("trial")) {
            recording.trials.push_back({span, textIn(cells[3]), toNumber(cells[4]), toNumber(cells[5]),
                                        toNumber(cells[6]), textIn(cells[7]), toNumber(cells[8]), cells[0] != "trial"});
        } else if (cells[0] == "marker") {
            recording.markers.push_back({span.start, span.length(), textIn(cells[3])});
        } else if (cells[0] == "treadmill") {
            recording.treadmill.push_back({span.start, toNumber(cells[4]).value_or(0.0), toNumber(cells[5])});
        } else if (cells[0] == "fact") {
            applyFact(textIn(cells[3]), recording);
        }
    }
}

} // namespace ecgait
