#include "core/files/dialects/dialects.h"
#include "core/files/events_csv.h"
#include "core/signal/text.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

std::filesystem::path besideExport(std::filesystem::path path, const char* ending) {
    return path.replace_extension(ending);
}

} // namespace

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
    table.channels[1].unit = heading.ends_with("counts") ? "counts" : table.channels[1].unit;
    if (std::error_code ignored; exists(besideExport(table.path, ".acc.csv"), ignored)) {
        table.companions = {besideExport(table.path, ".acc.csv")};
    }
    return true;
}

void addExportedEvents(StampedRecording& stamped, const std::filesystem::path& path) {
    const std::filesystem::path events =
        besideExport(path.stem().extension() == ".acc" ? besideExport(path, "") : path, ".events.csv");
    if (std::error_code ignored; !exists(events, ignored)) {
        return;
    }
    Recording& recording = stamped.recording;
    // The events count from the export's own time 0.
    recording.shiftBy(Seconds(stamped.origin.value()));
    try {
        readEventsCsv(events, recording);
    } catch (const Error& error) {
        recording.notes.push_back(
            fmt::format("{} was left out: {}", printable(events.filename().string()), error.what()));
    }
}

} // namespace ecgait
