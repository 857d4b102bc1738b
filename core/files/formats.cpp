#include "core/files/formats.h"

#include "core/files/containers/archive_reader.h"
#include "core/files/containers/array_files.h"
#include "core/files/containers/brainvision.h"
#include "core/files/containers/matlab.h"
#include "core/files/containers/unpacking.h"
#include "core/files/containers/workbook.h"
#include "core/files/containers/xdf_reader.h"
#include "core/files/edf/edf_reader.h"
#include "core/files/json/json_reader.h"
#include "core/files/session/session_file.h"
#include "core/files/session/session_reader.h"
#include "core/files/text/table_reader.h"
#include "core/files/text/text_input.h"
#include "core/files/wfdb/wfdb_header.h"
#include "core/files/wfdb/wfdb_reader.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/core.h>

#include <array>

namespace ecgait {
namespace {

constexpr std::array binaryFormats{Format{looksLikeSession, readSession, companionsOfSession},
                                   Format{looksLikeEdf, readEdf},
                                   Format{looksLikeArchive, readArchive},
                                   Format{looksLikeMatlab, readMatlab},
                                   Format{looksLikeXdf, readXdf},
                                   Format{looksLikeNumpy, readNumpy},
                                   Format{looksLikeWav, readWav, companionsOfWav},
                                   Format{looksLikeHdf5, readOpenSignalsHdf5}};
/// They see decoded text.
constexpr std::array textFormats{Format{looksLikeBrainVision, readBrainVision, companionsOfBrainVision},
                                 Format{looksLikeJson, readJson, companionsOfJson},
                                 Format{looksLikeUnisens, readUnisens, companionsOfUnisens},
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

void refuseOtherFormats(const InputFile& file, std::string_view start) {
    const std::string name = lowered(file.name());
    for (const auto& [isIt, advice] : std::initializer_list<std::pair<bool, const char*>>{
             {start.starts_with("\xD0\xCF\x11\xE0"),
              "an old or a locked Excel workbook; save it as .xlsx without a password, or as CSV"},
             {name.ends_with(".acq") && holds(start.substr(0, 16), {"\0", 1}),
              "BIOPAC's .acq format; in AcqKnowledge, save it as text or as a MATLAB file"},
             {start.starts_with("PAR1"),
              "a Parquet table; save it as CSV, such as with pandas' read_parquet and to_csv"},
             {start.find(".FIT") == 8,
              "a FIT file, which holds heart rates and no ECG; record the ECG with ecgait or Polar Sensor Logger"},
             {holds(start, "urn:hl7-org") || holdsAny(start.substr(0, 8), {"MSH|", "FHS|", "BHS|"}),
              "an HL7 file; export the ECG as EDF or CSV from the program that made it"},
             {start.find("DICM") == 128, "a DICOM file; export the ECG as EDF or CSV from the program that made it"}}) {
        if (isIt) {
            throw Error(std::string("this is ") + advice);
        }
    }
}

} // namespace

TableInput rowsOfAnyTable(InputFile& file) {
    const Format& format = formatOfFile(file);
    if (Folder::Members members = format.read == readArchive && file.isOnDisk() ? unpack(file) : Folder::Members();
        Workbook::isIn(members)) {
        const Workbook book(std::move(members));
        if (!book.sheetNames().empty()) {
            return book.rowsOf(book.sheetNames()[0]);
        }
    }
    if (format.read != readJson && format.read != readTable) {
        throw Error("it is no table, workbook or JSON");
    }
    return format.read == readJson ? rowsOfJson(file, std::make_shared<JsonDocument>(file)) : rowsOfText(file, {});
}

const Format& formatOfFile(InputFile& file) {
    if (file.size() == 0) {
        throw Error("the file is empty");
    }
    const std::string start = file.read(0, 4096);
    // PhysioNet's MATLAB files, which have no mark, lack the rate and the gain of the header beside them.
    const auto* const binary =
        std::ranges::find_if(binaryFormats, [&](const Format& format) { return format.recognises(start); });
    if (binary == binaryFormats.end() || (binary->read == readMatlab && !start.starts_with("MATLAB"))) {
        refusePartOfRecord(file);
    }
    if (binary != binaryFormats.end()) {
        return *binary;
    }
    refuseOtherFormats(file, start);
    if (!looksLikeText(file)) {
        throw Error("this is not a recording that ecgait knows: it reads its own sessions, EDF, BDF, WFDB, XDF, "
                    "BrainVision, Unisens, WAV, "
                    "MATLAB and NumPy files, JSON, workbooks and tables of numbers");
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
