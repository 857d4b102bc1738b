#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "app/common/platform/platform.h"
#include "core/files/annotations/annotation_store.h"
#include "core/signal/words.h"

#include <fmt/core.h>

namespace ecgait::cli {
namespace {

Json toJson(const Signal& signal, const std::string& origin) {
    if (signal.empty()) {
        return nullptr;
    }
    return {{"rate_hz", usualRate(signal).count()},
            {"samples", sampleCount(signal)},
            {"unit", symbolOf(unitOf(signal))},
            {"start_s", signal.front().start.count()},
            {"origin", origin}};
}

Json toJson(const std::vector<TimeSpan>& spans) {
    return listOf(spans, [](TimeSpan span) {
        return Json{{"start_s", span.start.count()}, {"end_s", span.end.count()}};
    });
}

Json toJson(const std::map<Place, LegSensor>& legs) {
    const auto withGaps = [](const Signal& signal, const std::string& origin) {
        Json json = toJson(signal, origin);
        if (!signal.empty()) {
            json["gaps"] = toJson(gapsOf(signal));
        }
        return json;
    };
    Json sensors = Json::object();
    for (const auto& [place, sensor] : legs) {
        Json pressure = Json::array();
        for (const PressureChannel& channel : sensor.pressure) {
            pressure.push_back(withGaps(channel.signal, sensor.origin));
            pressure.back().erase("origin");
            pressure.back()["name"] = channel.name;
        }
        sensors[std::string(keyOf(place))] = {{"accelerometer", withGaps(sensor.acceleration, sensor.origin)},
                                              {"pressure", std::move(pressure)}};
    }
    return sensors;
}

Json toJson(const Subject& subject) {
    return {{"code", subject.code},
            {"age", orNull(subject.ageYears)},
            {"sex", subject.sex},
            {"mass_kg", orNull(subject.massKg)},
            {"height_cm", orNull(subject.heightCm)},
            {"chest_cm", orNull(subject.chestCm)},
            {"notes", subject.notes}};
}

Json markerToJson(const Marker& marker) {
    return {{"time_s", marker.time.count()}, {"duration_s", marker.duration.count()}, {"text", marker.text}};
}

Json toJson(const TableDescription& table) {
    Json json;
    for (const TablePart& part : tableParts()) {
        json[replaced(part.key, "-", "_")] = textOrNull(table.format.*part.value);
    }
    json["names"] = table.names;
    return json;
}

void printAsJson(const Recording& recording, const std::optional<TableDescription>& table) {
    printJson({{"format", recording.format},
               {"table", table ? toJson(*table) : Json()},
               {"duration_s", recording.duration().count()},
               {"ecg", toJson(recording.ecg, recording.ecgOrigin)},
               {"accelerometer", toJson(recording.acceleration, recording.accelerationOrigin)},
               {"legs", toJson(recording.legs)},
               {"gaps", toJson(recording.gaps())},
               {"settling", toJson(recording.settling)},
               {"trials", listOf(recording.trials, trialToJson)},
               {"markers", listOf(recording.markers, markerToJson)},
               {"start", recording.start ? Json(recording.start->iso()) : Json()},
               {"timing", textOrNull(recording.timing)},
               {"simulated", recording.isSimulated},
               {"subject", toJson(recording.subject)},
               {"details", recording.details},
               {"settings", recording.settings},
               {"warnings", recording.notes}});
}

std::string inWords(const Signal& signal, const std::string& origin) {
    if (signal.empty()) {
        return "none";
    }
    return fmt::format("{} samples at {:g} Hz in {}, from {}", sampleCount(signal), usualRate(signal).count(),
                       symbolOf(unitOf(signal)), origin);
}

template <typename Item, typename Describe>
void printList(std::string_view label, const std::vector<Item>& items, Describe describe) {
    constexpr std::size_t mostShown = 10;
    printRow(label, items.empty() ? "none" : std::to_string(items.size()));
    for (std::size_t i = 0; i < std::min(items.size(), mostShown); ++i) {
        printRow("", describe(items[i]));
    }
    if (items.size() > mostShown) {
        printRow("", "... (--json lists all)");
    }
}

std::string spanInWords(const TimeSpan& span) {
    return fmt::format("{:.3f} to {:.3f} s", span.start.count(), span.end.count());
}

void printLegs(const Recording& recording) {
    const auto printGaps = [](const Signal& signal) {
        if (const std::vector<TimeSpan> gaps = gapsOf(signal); !gaps.empty()) {
            printList("  its gaps", gaps, spanInWords);
        }
    };
    for (const auto& [place, sensor] : recording.legs) {
        printRow(titleOf(place), sensor.acceleration.empty() ? "no accelerometer"
                                                             : inWords(sensor.acceleration, printable(sensor.origin)));
        printGaps(sensor.acceleration);
        for (const PressureChannel& channel : sensor.pressure) {
            printRow("  pressure", fmt::format("{}: {} samples at {:g} Hz", printable(channel.name),
                                               sampleCount(channel.signal), usualRate(channel.signal).count()));
            printGaps(channel.signal);
        }
    }
}

/// As the options that would overrule each part.
void printTable(const TableDescription& table) {
    printRow("Table", fmt::format("{} columns", table.names.size()));
    for (const TablePart& part : tableParts()) {
        if (const std::string& value = table.format.*part.value; !value.empty()) {
            printRow("", fmt::format(fmt::runtime(holdsAny(value, {";", " "}) ? "--{} \"{}\"" : "--{} {}"), part.key,
                                     printable(value)));
        }
    }
}

void printAsText(const Recording& recording, std::string_view file) {
    printRow("File", printable(file));
    printRow("Format", recording.format);
    if (recording.isSimulated) {
        printRow("Source", "simulated: no real person");
    }
    for (const auto& [label, value] :
         {std::pair("Subject", recording.subject.code),
          std::pair("Start", recording.start ? recording.start->iso() : ""), std::pair("Timing", recording.timing)}) {
        if (!value.empty()) {
            printRow(label, printable(value));
        }
    }
    for (const auto& [key, value] : recording.details) {
        printRow(printable(key), printable(value));
    }
    printRow("Duration", fmt::format("{:g} s", recording.duration().count()));
    printRow("ECG", inWords(recording.ecg, recording.ecgOrigin));
    printRow("Accelerometer", inWords(recording.acceleration, recording.accelerationOrigin));
    printLegs(recording);
    printList("Gaps", recording.gaps(), spanInWords);
    if (!recording.settling.empty()) {
        printList("Settling", recording.settling, spanInWords);
    }
    printList("Trials", recording.trials, [](const Trial& trial) {
        return fmt::format("{:.1f} to {:.1f} s: {}{}", trial.span.start.count(), trial.span.end.count(),
                           printable(trial.name), trial.isDiscarded ? " (discarded)" : "");
    });
    printList("Markers", recording.markers, [](const Marker& marker) {
        return fmt::format("{:.3f} s: {}", marker.time.count(), printable(marker.text));
    });
}

} // namespace

void runInfo(const Options& options, const std::stop_token& /*stop*/) {
    std::optional<TableDescription> table;
    ReadOptions read = options.read;
    read.onTable = [&table](const TableDescription& found) { table = found; };
    Recording recording;
    try {
        recording = openAnnotated(options.file, read);
    } catch (const Error&) {
        if (table && !options.json && errorsGoToTerminal()) { // the guess may be why it failed
            printTable(*table);
        }
        throw;
    }
    printWarnings(options.file, recording.notes);
    if (options.json) {
        printAsJson(recording, table);
    } else {
        printAsText(recording, options.file);
        if (table) {
            printTable(*table);
        }
    }
}

} // namespace ecgait::cli
