#include "core/files/wfdb/wfdb_reader.h"

#include "core/files/annotations.h"
#include "core/files/text/text_input.h"
#include "core/files/wfdb/wfdb_annotations.h"
#include "core/files/wfdb/wfdb_signal.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

constexpr std::array annotationEndings{".atr", ".ann", ".qrs"};

std::string headerText(InputFile& file) {
    std::string text;
    TextInput(file).appendTo(text);
    return text;
}

Hertz rateOf(const WfdbHeader& header, std::size_t index) {
    const Hertz rate(header.frameRate.count() * static_cast<double>(header.signals[index].perFrame));
    checkRate(rate);
    return rate;
}

void readEcg(const WfdbHeader& header, std::size_t index, const Folder& folder, Recording& recording) {
    const auto [unit, factor] = ecgScale(header.channels[index].unit, recording.notes);
    recording.ecg = splitAtMissing(
        {Stream::Ecg, unit, {}, rateOf(header, index), readWfdbSignal(header, index, factor, folder, recording.notes)});
    recording.ecgOrigin = describeOrigin(header.channels, {&index, 1});
}

std::vector<float> everyNth(const std::vector<float>& values, std::size_t step) {
    std::vector<float> kept;
    for (std::size_t i = 0; i < values.size(); i += step) {
        kept.push_back(values[i]);
    }
    return kept;
}

void readAcceleration(const WfdbHeader& header, const std::array<std::size_t, 3>& axes, const Folder& folder,
                      Recording& recording) {
    std::array<std::vector<float>, 3> values;
    for (std::size_t i = 0; i < axes.size(); ++i) {
        const std::optional<double> factor = gPer(header.channels[axes.at(i)].unit);
        if (!factor || rateOf(header, axes.at(i)) != rateOf(header, axes[0])) {
            recording.notes.push_back(whyAxisIsUnusable(header.channels, axes.at(i)));
            return;
        }
        values.at(i) = readWfdbSignal(header, axes.at(i), *factor, folder, recording.notes);
        values.at(i) = everyNth(values.at(i), header.accelerationRepeats);
    }
    const Hertz rate(rateOf(header, axes[0]).count() / static_cast<double>(header.accelerationRepeats));
    recording.acceleration = splitAtMissing({Stream::Acceleration, Unit::G, {}, rate, interleaved(values)});
    recording.accelerationOrigin = describeOrigin(header.channels, axes);
}

void readAnnotations(const InputFile& header, Hertz frameRate, Recording& recording) {
    for (const char* ending : annotationEndings) {
        if (const std::string name = withEnding(header.name(), ending); header.folder().has(name)) {
            try {
                InputFile file = header.folder().open(name);
                std::ranges::move(parseWfdbAnnotations(file.read(0, file.size()), frameRate),
                                  std::back_inserter(recording.markers));
            } catch (const Error& error) {
                recording.notes.push_back(
                    fmt::format("the annotations in {} were left out: {}", printable(name), error.what()));
            }
        }
    }
    std::ranges::stable_sort(recording.markers, {}, &Marker::time);
}

} // namespace

std::vector<std::string> companionsOfWfdb(InputFile& file) {
    std::vector<std::string> names;
    std::ranges::transform(parseWfdbHeader(headerText(file)).signals, std::back_inserter(names), &WfdbSignal::file);
    for (const char* ending : annotationEndings) {
        names.push_back(withEnding(file.name(), ending));
    }
    return names;
}

Recording readWfdb(InputFile& file, const ReadOptions& options) {
    Recording recording;
    recording.format = "wfdb";
    const std::string text = headerText(file);
    WfdbHeader header = parseWfdbHeader(text);
    const ChannelChoice choice = chooseChannels(header.channels, options, recording.notes);
    applyUnits(header.channels, choice, options);
    recording.start = header.start ? std::optional(StartTime{*header.start, std::nullopt}) : std::nullopt;
    if (options.rate) {
        const Hertz frameRate(options.rate->count() /
                              static_cast<double>(header.signals[choice.ecg.value_or(0)].perFrame));
        if (std::exchange(header.frameRate, frameRate) != frameRate) {
            recording.notes.push_back(
                fmt::format("the header's timing was replaced: the ECG is read at {:g} Hz", options.rate->count()));
        }
    }
    const Folder& folder = file.folder();
    if (choice.ecg) {
        readEcg(header, *choice.ecg, folder, recording);
    }
    if (choice.acceleration) {
        readAcceleration(header, *choice.acceleration, folder, recording);
    }
    readAnnotations(file, header.frameRate, recording);
    if (holds(text, "\n# ecgait") || holds(text, "\r# ecgait")) {
        std::ranges::for_each(recording.markers, restoreExportedNote);
        interpretAnnotations(recording);
    }
    return recording;
}

} // namespace ecgait
