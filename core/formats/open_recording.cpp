#include "core/formats/open_recording.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/edf_reader.h"
#include "core/formats/wfdb_header.h"
#include "core/formats/wfdb_reader.h"

#include <array>

namespace ecgait {
namespace {

struct Format {
    bool (*recognises)(std::string_view start);
    Recording (*read)(InputFile&, const ReadOptions&);
};

constexpr std::array formats{Format{looksLikeEdf, readEdf}, Format{looksLikeWfdb, readWfdb}};

Recording readAnyFormat(InputFile& file, const ReadOptions& options) {
    if (file.size() == 0) {
        throw Error("the file is empty");
    }
    const std::string start = file.read(0, 4096);
    for (const Format& format : formats) {
        if (format.recognises(withoutUtf8Mark(start))) {
            return format.read(file, options);
        }
    }
    throw Error("this is not a recording that ecgait knows: it reads EDF, BDF and WFDB");
}

} // namespace

Recording openRecording(const std::filesystem::path& path, const ReadOptions& options) {
    try {
        InputFile file(path);
        Recording recording = readAnyFormat(file, options);
        if (recording.ecg.empty() && recording.acceleration.empty()) {
            throw Error("there is no usable signal: " +
                        (recording.notes.empty() ? "every sample is missing" : recording.notes.back()));
        }
        return recording;
    } catch (const Error& error) {
        throw Error(printable(path.string()) + ": " + error.what());
    }
}

} // namespace ecgait
