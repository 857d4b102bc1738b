#include "core/files/text/table_reader.h"

#include "core/files/dialects/dialects.h"
#include "core/files/formats.h"
#include "core/files/layouts/layouts.h"
#include "core/files/text/table_rows.h"
#include "core/files/tracks.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <utility>

namespace ecgait {
namespace {

/// From the rows in which it has a value. `stamps` are those of all rows, in ticks.
Signal onOwnTimes(SampleBlock rows, std::span<const double> stamps, double tick, bool areUnrounded,
                  std::vector<std::string>& notes) {
    const std::vector<float> all = std::exchange(rows.values, {});
    std::vector<double> times;
    for (std::size_t row = 0; row < stamps.size(); ++row) {
        if (const auto values = std::span(all).subspan(row * rows.channels(), rows.channels());
            !std::isnan(values[0])) {
            times.push_back(stamps[row] * tick);
            rows.values.insert(rows.values.end(), values.begin(), values.end());
        }
    }
    if (!usualStep(times)) {
        notes.push_back(
            fmt::format("the {} was left out, as its rows have no usable times", nameInText(rows.stream, rows.place)));
        return {};
    }
    return signalOnSegments(std::move(rows), axisOfStamps(times, areUnrounded, notes).segments);
}

StampedRecording readOne(Table& table, Reshaping& reshaping) {
    const ReadOptions& options = reshaping.options;
    Recording recording{.format = table.format, .notes = table.notes};
    std::vector<std::string>& notes = recording.notes;
    const Unit unit = chooseColumns(table, options, notes);
    TableRows rows = numbersOfRows(table, options.mostRows, notes);
    std::ranges::transform(reshaping.notes, std::inserter(notes, notes.begin()),
                           [](const auto& each) { return each.second; });
    tidyRows(rows, table, notes);
    const auto holesIn = [](const std::vector<float>& values) {
        return std::ranges::count_if(values, [](float value) { return std::isnan(value); });
    };
    // Without an ECG, several sensors may each fill rows of their own.
    const bool haveOwnRows = !table.known.ecg && !options.rate && table.counterWrap == 0.0 &&
                             !table.known.legs.empty() && std::ranges::any_of(rows.signals, holesIn);
    const std::optional<std::vector<double>> allStamps =
        haveOwnRows ? rows.stamps : (table.known.ecg ? takeForeignRows(rows, notes) : std::nullopt);
    const TableAxis axis = axisOf(rows, table, options, notes);
    if (const auto empty = table.known.ecg ? holesIn(rows.signals[0]) : 0; empty > 0) {
        notes.push_back(fmt::format("{} rows have no value of the ECG", empty));
    }
    for (std::size_t i = 0; const ChosenSignal& chosen : table.known.signals()) {
        const bool isEcg = chosen.stream == Stream::Ecg;
        SampleBlock block{chosen.stream,
                          isEcg ? unit : (chosen.stream == Stream::Pressure ? Unit::Counts : Unit::G),
                          {},
                          Hertz(1.0),
                          std::move(rows.signals[i++]),
                          chosen.place};
        addSignal(recording, chosen,
                  allStamps && !isEcg && (table.known.ecg || axis.secondsPerTick)
                      ? onOwnTimes(std::move(block), *allStamps, axis.secondsPerTick.value_or(0.0),
                                   table.hasUnroundedTimes, notes)
                      : signalOnSegments(std::move(block), axis.segments),
                  table.ecgAddends.empty() ? describeOrigin(table.channels, chosen.indices, "column")
                                           : "the sum of the IMFs");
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

/// Starts the guess afresh if the commas of a text turn out to be no separators.
Table tableOf(Reshaping& reshaping) {
    const Reshaping before = reshaping;
    std::optional<Table> table = guessTable(reshaping);
    if (!table) {
        reshaping = before;
        reshaping.options.table.separator = "none";
        reshaping.input = rowsOfText(*before.input.file, reshaping.options.table);
        table = guessTable(reshaping);
    }
    return std::move(table).value();
}

StampedRecording readMotion(TableInput input, const ReadOptions& options) try {
    Reshaping reshaping{std::move(input),
                        {.accelerationColumns = options.accelerationFile ? options.accelerationColumns : std::nullopt,
                         .accelerationUnit = options.accelerationUnit,
                         .dateOrder = options.dateOrder,
                         .mostRows = options.mostRows}};
    Table table = tableOf(reshaping);
    expectAccelerometer(table);
    return readOne(table, reshaping);
} catch (const NeedsChoice& question) {
    throw question.remedy() == Remedy::PickEcg
        ? Error("no three columns are labelled as an accelerometer's", Remedy::PickAxes)
        : Error(question);
}

void addOtherFiles(StampedRecording& stamped, const Table& table, const RowSource& mixedIn,
                   const ReadOptions& options) {
    if (const std::string name = "the accelerometer's rows"; mixedIn && !options.accelerationFile) {
        const Folder made(std::make_shared<const Folder::Members>(Folder::Members{{name, ""}}), "");
        addCompanion(stamped, made, {name}, options, [&](InputFile& /*none*/) {
            return readMotion({name, made, "csv", mixedIn}, options);
        });
    }
    const bool isOwn = table.format == ownCsvFormat;
    for (const std::string& name : isOwn ? table.companions : std::vector<std::string>()) {
        try {
            InputFile file = table.folder.open(name);
            addPartOfExport(stamped, readMotion(rowsOfText(file, {}), {.mostRows = options.mostRows}), printable(name));
        } catch (const Error& error) {
            stamped.recording.notes.push_back(fmt::format("{} was left out: {}", printable(name), error.what()));
        }
    }
    addCompanion(stamped, table.folder, isOwn ? std::vector<std::string>() : table.companions, options,
                 [&options](InputFile& other) { return readMotion(rowsOfAnyTable(other), options); });
    if (isOwn) {
        addExportedEvents(stamped, table);
    }
}

} // namespace

Recording readRows(TableInput input, const ReadOptions& options) {
    Reshaping reshaping{std::move(input), options};
    reshaping.options.accelerationColumns =
        options.accelerationFile ? std::nullopt : options.accelerationColumns; // they are that file's
    Table table;
    try {
        table = tableOf(reshaping);
        StampedRecording stamped = readOne(table, reshaping);
        addOtherFiles(stamped, table, reshaping.acceleration, options);
        return startingAtZero(std::move(stamped.recording));
    } catch (NeedsChoice& question) {
        question.rowTypes = reshaping.rowTypes;
        question.parts = reshaping.parts;
        question.hasUnclearDate = table.clock && table.columns[*table.clock].hasUnclearDate;
        throw;
    }
}

Recording readTable(InputFile& file, const ReadOptions& options) {
    return readRows(rowsOfText(file, options.table), options);
}

std::vector<std::string> companionsOfTable(InputFile& file) {
    Reshaping reshaping{rowsOfText(file, {})};
    Table table = tableOf(reshaping);
    table.companions.insert(table.companions.end(), table.format == ownCsvFormat ? 1 : 0, eventsFileOf(table));
    return table.companions;
}

} // namespace ecgait
