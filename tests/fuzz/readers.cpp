// The libFuzzer targets of the readers of recordings, told apart by the program's name.
// Each leads the input to its reader, whatever the first bytes are.
#include "core/files/containers/archive_reader.h"
#include "core/files/containers/array_files.h"
#include "core/files/containers/brainvision.h"
#include "core/files/containers/matlab.h"
#include "core/files/containers/workbook.h"
#include "core/files/containers/xdf_reader.h"
#include "core/files/ecg_likeness.h"
#include "core/files/edf/edf_reader.h"
#include "core/files/json/json_reader.h"
#include "core/files/session/session_reader.h"
#include "core/files/text/table_reader.h"
#include "core/files/tracks.h"
#include "core/files/wfdb/wfdb_header.h"
#include "core/files/wfdb/wfdb_reader.h"
#include "core/signal/error.h"
#include "tests/fuzz/fuzz_folder.h"

#include <algorithm>

namespace ecgait {
namespace {

std::string readerName;

Recording readAs(std::string_view reader, std::string_view bytes) {
    static const FuzzFolder folder;
    ReadOptions options = bytes.size() % 4 == 3 ? ReadOptions{.rate = Hertz(200.0), .ecgColumn = 1} : ReadOptions();
    options.mostHeldValues = bytes.size() % 4 == 2 ? 64 : SIZE_MAX; // the rest stay on the disk
    static_cast<void>(looksLikeJson(bytes) || looksLikeWfdb(bytes) || looksLikeBrainVision(bytes));
    if (reader == "wfdb") { // the header, a NUL, and then what serves as data and as annotations
        const std::size_t end = std::min(bytes.find('\0'), bytes.size());
        static_cast<void>(folder.write("r.dat", bytes.substr(end)));
        static_cast<void>(folder.write("r.atr", bytes.substr(std::min(end + 1, bytes.size()))));
        static_cast<void>(folder.write("s.hea", "s 1 250\nr.dat 16 1000 16 0 0 0 0 ECG\n")); // a segment
        InputFile header = folder.write("r.hea", bytes.substr(0, end));
        return readWfdb(header, options);
    }
    if (reader == "brainvision") { // the header, which also serves as the markers, a NUL, and the samples
        const std::size_t end = std::min(bytes.find('\0'), bytes.size());
        static_cast<void>(folder.write("r.eeg", bytes.substr(end)));
        InputFile header =
            folder.write("r.vhdr", "DataFile=r.eeg\nMarkerFile=r.vhdr\n" + std::string(bytes.substr(0, end)));
        return readBrainVision(header, options);
    }
    if (reader == "workbook") { // a sheet
        const Workbook book(
            {{"xl/workbook.xml", R"(<workbook><sheets><sheet id="1"/></sheets></workbook>)"},
             {"xl/_rels/workbook.xml.rels", R"(<links><link Id="1" Target="sheet"/></links>)"},
             {"xl/sharedStrings.xml", "<sst><si><t>ECG</t></si></sst>"},
             {"xl/styles.xml", R"(<s><cellXfs><xf/><xf numFmtId="22"/><xf numFmtId="9"/></cellXfs></s>)"},
             {"xl/sheet", std::string(bytes)}});
        for (const std::string& sheet : book.sheetNames()) {
            book.shownRowsOf(sheet).rows([](const Row& /*row*/) {});
        }
        return book.sheetNames().empty() ? Recording() : readRows(book.rowsOf(""), options);
    }
    if (reader == "table" || reader == "events") { // an export's samples go with the input as their events
        static_cast<void>(folder.write("input.events.csv", reader == "events" ? bytes : ""));
        bytes = reader == "events" ? "time_s,ecg_mv\n0,1\n0.01,2\n0.02,1\n" : bytes;
    }
    InputFile file =
        folder.write("input", (reader == "opensignals" ? "# OpenSignals Text File Format\n" : "") + std::string(bytes));
    static const std::map<std::string_view, Recording (*)(InputFile&, const ReadOptions&)> readers{
        {"xdf", readXdf},         {"matlab", readMatlab},       {"edf", readEdf}, {"session", readSession},
        {"json", readJson},       {"numpy", readNumpy},         {"wav", readWav}, {"unisens", readUnisens},
        {"archive", readArchive}, {"hdf5", readOpenSignalsHdf5}};
    static_cast<void>(folder.write("r.bin", reader == "unisens" ? bytes : ""));
    return readers.contains(reader) ? readers.at(reader)(file, options) : readTable(file, options);
}

bool isSound(const SampleBlock& segment) {
    return segment.size() > 0 && std::isfinite(segment.end().count()) &&
           std::ranges::all_of(segment.slice(0, segment.size()).values,
                               [](float value) { return std::isfinite(value); });
}

bool isSound(const Recording& recording) {
    for (const Track& track : tracksOf(recording)) {
        if (!std::ranges::is_sorted(*track.signal, {}, &SampleBlock::start) ||
            !std::ranges::all_of(*track.signal, [](const SampleBlock& segment) { return isSound(segment); })) {
            return false;
        }
    }
    // What has no signal is refused after reading.
    return tracksOf(recording).empty() || std::ranges::all_of(recording.markers, [](const Marker& marker) {
               return std::isfinite(marker.time.count());
           });
}

} // namespace
} // namespace ecgait

extern "C" int LLVMFuzzerInitialize(const int* /*count*/, char*** arguments) {
    const std::string program = (*arguments)[0];
    ecgait::readerName = program.substr(program.rfind('-') + 1);
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    try {
        const ecgait::Recording recording = ecgait::readAs(ecgait::readerName, {data, size});
        if (!ecgait::isSound(recording)) {
            std::abort();
        }
        static_cast<void>(ecgait::ecgLikenessOf(recording.ecg));
        static_cast<void>(recording.start.value_or(ecgait::StartTime()).iso());
    } catch (const ecgait::Error&) {
        return 0; // a refusal is a sound answer
    }
    return 0;
}
