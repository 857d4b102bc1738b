#include "core/files/export.h"

#include "core/files/replacing.h"
#include "core/files/writers.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <algorithm>

namespace ecgait {

void ExportOptions::reached(double share) const {
    throwIfStopped(stop);
    if (progress) {
        progress(share);
    }
}

std::vector<std::filesystem::path> filesOfExport(const std::filesystem::path& path) {
    const std::string ending = lowered(path.extension().string());
    const auto with = [&](const char* other) { return std::filesystem::path(path).replace_extension(other); };
    if (ending == ".edf" || ending == ".bdf") {
        return {path};
    }
    if (ending == ".hea") {
        return {path, path.parent_path() / (wfdbRecordName(path) + ".dat"), with(".atr")};
    }
    if (ending == ".csv") {
        return {path, with(".acc.csv"), with(".events.csv")};
    }
    throw Error(printable(path.string()) + ": the name must end in .edf, .bdf, .hea or .csv");
}

std::vector<std::string> exportRecording(const Recording& recording, const std::filesystem::path& path,
                                         const ExportOptions& options) {
    const std::vector<std::filesystem::path> files = filesOfExport(path);
    for (const std::filesystem::path& file : files) {
        checkOutput(file, {}, {}, options.mayReplace);
    }
    Recording part = recording.part(options.span.value_or(TimeSpan{Seconds{}, recording.duration()}));
    if (part.ecg.empty() && part.acceleration.empty()) {
        throw Error("the range holds no samples");
    }
    if (!options.withPersonalDetails) {
        part.subject = {.code = recording.subject.code};
    }
    std::vector<std::string> notes;
    if (const auto cut = std::ranges::count_if(recording.trials,
                                               [&](const Trial& trial) {
                                                   return options.span && trial.span.end > options.span->start &&
                                                          trial.span.start < options.span->end;
                                               }) -
                         std::ssize(part.trials);
        cut > 0) {
        notes.push_back(std::to_string(cut) + " trials lie partly outside the range, and are not marked as trials");
    }
    const std::string ending = lowered(path.extension().string());
    if (ending != ".csv" && !part.treadmill.empty()) {
        notes.emplace_back("the speeds that the treadmill reported are left out; CSV keeps them");
    }
    if (ending == ".csv") {
        writeCsv(part, files, options);
    } else if (ending == ".hea") {
        writeWfdb(part, files, options, notes);
    } else {
        writeEdf(part, path, ending == ".bdf", options, notes);
    }
    return notes;
}

} // namespace ecgait
