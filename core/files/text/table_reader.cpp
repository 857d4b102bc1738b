#include "core/files/text/table_reader.h"

#include "core/files/dialects/dialects.h"
#include "core/files/formats.h"
#include "core/files/text/table_rows.h"
#include "core/files/tracks.h"

namespace ecgait {
namespace {

/// From the rows in which it has a value. `stamps` are those of all rows, in ticks.
Signal onOwnTimes(SampleBlock rows, std::span<const double> stamps, double tick, Table& table) {
    const std::vector<float> all = std::exchange(rows.values, {});
    std::vector<double> times;
    for (std::size_t row = 0; row < stamps.size(); ++row) {
        if (const auto sample = std::span(all).subspan(row * rows.channels(), rows.channels());
            !std::isnan(sample[0])) {
            times.push_back(stamps[row] * tick);
            rows.values.insert(rows.values.end(), sample.begin(), sample.end());
        }
    }
    if (!usualStep(times)) {
        table.note("the {} was left out, as its rows have no usable times", nameInText(rows.stream, rows.place));
        return {};
    }
    return signalOnSegments(std::move(rows), axisOfStamps(times, table.hasUnroundedTimes, table.notes).segments);
}

StampedRecording readOne(Table& table) {
    const Unit unit = chooseColumns(table);
    TableRows rows = numbersOfRows(table);
    std::ranges::copy(table.layoutNotes | std::views::values, std::inserter(table.notes, table.notes.begin()));
    tidyRows(rows, table);
    const auto holesIn = [](const auto& values) {
        return std::ranges::count_if(values, [](float each) { return std::isnan(each); });
    };
    // Without an ECG, several sensors may each fill rows of their own.
    const bool haveOwnRows = !table.known.ecg && !table.options.rate && table.counterWrap == 0.0 &&
                             !table.known.legs.empty() && std::ranges::any_of(rows.signals, holesIn);
    const auto allStamps = haveOwnRows ? rows.stamps : (table.known.ecg ? takeForeignRows(rows, table) : std::nullopt);
    const TableAxis axis = axisOf(rows, table);
    const double tick = axis.secondsPerTick.value_or(0.0);
    if (const auto empty = table.known.ecg ? holesIn(rows.signals[0]) : 0; empty > 0) {
        table.note("{} rows have no value of the ECG", empty);
    }
    Recording recording{.format = table.format, .timing = axis.timing, .start = axis.start};
    for (std::size_t i = 0; const ChosenSignal& chosen : table.known.signals()) {
        const bool isEcg = chosen.stream == Stream::Ecg;
        const Unit own = isEcg ? unit : (chosen.stream == Stream::Pressure ? Unit::Counts : Unit::G);
        SampleBlock block{chosen.stream, own, {}, Hertz(1.0), std::move(rows.signals[i++]), chosen.place};
        addSignal(recording, chosen,
                  allStamps && !isEcg && (table.known.ecg || tick > 0.0)
                      ? onOwnTimes(std::move(block), *allStamps, tick, table)
                      : signalOnSegments(std::move(block), axis.segments),
                  table.ecgAddends.empty() ? describeOrigin(table.channels, chosen.indices, "column")
                                           : "the sum of the IMFs");
    }
    for (const auto& [row, text] : rows.markers) {
        recording.markers.push_back({axis.timeOf(row), {}, text});
    }
    recording.notes = table.notes;
    return {std::move(recording), rows.origin, tick};
}

StampedRecording readMotion(TableInput input, const ReadOptions& options) try {
    Table table{std::move(input),
                {.accelerationColumns = options.accelerationFile ? options.accelerationColumns : std::nullopt,
                 .accelerationUnit = options.accelerationUnit,
                 .dateOrder = options.dateOrder,
                 .mostRows = options.mostRows}};
    guessTable(table);
    expectAccelerometer(table);
    return readOne(table);
} catch (const NeedsChoice& question) {
    throw question.remedy() == Remedy::PickEcg
        ? Error("no three columns are labelled as an accelerometer's", Remedy::PickAxes)
        : Error(question);
}

void addMotion(StampedRecording& stamped, const Table& table, const ReadOptions& options) {
    const std::string mixedIn = "the accelerometer's rows";
    std::vector<std::string> candidates = table.format == ownCsvFormat ? std::vector<std::string>() : table.companions;
    candidates.insert(candidates.begin(), table.acceleration ? 1 : 0, mixedIn);
    addCompanion(stamped, candidates, options, [&](const std::string& name) {
        if (name == mixedIn && !options.accelerationFile) {
            return readMotion({"", table.folder, table.format, table.acceleration}, options);
        }
        InputFile file = options.accelerationFile ? InputFile(name) : table.folder.open(name);
        return readMotion(rowsOfAnyTable(file), options);
    });
}

} // namespace

Recording readRows(TableInput input, const ReadOptions& options) {
    Table table{std::move(input), options};
    table.options.accelerationColumns =
        options.accelerationFile ? std::nullopt : options.accelerationColumns; // that file's
    try {
        guessTable(table);
        StampedRecording stamped = readOne(table);
        addExportedParts(stamped, table, [&](InputFile& part) {
            return readMotion(rowsOfText(part, {}), {.mostRows = options.mostRows});
        });
        addMotion(stamped, table, options);
        return startingAtZero(std::move(stamped.recording));
    } catch (NeedsChoice& question) {
        question.rowTypes = table.rowTypes;
        question.parts = table.parts;
        question.hasUnclearDate = table.clock && table.columns[*table.clock].hasUnclearDate;
        throw;
    }
}

Recording readTable(InputFile& file, const ReadOptions& options) {
    return readRows(rowsOfText(file, options.table), options);
}

std::vector<std::string> companionsOfTable(InputFile& file) {
    Table table{rowsOfText(file, {})};
    guessTable(table);
    return table.companions;
}

} // namespace ecgait
