#include "core/files/text/table_reader.h"

#include "core/files/dialects/dialects.h"
#include "core/files/formats.h"
#include "core/files/text/table_rows.h"
#include "core/files/tracks.h"

namespace ecgait {
namespace {

StampedRecording readOne(Table& table) {
    TableRows rows = chooseColumns(table);
    readNumbers(rows, table);
    showTable(table);
    std::ranges::for_each(table.countedNotes, [&](const auto& note) { table.noteCount(note.first, note.second); });
    tidyRows(rows, table);
    const auto holesIn = [](const SampleBlock& signal) { return std::ranges::count_if(signal.values, isNan); };
    // Without an ECG, several sensors may each fill rows of their own.
    const bool haveOwnRows = !table.known.ecg && !table.options.rate && table.counterWrap == 0.0 &&
                             !table.known.legs.empty() && std::ranges::any_of(rows.signals, holesIn);
    std::vector<double> allTimes =
        haveOwnRows ? rows.stamps : (table.known.ecg ? takeForeignRows(rows, table) : std::vector<double>());
    placeRows(rows, table);
    const double tick = table.secondsPerTick.value_or(0.0);
    std::ranges::for_each(allTimes, [tick](double& stamp) { stamp *= tick; });
    table.noteCount("{} rows have no value of the ECG", table.known.ecg ? holesIn(rows.signals[0]) : 0);
    Recording recording{.format = table.format, .timing = table.timing, .start = table.start};
    for (auto values = std::make_move_iterator(rows.signals.begin()); const ChosenSignal& chosen : table.signals) {
        const bool hasOwnTimes = !allTimes.empty() && chosen.stream != Stream::Ecg && (table.known.ecg || tick > 0.0);
        Signal signal = hasOwnTimes ? signalOfFilledRows(*values++, allTimes, table.hasUnroundedTimes, table.notes)
                                    : signalOnSegments(*values++, rows.segments);
        pushIf(table.notes, signal.empty() && table.signals.size() > 1,
               fmt::format("no row has all values of the {}", nameInText(chosen.stream, chosen.place)));
        const std::string origin = describeOrigin(table.channels, chosen.indices, "column");
        addSignal(recording, chosen, std::move(signal), table.ecgAddends.empty() ? origin : "the sum of the IMFs");
    }
    for (const auto& [row, text] : rows.markers) {
        recording.markers.push_back({rows.timeOf(row), {}, text});
    }
    recording.notes = table.notes;
    return {std::move(recording), rows.origin, tick};
}

StampedRecording readMotion(TableInput input, const ReadOptions& options) try {
    Table table{std::move(input), {.dateOrder = options.dateOrder, .mostRows = options.mostRows}};
    table.options.accelerationUnit = options.accelerationUnit;
    table.options.accelerationColumns = options.accelerationFile ? options.accelerationColumns : std::nullopt;
    table.isMotion = true;
    guessTable(table);
    return readOne(table);
} catch (const NeedsChoice& question) {
    const Error noAxes("no three columns are labelled as an accelerometer's",
                       options.accelerationFile ? Remedy::PickAxes : Remedy::None);
    throw question.remedy() == Remedy::PickEcg ? noAxes : Error(std::string(question.cause()));
}

void addMotion(StampedRecording& stamped, const Table& table, const ReadOptions& options) {
    const std::string mixedIn = "the accelerometer's rows";
    std::vector<std::string> candidates = table.format == ownCsvFormat ? std::vector<std::string>() : table.companions;
    candidates.insert(candidates.begin(), table.acceleration ? 1 : 0, mixedIn);
    addCompanion(stamped, candidates, options, [&](const std::string& name) {
        if (name == mixedIn && !options.accelerationFile) {
            return readMotion({"", {}, table.format, table.acceleration, {}, table.separator}, options);
        }
        InputFile file = options.accelerationFile ? InputFile(name) : table.folder.open(name);
        return readMotion(rowsOfAnyTable(file), options);
    });
}

} // namespace

Recording readRows(TableInput input, const ReadOptions& options) {
    Table table{std::move(input), options};
    table.options.accelerationColumns = options.accelerationFile ? std::nullopt : options.accelerationColumns;
    try {
        guessTable(table);
        StampedRecording stamped = readOne(table);
        const ReadOptions plain{.mostRows = options.mostRows};
        addExportedParts(stamped, table, [&](InputFile& part) { return readMotion(rowsOfText(part, {}), plain); });
        addMotion(stamped, table, options);
        return startingAtZero(std::move(stamped.recording));
    } catch (NeedsChoice& question) {
        question.rowTypes = table.rowTypes;
        question.parts = table.parts;
        question.hasUnclearDate = table.clock && table.columns[*table.clock].hasUnclearDate;
        throw;
    }
}

std::vector<std::string> companionsOfTable(InputFile& file) {
    Table table{rowsOfText(file, {})};
    guessTable(table);
    return table.companions;
}

} // namespace ecgait
