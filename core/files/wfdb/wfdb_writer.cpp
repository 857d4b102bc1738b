#include "core/files/annotations.h"
#include "core/files/even_signal.h"
#include "core/files/output_file.h"
#include "core/files/wfdb/wfdb_annotations.h"
#include "core/files/wfdb/wfdb_header.h"
#include "core/files/writers.h"
#include "core/signal/bytes.h"
#include "core/signal/text.h"

#include <boost/crc.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

struct WfdbOutput {
    Digitiser* digits;
    std::size_t channel;
    std::size_t repeats; ///< the frames that each sample lasts
    std::string_view unit;
    double perUnit; ///< the digitiser's factor
    std::string_view label;
    int first = 0;
    std::int64_t sum = 0;
};

void writeSamples(std::vector<WfdbOutput>& signals, std::size_t frames, std::size_t width, OutputFile& file,
                  const ExportOptions& options) {
    const int noSample = width == 2 ? -32768 : -8388608;
    std::string bytes;
    for (std::size_t frame = 0; frame < frames; ++frame) {
        for (WfdbOutput& signal : signals) {
            const int value = signal.digits->at(frame / signal.repeats, signal.channel).value_or(noSample);
            signal.first = frame == 0 ? value : signal.first;
            signal.sum += value;
            appendLittleEndian(bytes, value, width);
        }
        if (bytes.size() > 1U << 16U || frame + 1 == frames) {
            file.write(std::exchange(bytes, {}));
            options.reached(static_cast<double>(frame) / static_cast<double>(frames));
        }
    }
}

std::string startOnRecordLine(const Recording& recording) {
    const std::string iso = recording.start.value_or(StartTime()).iso();
    return recording.start
               ? fmt::format(" {} {}/{}/{}", iso.substr(11, 12), iso.substr(8, 2), iso.substr(5, 2), iso.substr(0, 4))
               : "";
}

std::string commentsOf(const Recording& recording, double repeats) {
    std::string comments = "# ecgait\n";
    if (repeats > 1.0) {
        comments += fmt::format("{}{:g}\n", wfdbRepeatsComment, repeats);
    }
    for (const Marker& fact :
         annotationsOf({.subject = recording.subject, .isSimulated = recording.isSimulated}, longestWfdbNote)) {
        comments += fmt::format("# {}\n", fact.text);
    }
    return comments;
}

} // namespace

std::string wfdbRecordName(const std::filesystem::path& path) {
    std::string name = path.stem().string();
    std::ranges::replace_if(
        name, [](char c) { return !isDigit(c) && c != '-' && ((c | 0x20) < 'a' || (c | 0x20) > 'z'); }, '_');
    if (const std::string stem = path.stem().string(); name != stem) { // or Müller and Möller would share their samples
        boost::crc_32_type sum;
        sum.process_bytes(stem.data(), stem.size());
        name += fmt::format("_{:08x}", sum.checksum());
    }
    return name;
}

void writeWfdb(const Recording& recording, std::span<const std::filesystem::path> files, const ExportOptions& options,
               std::vector<std::string>& notes) {
    // Other programs show every signal at the frames' rate, so that is the ECG's. A slower accelerometer repeats.
    const bool hasEcg = !recording.ecg.empty();
    const Hertz mainRate = meanRate(hasEcg ? recording.ecg : recording.acceleration);
    const double repeats = recording.acceleration.empty()
                               ? 1.0
                               : std::max(1.0, std::floor(mainRate / meanRate(recording.acceleration) + 0.01));
    const Hertz accelerationRate(mainRate.count() / repeats);
    const Signal ecg = onGrid(recording.ecg, mainRate, notes);
    const Signal acceleration = onGrid(recording.acceleration, accelerationRate, notes);

    const bool inMillivolts = hasEcg && recording.ecg.front().unit == Unit::Millivolts;
    const double factor = inMillivolts ? 1000.0 : 1.0;
    const std::size_t width = Digitiser(ecg, factor, finestEcgStep(ecg, 1.0), 32767).step() > 1.0 ? 3 : 2;
    const int largest = width == 2 ? 32767 : 8388607;
    Digitiser ecgDigits(ecg, factor, finestEcgStep(ecg, 1.0), largest);
    Digitiser accelerationDigits(acceleration, 1.0, 1e-4, largest);
    std::vector<WfdbOutput> signals;
    std::size_t frames = 0;
    if (!ecg.empty()) {
        signals.push_back({&ecgDigits, 0, 1, symbolOf(ecg.front().unit), factor, "ECG"});
        frames = samplesIn(ecg.back().end(), mainRate);
    }
    for (std::size_t axis = 0; axis < 3 && !acceleration.empty(); ++axis) {
        signals.push_back({&accelerationDigits, axis, static_cast<std::size_t>(repeats), "g", 1.0,
                           std::array{"Accel X", "Accel Y", "Accel Z"}.at(axis)});
        frames = std::max(frames, samplesIn(acceleration.back().end(), mainRate));
    }

    OutputFile data(files[1]);
    writeSamples(signals, frames, width, data, options);
    const std::string name = wfdbRecordName(files[0]);
    OutputFile header(files[0]);
    header.write(fmt::format("{} {} {:.12g} {}{}\n", name, signals.size(), mainRate.count(), frames,
                             startOnRecordLine(recording)));
    for (const WfdbOutput& signal : signals) {
        header.write(fmt::format("{}.dat {} {:.12g}({})/{} {} 0 {} {} 0 {}\n", name, 8 * width,
                                 signal.perUnit / signal.digits->step(),
                                 std::llround(-signal.digits->centre() / signal.digits->step()), signal.unit, 8 * width,
                                 signal.first, signExtended(static_cast<std::uint64_t>(signal.sum), 16), signal.label));
    }
    header.write(commentsOf(recording, repeats));
    std::vector<Marker> annotations = annotationsOf(recording, longestWfdbNote);
    std::ranges::move(fillingOf(ecg, ecg.empty() ? Seconds{} : ecg.back().end()), std::back_inserter(annotations));
    OutputFile annotationFile(files[2]);
    annotationFile.write(formatWfdbNotes(std::move(annotations)));
    commitTogether({&annotationFile, &data, &header});
    if (name != files[0].stem().string()) {
        notes.push_back(fmt::format(
            "other WFDB programs allow only letters, digits and _ in names, and need the files to be called {}", name));
    }
}

} // namespace ecgait
