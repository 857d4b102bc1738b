#include "core/files/dialects/dialects.h"
#include "core/files/events_csv.h"
#include "core/signal/text.h"

#include <fmt/core.h>

namespace ecgait {

bool asOwnCsv(Table& table) {
    const std::string heading = table.heading();
    if (heading.starts_with("kind,start_s,end_s,text") || heading.starts_with("method,step")) {
        throw Error("this export holds events and no signal; open the CSV file with the ECG");
    }
    if (heading.starts_with("time_s,imf1,") && heading.ends_with(",residue")) {
        table.known.ecg = 1;
        for (std::size_t column = 2; column < table.columns.size(); ++column) {
            table.ecgAddends.push_back(column);
        }
        table.format = "ecgait-imfs";
        return true;
    }
    if (heading != "time_s,ecg_mv" && heading != "time_s,ecg_counts" && heading != "time_s,x_g,y_g,z_g") {
        return false;
    }
    table.format = ownCsvFormat;
    // Only the file of events tells our exports from other tables with these names.
    table.hasUnroundedTimes = table.folder.has(eventsFileOf(table));
    table.channels[1].unit = heading.ends_with("counts") ? "counts" : table.channels[1].unit;
    if (const std::string acceleration = withEnding(table.name, ".acc.csv"); table.folder.has(acceleration)) {
        table.companions = {acceleration};
    }
    return true;
}

std::string eventsFileOf(const Table& table) {
    const std::string stem = withEnding(table.name, "");
    return withEnding(stem.ends_with(".acc") ? stem : table.name, ".events.csv");
}

void addExportedEvents(StampedRecording& stamped, const Table& table) {
    const std::string events = eventsFileOf(table);
    if (!table.folder.has(events)) {
        return;
    }
    Recording& recording = stamped.recording;
    // The events count from the export's own time 0.
    recording.shiftBy(Seconds(stamped.origin.value()));
    try {
        InputFile file = table.folder.open(events);
        readEventsCsv(file, recording);
    } catch (const Error& error) {
        recording.notes.push_back(fmt::format("{} was left out: {}", printable(events), error.what()));
    }
}

} // namespace ecgait
