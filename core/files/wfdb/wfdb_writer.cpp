#include "core/files/annotations.h"
#include "core/files/even_signal.h"
#include "core/files/output_file.h"
#include "core/files/wfdb/wfdb_annotations.h"
#include "core/files/writers.h"
#include "core/signal/bytes.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

struct WfdbOutput {
    Digitiser* digits;
    std::size_t channel;
    std::size_t perFrame;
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
            // The axes share a digitiser, which cannot go back, and so they have one sample in each frame.
            for (std::size_t i = frame * signal.perFrame; i < (frame + 1) * signal.perFrame; ++i) {
                const int value = signal.digits->at(i, signal.channel).value_or(noSample);
                signal.first = i == 0 ? value : signal.first;
                signal.sum += value;
                appendLittleEndian(bytes, value, width);
            }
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

} // namespace

std::string wfdbRecordName(const std::filesystem::path& path) {
    std::string name = path.stem().string();
    std::ranges::replace_if(
        name, [](char c) { return !isDigit(c) && c != '-' && ((c | 0x20) < 'a' || (c | 0x20) > 'z'); }, '_');
    return name;
}

void writeWfdb(const Recording& recording, std::span<const std::filesystem::path> files, const ExportOptions& options,
               std::vector<std::string>& notes) {
    // Every rate must be a whole multiple of the frames'.
    const bool hasEcg = !recording.ecg.empty();
    const Hertz mainRate = meanRate(hasEcg ? recording.ecg : recording.acceleration);
    const double ecgPerFrame = recording.acceleration.empty()
                                   ? 1.0
                                   : std::max(1.0, std::floor(mainRate / meanRate(recording.acceleration) + 0.01));
    const Hertz frameRate(mainRate.count() / ecgPerFrame);
    const Signal ecg = onGrid(recording.ecg, mainRate, notes);
    const Signal acceleration = onGrid(recording.acceleration, frameRate, notes);

    const bool inMillivolts = hasEcg && recording.ecg.front().unit == Unit::Millivolts;
    const double factor = inMillivolts ? 1000.0 : 1.0;
    const std::size_t width = Digitiser(ecg, factor, finestEcgStep(ecg, 1.0), 32767).step() > 1.0 ? 3 : 2;
    const int largest = width == 2 ? 32767 : 8388607;
    Digitiser ecgDigits(ecg, factor, finestEcgStep(ecg, 1.0), largest);
    Digitiser accelerationDigits(acceleration, 1.0, 1e-4, largest);
    std::vector<WfdbOutput> signals;
    std::size_t frames = 0;
    if (!ecg.empty()) {
        signals.push_back(
            {&ecgDigits, 0, static_cast<std::size_t>(ecgPerFrame), symbolOf(ecg.front().unit), factor, "ECG"});
        frames = (samplesIn(ecg.back().end(), mainRate) + signals[0].perFrame - 1) / signals[0].perFrame;
    }
    for (std::size_t axis = 0; axis < 3 && !acceleration.empty(); ++axis) {
        signals.push_back(
            {&accelerationDigits, axis, 1, "g", 1.0, std::array{"Accel X", "Accel Y", "Accel Z"}.at(axis)});
        frames = std::max(frames, samplesIn(acceleration.back().end(), frameRate));
    }

    OutputFile data(files[1]);
    writeSamples(signals, frames, width, data, options);
    const std::string name = wfdbRecordName(files[0]);
    OutputFile header(files[0]);
    header.write(fmt::format("{} {} {:.12g} {}{}\n", name, signals.size(), frameRate.count(), frames,
                             startOnRecordLine(recording)));
    for (const WfdbOutput& signal : signals) {
        header.write(fmt::format("{}.dat {}{} {:.12g}({})/{} {} 0 {} {} 0 {}\n", name, 8 * width,
                                 signal.perFrame > 1 ? fmt::format("x{}", signal.perFrame) : "",
                                 signal.perUnit / signal.digits->step(),
                                 std::llround(-signal.digits->centre() / signal.digits->step()), signal.unit, 8 * width,
                                 signal.first, signExtended(static_cast<std::uint64_t>(signal.sum), 16), signal.label));
    }
    header.write("# ecgait\n");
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
