#include "core/files/text/table_reader.h"

#include "core/files/companions.h"
#include "core/files/dialects/dialects.h"
#include "core/files/layouts/layouts.h"
#include "core/files/text/table_axis.h"
#include "core/files/text/table_choice.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

/// `rows` are those of the accelerometer alone.
Signal accelerationOnOwnTimes(TableRows rows, double tick, std::vector<std::string>& notes) {
    for (double& stamp : rows.stamps) {
        stamp *= tick;
    }
    if (!usualStep(rows.stamps)) {
        notes.emplace_back("the accelerometer was left out, as its rows have no usable times");
        return {};
    }
    return signalOnSegments({Stream::Acceleration, Unit::G, {}, Hertz(1.0), std::move(rows.acceleration)},
                            segmentsOfStamps(rows.stamps, notes));
}

StampedRecording readOne(InputFile& file, Table& table, const ReadOptions& options) {
    Recording recording{.format = table.format, .notes = table.notes};
    const Unit unit = chooseColumns(table, options, recording.notes);
    TableRows rows = readRows(file, table, options.mostRows, recording.notes);
    std::optional<TableRows> foreign = takeForeignRows(rows, recording.notes);
    const TableAxis axis = axisOf(rows, table, options, recording.notes);
    if (const auto empty = std::ranges::count_if(rows.ecg, [](float value) { return std::isnan(value); }); empty > 0) {
        recording.notes.push_back(fmt::format("{} rows have no value of the ECG", empty));
    }
    if (table.known.ecg) {
        recording.ecg = signalOnSegments({Stream::Ecg, unit, {}, Hertz(1.0), std::move(rows.ecg)}, axis.segments);
        recording.ecgOrigin = table.ecgAddends.empty() ? "column " + describeChannel(table.channels, *table.known.ecg)
                                                       : "the sum of the IMFs";
    }
    if (table.known.acceleration) {
        recording.acceleration =
            foreign ? accelerationOnOwnTimes(std::move(*foreign), axis.secondsPerTick.value_or(0.0), recording.notes)
                    : signalOnSegments({Stream::Acceleration, Unit::G, {}, Hertz(1.0), std::move(rows.acceleration)},
                                       axis.segments);
        recording.accelerationOrigin = describeOrigin(table.channels, *table.known.acceleration, "column");
    }
    for (const auto& [row, text] : rows.markers) {
        const RowSegment& segment = *std::ranges::upper_bound(axis.segments, row, {}, &RowSegment::last);
        recording.markers.push_back(
            {segment.start + static_cast<double>(row - segment.first) / segment.rate, {}, text});
    }
    recording.timing = axis.timing;
    recording.start = axis.start;
    return {std::move(recording), rows.origin, axis.secondsPerTick.value_or(0.0)};
}

Table describedTable(InputFile& file, const ReadOptions& options) {
    Table table = surveyTable(file);
    applyDialects(table);
    table.dateOrder = options.dateOrder == DateOrder::Unknown ? table.dateOrder : options.dateOrder;
    return table;
}

StampedRecording readCompanion(InputFile& file, const ReadOptions& options) {
    Table table = describedTable(file, options);
    expectAccelerometer(table);
    try {
        return readOne(file, table,
                       {.accelerationColumns = options.accelerationFile ? options.accelerationColumns : std::nullopt,
                        .accelerationUnit = options.accelerationUnit,
                        .mostRows = options.mostRows});
    } catch (const NeedsChoice& question) {
        if (question.remedy() != Remedy::PickEcg) {
            throw;
        }
        throw Error("no three columns are labelled as an accelerometer's", Remedy::PickAxes);
    }
}

/// The accelerometer's rows of a file that mixes them with the ECG's.
void addMixedAcceleration(StampedRecording& stamped, std::string text, const ReadOptions& options) {
    const std::string name = "the accelerometer's rows";
    const auto members = std::make_shared<const Folder::Members>(Folder::Members{{name, std::move(text)}});
    if (!options.accelerationFile) {
        addCompanion(stamped, Folder(members, ""), {name}, options,
                     [&](InputFile& other) { return readCompanion(other, options); });
    }
}

} // namespace

std::vector<std::string> companionsOfTable(InputFile& file) {
    Table table = describedTable(file, {});
    if (table.format == ownCsvFormat) {
        table.companions.push_back(eventsFileOf(table));
    }
    return table.companions;
}

Recording readTable(InputFile& file, const ReadOptions& options) {
    ReadOptions own = options;
    Reshaping reshaping;
    std::optional<InputFile> plain = asPlainTable(file, own, reshaping);
    Table table = describedTable(plain ? *plain : file, options);
    table.format = reshaping.format.empty() ? table.format : reshaping.format;
    table.start = reshaping.start ? reshaping.start : table.start;
    table.markers = reshaping.markers.empty() ? table.markers : table.find(reshaping.markers);
    table.notes.insert(table.notes.begin(), reshaping.notes.begin(), reshaping.notes.end());
    if (options.accelerationFile) {
        own.accelerationColumns.reset(); // they are that file's
    }
    StampedRecording stamped = readOne(plain ? *plain : file, table, own);
    if (!reshaping.acceleration.empty()) {
        addMixedAcceleration(stamped, std::move(reshaping.acceleration), options);
    }
    addCompanion(stamped, table.folder, table.companions, options,
                 [&options](InputFile& other) { return readCompanion(other, options); });
    if (table.format == ownCsvFormat) {
        addExportedEvents(stamped, table);
    }
    return startingAtZero(std::move(stamped.recording));
}

} // namespace ecgait
