#include "core/files/events_csv.h"

#include "core/files/csv_cells.h"
#include "core/files/event_texts.h"
#include "core/files/text/named_rows.h"
#include "core/files/text/stamp.h"
#include "core/files/tracks.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

constexpr std::string_view eventsHeading =
    "kind,start_s,end_s,text,speed_kmh,incline_percent,tightness_percent,activity,counted_steps";
constexpr std::string_view startFact = "start: ";

void addEvent(const NamedRow& row, Recording& recording) {
    const auto number = [&row](std::string_view column) { return row.number(column, -1e12, 1e12); };
    const auto text = [&row](std::string_view column) { return withoutFormulaGuard(row.text(column)); };
    const std::optional<double> start = number("start_s");
    const std::optional<double> end = number("end_s");
    if (!start || !end) {
        throw row.fault("it has no times");
    }
    const TimeSpan span{Seconds(*start), Seconds(*end)};
    const std::string kind = lowered(row.text("kind"));
    if (kind == "trial" || kind == "discarded trial") {
        recording.trials.push_back({span, text("text"), number("speed_kmh"), number("incline_percent"),
                                    number("tightness_percent"), lowered(text("activity")), number("counted_steps"),
                                    kind != "trial"});
    } else if (kind == "marker") {
        recording.markers.push_back({span.start, span.length(), text("text")});
    } else if (kind == "settling") {
        recording.settling.push_back(span);
    } else if (kind == "treadmill") {
        recording.treadmill.push_back({span.start, number("speed_kmh").value_or(0.0), number("incline_percent")});
    } else if (kind == "fact" && text("text").starts_with(startFact)) {
        ClockReader clock;
        const std::optional<Stamp> stamp = clock(text("text").substr(startFact.size()));
        if (!stamp || !clock.knowsDate()) {
            throw row.fault("the start needs a date and a time, such as 2026-03-01T14:05:09.250");
        }
        recording.start = StartTime{stamp->value(), clock.zoneOffset()};
    } else if (kind == "fact") {
        if (!applyFact(text("text"), recording)) {
            throw row.fault(fmt::format("the fact \"{}\" is not known", row.text("text")));
        }
    } else if (kind != "gap") {
        throw row.fault(fmt::format("there is no kind \"{}\"", row.text("kind")));
    }
}

} // namespace

void writeEventsCsv(const Recording& recording, OutputFile& file) {
    file.write(fmt::format("{}\n", eventsHeading));
    const auto write = [&](std::string_view kind, TimeSpan span, std::string_view text,
                           std::string_view rest = ",,,,") {
        file.write(
            fmt::format("{},{:.4f},{:.4f},{},{}\n", kind, span.start.count(), span.end.count(), csvText(text), rest));
    };
    for (const std::string& fact : metadataOf(recording)) {
        write("fact", {}, fact);
    }
    if (recording.start) {
        write("fact", {}, std::string(startFact) + recording.start->iso());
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
    for (const Track& track : tracksOf(recording)) {
        for (const TimeSpan& gap : track.place == Place::Chest ? std::vector<TimeSpan>() : gapsOf(*track.signal)) {
            write("gap", gap, track.stream == Stream::Pressure ? track.labels()[0] : std::string(titleOf(track.place)));
        }
    }
    for (const TimeSpan& span : recording.settling) {
        write("settling", span, "");
    }
    for (const TreadmillSetting& setting : recording.treadmill) {
        write("treadmill", {setting.time, setting.time}, "",
              fmt::format("{},{},,,", csvNumber(setting.kmh), csvNumber(setting.inclinePercent)));
    }
}

void readEventsCsv(InputFile& file, Recording& recording) {
    const std::string text = readSmallText(file);
    if (const std::string_view all = trimmed(text); !holds(all, "\n") && holds(lowered(all), "start_s")) {
        return; // there were no events
    }
    for (const NamedRow& row :
         readNamedRows(text, {"kind", "start_s", "end_s", "text"},
                       {"speed_kmh", "incline_percent", "tightness_percent", "activity", "counted_steps"},
                       OtherColumns::Ignored)) {
        try {
            addEvent(row, recording);
        } catch (const Error& error) {
            recording.notes.push_back(
                fmt::format("a row of {} was left out: {}", printable(file.name()), error.what()));
        }
    }
}

} // namespace ecgait
