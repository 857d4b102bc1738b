#include "core/files/csv_parts.h"
#include "core/files/dialects/dialects.h"
#include "core/files/events_csv.h"

namespace ecgait {

std::string_view asOwnCsv(Table& table) {
    const std::string heading = table.heading();
    if (matches<"^(?:kind,start_s,end_s,text|method,step)">(heading)) {
        throw Error("this export holds events and no signal; open the CSV file with the ECG");
    }
    if (matches<"^time_s,imf1,(?:.*,)?residue$">(heading)) {
        table.known.ecg = 1;
        std::ranges::copy(std::views::iota(std::size_t{2}, table.columns.size()), std::back_inserter(table.ecgAddends));
        return "ecgait-imfs";
    }
    const bool isPart = std::ranges::any_of(csvParts, [&](CsvPart part) { return table.name.ends_with(part.ending); });
    const std::string events = withEnding(isPart ? withEnding(table.name, "") : table.name, ".events.csv");
    const bool isOfLeg =
        matches<R"(^time_s,((?:left|right)_(?:thigh|foot))_(?:x_g,\1_y_g,\1_z_g$|pressure_))">(heading);
    if (!matches<"^time_s,(?:ecg_mv|ecg_counts|x_g,y_g,z_g)$">(heading) && !(isOfLeg && table.folder.has(events))) {
        return {};
    }
    for (std::size_t i = 1; holds(heading, "_pressure_") && i < table.columns.size(); ++i) {
        table.channels[i].isSignal = true; // whatever its name, and however late it starts
        table.columns[i].kind = Column::Kind::Number;
    }
    // Only the file of events tells our exports from other tables with these names.
    table.hasUnroundedTimes = table.folder.has(events);
    table.channels[1].unit = heading.ends_with("counts") ? "counts" : table.channels[1].unit;
    for (const CsvPart& part : csvParts) {
        const std::string name = withEnding(table.name, part.ending);
        pushIf(table.companions, table.folder.has(name), name);
    }
    table.companions.push_back(events);
    return ownCsvFormat;
}

void addExportedParts(StampedRecording& stamped, const Table& table,
                      const std::function<StampedRecording(InputFile&)>& read) {
    for (const std::string& name : table.format == ownCsvFormat ? table.companions : std::vector<std::string>()) {
        try {
            if (!name.ends_with(".events.csv")) {
                InputFile file = table.folder.open(name);
                addPartOfExport(stamped, read(file), printable(name));
            } else if (table.folder.has(name)) { // the events come last, and count from the export's own time 0
                stamped.recording.shiftBy(Seconds(std::exchange(stamped.origin, {}).value()));
                InputFile file = table.folder.open(name);
                readEventsCsv(file, stamped.recording);
            }
        } catch (const Error& error) {
            stamped.recording.notes.push_back(fmt::format("{} was left out: {}", printable(name), error.what()));
        }
    }
}

} // namespace ecgait
