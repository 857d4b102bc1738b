#include "core/files/formats.h"

#include "core/files/containers/archive_reader.h"
#include "core/files/containers/brainvision.h"
#include "core/files/containers/matlab.h"
#include "core/files/containers/xdf_reader.h"
#include "core/files/edf/edf_reader.h"
#include "core/files/json_text.h"
#include "core/files/movesense_json.h"
#include "core/files/session/session_file.h"
#include "core/files/session/session_reader.h"
#include "core/files/text/table_reader.h"
#include "core/files/text/text_input.h"
#include "core/files/wfdb/wfdb_header.h"
#include "core/files/wfdb/wfdb_reader.h"

#include <fmt/core.h>

#include <array>

namespace ecgait {
namespace {

constexpr std::array binaryFormats{Format{looksLikeSession, readSession, companionsOfSession},
                                   Format{looksLikeEdf, readEdf}, Format{looksLikeArchive, readArchive},
                                   Format{looksLikeMatlab, readMatlab}, Format{looksLikeXdf, readXdf}};
/// They see decoded text.
constexpr std::array textFormats{Format{looksLikeBrainVision, readBrainVision, companionsOfBrainVision},
                                 Format{looksLikeJson, readMovesenseJson, companionsOfMovesenseJson},
                                 Format{looksLikeWfdb, readWfdb, companionsOfWfdb}};
constexpr Format anyTable{nullptr, readTable, companionsOfTable};

/// Bare samples have no mark of their own, and are known only by their names.
void refusePartOfRecord(const InputFile& file) {
    struct Part {
        std::string_view ending;
        std::string_view header;
        std::string_view format;
    };
    for (const Part& part : {Part{".dat", ".hea", "WFDB"}, Part{".atr", ".hea", "WFDB"}, Part{".mat", ".hea", "WFDB"},
                             Part{".eeg", ".vhdr", "BrainVision"}, Part{".vmrk", ".vhdr", "BrainVision"}}) {
        if (file.name().ends_with(part.ending) && file.folder().has(withEnding(file.name(), part.header))) {
            throw Error(
                fmt::format("this is part of a {} record; open the {} file beside it", part.format, part.header));
        }
    }
}

} // namespace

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
    refusePartOfRecord(file);
    if (start.starts_with("\xD0\xCF\x11\xE0")) {
        throw Error("this is an old or a locked Excel workbook; save it as .xlsx without a password, or as CSV");
    }
    if (!looksLikeText(start)) {
        throw Error(
            "this is not a recording that ecgait knows: it reads its own sessions, EDF, BDF, WFDB, XDF, BrainVision, "
            "MATLAB files, Movesense JSON, workbooks and tables of numbers");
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

} // namespace ecgait
