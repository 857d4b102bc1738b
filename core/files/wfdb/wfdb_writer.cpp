#include "core/files/even_signal.h"
#include "core/files/event_texts.h"
#include "core/files/output_file.h"
#include "core/files/tracks.h"
#include "core/files/wfdb/wfdb_annotations.h"
#include "core/files/wfdb/wfdb_header.h"
#include "core/files/writers.h"
#include "core/signal/bytes.h"
#include "core/signal/text.h"

#include <boost/crc.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <list>
#include <utility>

namespace ecgait {
namespace {

/// Other programs show every signal at the frames' rate, so that is the ECG's. A slower signal repeats its samples,
/// and a faster one on a leg has several in each frame.
struct WfdbStream {
    WfdbStream(const Track& source, Hertz frameRate, std::vector<std::string>& notes)
        : track(source), ratio(meanRate(*source.signal) / frameRate),
          repeats(static_cast<std::size_t>(std::max(1.0, std::floor(1.0 / ratio + 0.01)))),
          perFrame(source.place == Place::Chest ? 1 : static_cast<std::size_t>(std::max(1.0, std::ceil(ratio - 0.01)))),
          even(onGrid(*source.signal,
                      Hertz(frameRate.count() * static_cast<double>(perFrame) / static_cast<double>(repeats)), notes)),
          unit(unitOf(*source.signal)), factor(unit == Unit::Millivolts ? 1000.0 : 1.0) {}

    [[nodiscard]] Digitiser digitiser(int largest) const {
        return {even, factor, unit == Unit::G ? 1e-4 : finestEcgStep(even, 1.0), largest};
    }

    Track track;
    double ratio;
    std::size_t repeats; ///< the frames that each sample lasts
    std::size_t perFrame;
    Signal even;
    Unit unit;
    double factor;
};

struct WfdbOutput {
    const WfdbStream* stream;
    Digitiser digits;
    std::size_t channel;
    std::string label;
    int first = 0;
    std::int64_t sum = 0;
};

void writeSamples(std::vector<WfdbOutput>& signals, std::size_t frames, std::size_t width, OutputFile& file,
                  const ExportOptions& options) {
    const int noSample = width == 2 ? -32768 : -8388608;
    std::string bytes;
    for (std::size_t frame = 0; frame < frames; ++frame) {
        for (WfdbOutput& signal : signals) {
            const WfdbStream& stream = *signal.stream;
            for (std::size_t i = frame * stream.perFrame; i < (frame + 1) * stream.perFrame; ++i) {
                const int value = signal.digits.at(i / stream.repeats, signal.channel).value_or(noSample);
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

std::string lineOf(const WfdbOutput& signal, const std::string& record, std::size_t width) {
    const WfdbStream& stream = *signal.stream;
    return fmt::format("{}.dat {}{} {:.12g}({})/{} {} 0 {} {} 0 {}\n", record, 8 * width,
                       stream.perFrame > 1 ? fmt::format("x{}", stream.perFrame) : "",
                       stream.factor / signal.digits.step(),
                       std::llround(-signal.digits.centre() / signal.digits.step()), symbolOf(stream.unit), 8 * width,
                       signal.first, signExtended(static_cast<std::uint64_t>(signal.sum), 16), signal.label);
}

std::string startOnRecordLine(const Recording& recording) {
    const std::string iso = recording.start.value_or(StartTime()).iso();
    return recording.start
               ? fmt::format(" {} {}/{}/{}", iso.substr(11, 12), iso.substr(8, 2), iso.substr(5, 2), iso.substr(0, 4))
               : "";
}

std::string commentsOf(const Recording& recording, const std::vector<WfdbOutput>& signals) {
    std::string comments = "# ecgait\n";
    for (std::size_t i = 0; i < signals.size(); ++i) {
        const WfdbStream& stream = *signals[i].stream;
        const bool isOnLeg = stream.track.place != Place::Chest;
        if (stream.repeats > 1 && (isOnLeg || signals[i].channel == 0)) {
            comments += fmt::format("{}{}: {}\n", wfdbRepeatsComment,
                                    isOnLeg ? fmt::format("signal {}", i + 1) : "the accelerometer", stream.repeats);
        }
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
    const std::vector<Track> tracks = tracksOf(recording);
    const Hertz mainRate = meanRate(*tracks.front().signal);
    std::list<WfdbStream> streams;
    std::size_t width = 2;
    for (const Track& track : tracks) {
        const WfdbStream& stream = streams.emplace_back(track, mainRate, notes);
        width = stream.digitiser(32767).step() > 1.0 ? 3 : width;
    }
    std::vector<WfdbOutput> signals;
    std::size_t frames = 0;
    for (const WfdbStream& stream : streams) {
        const Digitiser digits = stream.digitiser(width == 2 ? 32767 : 8388607);
        std::size_t channel = 0;
        for (const std::string& label : stream.track.labels()) {
            signals.push_back({&stream, digits, channel++, label});
        }
        const std::size_t samples =
            stream.even.empty() ? 0 : samplesIn(stream.even.back().end(), stream.even.back().rate);
        frames = std::max(frames, (samples * stream.repeats + stream.perFrame - 1) / stream.perFrame);
    }

    OutputFile data(files[1]);
    writeSamples(signals, frames, width, data, options);
    const std::string name = wfdbRecordName(files[0]);
    OutputFile header(files[0]);
    header.write(fmt::format("{} {} {:.12g} {}{}\n", name, signals.size(), mainRate.count(), frames,
                             startOnRecordLine(recording)));
    for (const WfdbOutput& signal : signals) {
        header.write(lineOf(signal, name, width));
    }
    header.write(commentsOf(recording, signals));
    std::vector<Marker> annotations = annotationsOf(recording, longestWfdbNote);
    if (const Signal& ecg = streams.front().even; !recording.ecg.empty() && !ecg.empty()) {
        std::ranges::move(fillingOf(ecg, "ECG", ecg.back().end()), std::back_inserter(annotations));
    }
    OutputFile annotationFile(files[2]);
    annotationFile.write(formatWfdbNotes(std::move(annotations)));
    commitTogether({&annotationFile, &data, &header});
    if (name != files[0].stem().string()) {
        notes.push_back(fmt::format(
            "other WFDB programs allow only letters, digits and _ in names, and need the files to be called {}", name));
    }
}

} // namespace ecgait
