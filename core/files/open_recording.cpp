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
};

constexpr std::array binaryFormats{Format{looksLikeSession, readSession}, Format{looksLikeEdf, readEdf}};
/// They see decoded text. What none of them knows is tried as a table.
constexpr std::array textFormats{Format{looksLikeJson, readMovesenseJson}, Format{looksLikeWfdb, readWfdb}};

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

Recording readAnyFormat(InputFile& file, const ReadOptions& options) {
    if (file.size() == 0) {
        throw Error("the file is empty");
    }
    const std::string start = file.read(0, 4096);
    for (const Format& format : binaryFormats) {
        if (format.recognises(start)) {
            return format.read(file, options);
        }
    }
    std::filesystem::path header = file.path();
    if (std::error_code ignored; (header.extension() == ".dat" || header.extension() == ".atr") &&
                                 exists(header.replace_extension(".hea"), ignored)) {
        throw Error("this is part of a WFDB record; open the .hea file beside it");
    }
    if (!looksLikeText(start)) {
        throw Error(whatItIs(start));
    }
    std::string text;
    TextInput(file).appendTo(text);
    for (const Format& format : textFormats) {
        if (format.recognises(text)) {
            return format.read(file, options);
        }
    }
    return readTable(file, options);
}

} // namespace

Recording openRecording(const std::filesystem::path& path, const ReadOptions& options) {
    return withFileName(path.string(), [&] {
        InputFile file(path);
        Recording recording = readAnyFormat(file, options);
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
        return recording;
    });
}

} // namespace ecgait
