#include "core/files/open_recording.h"

#include "core/files/formats.h"
#include "core/files/misreading.h"
#include "core/files/tracks.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <algorithm>

#include <fmt/core.h>

namespace ecgait {
namespace {

bool isFromFile(const Recording& recording, const std::filesystem::path& path) {
    const std::string name = printable(path.filename().string());
    return recording.accelerationOrigin == name ||
           std::ranges::any_of(recording.legs, [&](const auto& leg) { return leg.second.origin == name; });
}

Recording readWithinMemory(const Format& format, InputFile& file, const ReadOptions& options) {
    try {
        return format.read(file, options);
    } catch (const std::bad_alloc&) {
        throw Error("there is not enough memory to read it");
    }
}

} // namespace

void cutToRecording(std::vector<Trial>& trials, Seconds duration, std::vector<std::string>& notes) {
    constexpr Seconds rounding{0.06};
    std::erase_if(trials, [&](const Trial& trial) {
        const bool isBeyond = trial.span.start >= duration && trial.span.end > duration + rounding;
        if (isBeyond) {
            notes.push_back(
                fmt::format("the trial \"{}\" starts at {:g} s, after the recording's end at {:g} s, and was left out",
                            printable(trial.name), trial.span.start.count(), duration.count()));
        }
        return isBeyond;
    });
    for (Trial& trial : trials) {
        if (trial.span.start < -rounding && trial.span.end > Seconds{}) {
            notes.push_back(
                fmt::format("the trial \"{}\" starts before the recording, and was cut there", printable(trial.name)));
            trial.span.start = {};
            trial.countedSteps.reset();
        }
        if (trial.span.end > duration + rounding) {
            notes.push_back(
                fmt::format("the trial \"{}\" reaches to {:g} s, but the recording ends at {:g} s; it was cut there{}",
                            printable(trial.name), trial.span.end.count(), duration.count(),
                            trial.countedSteps ? ", and its given count no longer holds" : ""));
            trial.span.end = duration;
            trial.countedSteps.reset();
        }
    }
}

Recording openRecording(const std::filesystem::path& path, const ReadOptions& options) {
    return withFileName(path.string(), [&] {
        InputFile file(path);
        const Format& format = formatOfFile(file);
        Recording recording = readWithinMemory(format, file, options);
        if (tracksOf(recording).empty()) {
            throw Error("there is no usable signal: " +
                        (recording.notes.empty() ? "every sample is missing" : recording.notes.back()));
        }
        if (options.accelerationFile && !isFromFile(recording, *options.accelerationFile)) {
            recording.notes.push_back(wordsFor(Remedy::DropAccelerationFile, "the accelerometer's file") +
                                      " was ignored: it goes only with the ECG of a table or of JSON");
        }
        if (const std::optional<std::string> doubt = doubtAboutReading(recording, format, file, options)) {
            recording.notes.push_back(*doubt);
        }
        cutToRecording(recording.trials, recording.duration(), recording.notes);
        recording.files = {path.string()};
        if (options.accelerationFile) {
            recording.files.push_back(*options.accelerationFile);
        }
        return recording;
    });
}

Recording openInPieces(const std::filesystem::path& path, ReadOptions options) {
    options.mostHeldValues = std::min(options.mostHeldValues, limits::mostHeldValues);
    return openRecording(path, options);
}

std::vector<std::filesystem::path> companionsOf(const std::filesystem::path& path) {
    std::vector<std::filesystem::path> paths;
    try {
        InputFile file(path);
        for (const std::string& name : formatOfFile(file).companions(file)) {
            paths.push_back(path.parent_path() / name);
        }
    } catch (const Error&) {
        return {}; // what is no recording has none
    }
    return paths;
}

} // namespace ecgait
