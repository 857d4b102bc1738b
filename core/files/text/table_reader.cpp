#include "core/files/text/table_reader.h"

#include "core/files/companions.h"
#include "core/files/dialects/dialects.h"
#include "core/files/text/table_choice.h"
#include "core/files/text/table_rows.h"
#include "core/files/time_axis.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

void unwrap(std::vector<double>& counter, double wrap) {
    double last = 0.0;
    double added = 0.0;
    for (double& count : counter) {
        added += count < last ? wrap : 0.0;
        last = std::isnan(count) ? last : count;
        count += added;
    }
}

struct Axis {
    std::vector<RowSegment> segments;
    std::optional<double> secondsPerTick; ///< if the clock tells real time
};

Axis axisOf(TableRows& rows, const Table& table, const ReadOptions& options, std::vector<std::string>& notes) {
    if (table.counterWrap > 0.0) {
        unwrap(rows.stamps, table.counterWrap);
    }
    const std::optional<double> step = usualStep(rows.stamps);
    const std::optional<double> tick = step ? secondsPerTick(table, *step, options, notes) : std::nullopt;
    const std::optional<Hertz> rate = options.rate ? options.rate : (tick ? std::nullopt : table.rate);
    if (!tick && !rate) {
        const std::string cause =
            !table.clock
                ? "there is no column of times, so the rate is unknown"
                : fmt::format("column {} does not tell the rate{}", describeChannel(table.channels, *table.clock),
                              step ? fmt::format(": it steps by {:g}, in no known unit", *step) : "");
        throw NeedsChoice(Error(cause, Remedy::GiveRate), table.channels);
    }
    if (rate) {
        checkRate(*rate);
    }
    if (!step) {
        return {{{0, rows.count, {}, *rate}}, {}};
    }
    const double scale = tick ? *tick : 1.0 / (*step * rate->count());
    for (double& stamp : rows.stamps) {
        stamp *= scale;
    }
    Axis axis{segmentsOfStamps(rows.stamps, notes), tick};
    if (rate) {
        const Hertz measured = std::ranges::max(axis.segments, {}, [](const RowSegment& segment) {
                                   return segment.last - segment.first;
                               }).rate;
        if (tick && std::abs(measured / *rate - 1.0) > 0.001) {
            notes.push_back(fmt::format("the times give {:.6g} Hz, but the file is read at {:g} Hz as asked",
                                        measured.count(), rate->count()));
        }
        for (RowSegment& segment : axis.segments) {
            segment = {segment.first, segment.last, segment.start * (measured / *rate),
                       segment.rate == measured ? *rate : Hertz(rate->count() * (segment.rate / measured))};
        }
    }
    return axis;
}

std::optional<StartTime> startOf(const TableRows& rows, const Axis& axis) {
    const double seconds = rows.origin.value() * axis.secondsPerTick.value_or(0.0);
    if (rows.originIsDate || isEpochTime(seconds)) {
        return StartTime{seconds, rows.originIsDate ? rows.zoneOffset : std::optional(0)};
    }
    return std::nullopt;
}

StampedRecording readOne(InputFile& file, Table& table, const ReadOptions& options) {
    Recording recording{.format = table.format, .notes = table.notes};
    const Unit unit = chooseColumns(table, options, recording.notes);
    TableRows rows = readRows(file, table, options.mostRows, recording.notes);
    const Axis axis = axisOf(rows, table, options, recording.notes);
    if (const auto empty = std::ranges::count_if(rows.ecg, [](float value) { return std::isnan(value); }); empty > 0) {
        recording.notes.push_back(fmt::format("{} rows have no value of the ECG", empty));
    }
    if (table.known.ecg) {
        recording.ecg = signalOnSegments({Stream::Ecg, unit, {}, Hertz(1.0), std::move(rows.ecg)}, axis.segments);
        recording.ecgOrigin = table.ecgAddends.empty() ? "column " + describeChannel(table.channels, *table.known.ecg)
                                                       : "the sum of the IMFs";
    }
    if (table.known.acceleration) {
        recording.acceleration = signalOnSegments(
            {Stream::Acceleration, Unit::G, {}, Hertz(1.0), std::move(rows.acceleration)}, axis.segments);
        recording.accelerationOrigin = describeOrigin(table.channels, *table.known.acceleration, "column");
    }
    for (const auto& [row, text] : rows.markers) {
        const RowSegment& segment = *std::ranges::upper_bound(axis.segments, row, {}, &RowSegment::last);
        recording.markers.push_back(
            {segment.start + static_cast<double>(row - segment.first) / segment.rate, {}, text});
    }
    recording.timing = axis.secondsPerTick && !options.rate
                           ? "the times in column " + describeChannel(table.channels, *table.clock)
                           : (options.rate ? "the rate given" : "the rate that the file states");
    recording.start = table.start ? table.start : startOf(rows, axis);
    return {std::move(recording), rows.origin, axis.secondsPerTick.value_or(0.0)};
}

StampedRecording readCompanion(InputFile& file, const ReadOptions& options) {
    Table table = surveyTable(file);
    applyDialects(table);
    table.needsEcg = false;
    return readOne(file, table, {.accelerationUnit = options.accelerationUnit, .mostRows = options.mostRows});
}

} // namespace

std::vector<std::string> companionsOfTable(InputFile& file) {
    Table table = surveyTable(file);
    applyDialects(table);
    if (table.format == ownCsvFormat) {
        table.companions.push_back(eventsFileOf(table));
    }
    return table.companions;
}

Recording readTable(InputFile& file, const ReadOptions& options) {
    Table table = surveyTable(file);
    applyDialects(table);
    StampedRecording stamped = readOne(file, table, options);
    addCompanion(stamped, table.folder, table.companions, options,
                 [&options](InputFile& other) { return readCompanion(other, options); });
    if (table.format == ownCsvFormat) {
        addExportedEvents(stamped, table);
    }
    return startingAtZero(std::move(stamped.recording));
}

} // namespace ecgait
