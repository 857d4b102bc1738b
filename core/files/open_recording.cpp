#include "core/files/open_recording.h"

#include "core/files/channels.h"
#include "core/files/edf/edf_reader.h"
#include "core/files/movesense_json.h"
#include "core/files/session/session_file.h"
#include "core/files/session/session_reader.h"
#include "core/files/text/table_reader.h"
#include "core/files/text/text_input.h"
#include "core/files/wfdb/wfdb_header.h"
#include "core/files/wfdb/wfdb_reader.h"
#include "core/signal/text.h"

#include <array>

namespace ecgait {
namespace {

struct Format {
    bool (*recognises)(std::string_view start);
    Recording (*read)(InputFile&, const ReadOptions&);
    /// The names of the files that belong to it, whether they are there or not.
    std::vector<std::string> (*companions)(InputFile&) = nullptr;
};

constexpr std::array binaryFormats{Format{looksLikeSession, readSession, companionsOfSession},
                                   Format{looksLikeEdf, readEdf}};
/// They see decoded text.
constexpr std::array textFormats{Format{looksLikeJson, readMovesenseJson, companionsOfMovesenseJson},
                                 Format{looksLikeWfdb, readWfdb, companionsOfWfdb}};
constexpr Format anyTable{nullptr, readTable, companionsOfTable};

std::string whatItIs(std::string_view start) {
    if (start.starts_with("PK\x03\x04") || start.starts_with("\xD0\xCF\x11\xE0")) {
        return "this is a workbook or a ZIP archive; save the sheet as CSV, or unpack the archive";
    }
    if (start.starts_with("\x1F\x8B")) {
        return "this file is compressed; unpack it first";
    }
    return "this is not a recording that ecgait knows: it reads its own sessions, EDF, BDF, WFDB, Movesense JSON and "
           "tables of numbers";
}

const Format& formatOfFile(InputFile& file) {
    if (file.size() == 0) {
        throw Error("the file is empty");
    }
    const std::string start = file.read(0, 4096);
    for (const Format& format : binaryFormats) {
        if (format.recognises(start)) {
            return format;
        }
    }
    if ((file.name().ends_with(".dat") || file.name().ends_with(".atr")) &&
        file.folder().has(withEnding(file.name(), ".hea"))) {
        throw Error("this is part of a WFDB record; open the .hea file beside it");
    }
    if (!looksLikeText(start)) {
        throw Error(whatItIs(start));
    }
    std::string text;
    TextInput(file).appendTo(text);
    for (const Format& format : textFormats) {
        if (format.recognises(text)) {
            return format;
        }
    }
    return anyTable;
}

} // namespace

Recording openRecording(const std::filesystem::path& path, const ReadOptions& options) {
    return withFileName(path.string(), [&] {
        InputFile file(path);
        Recording recording = formatOfFile(file).read(file, options);
        if (recording.ecg.empty() && recording.acceleration.empty()) {
            throw Error("there is no usable signal: " +
                        (recording.notes.empty() ? "every sample is missing" : recording.notes.back()));
        }
        if (options.accelerationFile &&
            recording.accelerationOrigin !=
                printable(std::filesystem::path(*options.accelerationFile).filename().string())) {
            recording.notes.push_back(wordsFor(Remedy::DropAccelerationFile, "the accelerometer's file") +
                                      " was ignored: it goes only with the ECG of a table or of JSON");
        }
        recording.files = {path.string()};
        if (options.accelerationFile) {
            recording.files.push_back(*options.accelerationFile);
        }
        return recording;
    });
}

std::vector<std::filesystem::path> companionsOf(const std::filesystem::path& path) {
    std::vector<std::filesystem::path> paths;
    try {
        InputFile file(path);
        const Format& format = formatOfFile(file);
        for (const std::string& name :
             format.companions != nullptr ? format.companions(file) : std::vector<std::string>()) {
            paths.push_back(path.parent_path() / name);
        }
    } catch (const Error&) {
        return {}; // what is no recording has none
    }
    return paths;
}

} // namespace ecgait
