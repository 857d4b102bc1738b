#include "core/files/open_recording.h"

#include "core/files/formats.h"
#include "core/files/misreading.h"
#include "core/files/tracks.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <algorithm>

namespace ecgait {
namespace {

bool isFromFile(const Recording& recording, const std::filesystem::path& path) {
    const std::string name = printable(path.filename().string());
    return recording.accelerationOrigin == name ||
           std::ranges::any_of(recording.legs, [&](const auto& leg) { return leg.second.origin == name; });
}

} // namespace

Recording openRecording(const std::filesystem::path& path, const ReadOptions& options) {
    return withFileName(path.string(), [&] {
        InputFile file(path);
        const Format& format = formatOfFile(file);
        Recording recording = format.read(file, options);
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
