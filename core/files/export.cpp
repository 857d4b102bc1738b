#include "core/files/export.h"

#include "core/files/csv_parts.h"
#include "core/files/replacing.h"
#include "core/files/tracks.h"
#include "core/files/writers.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

/// EDF and WFDB store every moment, so a clock that jumps by a month would fill the disk.
void checkFilling(const Recording& recording, std::vector<std::string>& notes) {
    constexpr double mostFilled = 2e7; // samples: a day at 250 Hz is a little more
    constexpr Seconds hour{3600.0};
    Seconds held{};
    Hertz fastest;
    for (const Track& track : tracksOf(recording)) {
        Seconds sum{};
        for (const SampleBlock& segment : *track.signal) {
            sum += segment.span().length();
        }
        held = std::max(held, sum);
        fastest = std::max(fastest, usualRate(*track.signal));
    }
    const Seconds filled = recording.duration() - held;
    if (filled < std::max(held, hour)) {
        return;
    }
    const std::string cause =
        fmt::format("this format has to fill {:.1f} hours of gaps around {:.1f} minutes of samples", filled / hour,
                    held.count() / 60.0);
    if (filled * fastest > mostFilled) {
        throw Error(cause + "; export a range without the long gaps, or export CSV");
    }
    notes.push_back(cause + "; CSV needs no filling");
}

} // namespace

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
        std::vector files{path};
        for (const CsvPart& part : csvParts) {
            files.push_back(with(part.ending));
        }
        files.push_back(with(".events.csv"));
        return files;
    }
    throw Error(printable(path.string()) + ": the name must end in .edf, .bdf, .hea or .csv");
}

std::vector<std::string> exportRecording(const Recording& recording, const std::filesystem::path& path,
                                         const ExportOptions& options) {
    const std::vector<std::filesystem::path> files = filesOfExport(path);
    if (const std::string name = lowered(path.filename().string());
        std::ranges::any_of(csvParts, [&](const CsvPart& part) { return name.ends_with(part.ending); }) ||
        name.ends_with(".events.csv")) {
        throw Error(printable(path.string()) + ": such a name belongs to a part of another export; choose another");
    }
    for (const std::filesystem::path& file : files) {
        checkOutput(file, {}, {}, options.mayReplace);
    }
    Recording part = recording.part(options.span.value_or(TimeSpan{Seconds{}, recording.duration()}));
    if (tracksOf(part).empty()) {
        throw Error("the range holds no samples");
    }
    if (!options.withPersonalDetails) {
        part.subject = {.code = recording.subject.code};
    }
    std::vector<std::string> notes;
    const auto touchesRange = [&](const Trial& trial) {
        return options.span && trial.span.end > options.span->start && trial.span.start < options.span->end;
    };
    if (const auto cut = std::ranges::count_if(recording.trials, touchesRange) - std::ssize(part.trials); cut > 0) {
        notes.push_back(std::to_string(cut) + " trials lie partly outside the range, and are not marked as trials");
    }
    const std::string ending = lowered(path.extension().string());
    if (ending == ".csv") {
        writeCsv(part, files, options);
        return notes;
    }
    if (!part.treadmill.empty()) {
        notes.emplace_back("the speeds that the treadmill reported are left out; CSV keeps them");
    }
    checkFilling(part, notes);
    if (ending == ".hea") {
        writeWfdb(part, files, options, notes);
    } else {
        writeEdf(part, path, ending == ".bdf", options, notes);
    }
    return notes;
}

} // namespace ecgait
