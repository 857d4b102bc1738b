#include "core/files/wfdb/wfdb_reader.h"

#include "core/files/annotations.h"
#include "core/files/text/text_input.h"
#include "core/files/wfdb/wfdb_annotations.h"
#include "core/files/wfdb/wfdb_signal.h"
#include "core/signal/error.h"
#include "core/signal/segment_joiner.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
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

void readChosen(const WfdbHeader& header, const ChannelChoice& choice, const Folder& folder, Recording& recording) {
    if (choice.ecg) {
        readEcg(header, *choice.ecg, folder, recording);
    }
    if (choice.acceleration) {
        readAcceleration(header, *choice.acceleration, folder, recording);
    }
}

WfdbHeader headerOfSegment(const WfdbSegment& segment, const Folder& folder) {
    return withFileName("its segment " + segment.name, [&] {
        InputFile file = folder.open(segment.name + ".hea");
        return parseWfdbHeader(headerText(file));
    });
}

bool isGapSegment(const WfdbSegment& segment) { return segment.name == "~"; }

/// The first segment names the signals. If it has no length, the others may each hold some of them, in any order.
void describeBySegment(WfdbHeader& header, const Folder& folder) {
    if (const auto first = std::ranges::find_if_not(header.segments, isGapSegment); first != header.segments.end()) {
        const WfdbHeader described = headerOfSegment(*first, folder);
        header.signals = described.signals;
        header.channels = described.channels;
        for (ChannelInfo& channel : header.channels) {
            channel.isSignal = channel.isSignal || first->frames == 0;
        }
    }
}

/// Where the chosen signals are in one segment, if it has them.
ChannelChoice choiceInSegment(const WfdbHeader& whole, const ChannelChoice& choice, const WfdbHeader& part) {
    const auto placeOf = [&](std::size_t index) -> std::optional<std::size_t> {
        const auto found = std::ranges::find(part.channels, whole.channels[index].label, &ChannelInfo::label);
        const std::size_t place =
            whole.segments[0].frames == 0 ? static_cast<std::size_t>(found - part.channels.begin()) : index;
        return place < part.channels.size() && part.channels[place].isSignal ? std::optional(place) : std::nullopt;
    };
    ChannelChoice own{choice.ecg ? placeOf(*choice.ecg) : std::nullopt};
    if (const auto axes = choice.acceleration;
        axes && std::ranges::all_of(*axes, [&](std::size_t axis) { return placeOf(axis).has_value(); })) {
        own.acceleration = {*placeOf(axes->at(0)), *placeOf(axes->at(1)), *placeOf(axes->at(2))};
    }
    return own;
}

void readSegments(const WfdbHeader& header, const ChannelChoice& choice, const Folder& folder,
                  const ReadOptions& options, Recording& recording) {
    SegmentJoiner ecg;
    SegmentJoiner acceleration;
    std::set<std::string> seen;
    double frames = 0.0;
    for (const WfdbSegment& segment : header.segments) {
        const Seconds start = std::exchange(frames, frames + static_cast<double>(segment.frames)) / header.frameRate;
        if (isGapSegment(segment) || segment.frames == 0) {
            continue;
        }
        if (!seen.insert(segment.name).second) {
            throw Error(fmt::format("the header names the segment {} twice", printable(segment.name)));
        }
        WfdbHeader part = headerOfSegment(segment, folder);
        part.frameRate = header.frameRate;
        part.frames = segment.frames;
        const ChannelChoice own = choiceInSegment(header, choice, part);
        applyUnits(part.channels, own, options);
        Recording piece;
        readChosen(part, own, folder, piece);
        piece.shiftBy(start);
        std::ranges::for_each(piece.ecg, [&](const SampleBlock& block) { ecg.append(block); });
        std::ranges::for_each(piece.acceleration, [&](const SampleBlock& block) { acceleration.append(block); });
        for (const std::string& note : piece.notes) {
            recording.notes.push_back(fmt::format("in {}, {}", printable(segment.name), note));
        }
    }
    recording.ecg = ecg.take();
    recording.acceleration = acceleration.take();
    recording.ecgOrigin = choice.ecg ? describeOrigin(header.channels, {&*choice.ecg, 1}) : "";
    recording.accelerationOrigin = choice.acceleration ? describeOrigin(header.channels, *choice.acceleration) : "";
    if (!(recording.duration() <= limits::longestRecording)) {
        throw Error("the recording spans more than a year");
    }
}

} // namespace

std::vector<std::string> companionsOfWfdb(InputFile& file) {
    const WfdbHeader header = parseWfdbHeader(headerText(file));
    std::vector<std::string> names;
    std::ranges::transform(header.signals, std::back_inserter(names), &WfdbSignal::file);
    for (const WfdbSegment& segment : header.segments) {
        if (file.folder().has(names.emplace_back(segment.name + ".hea"))) {
            std::ranges::transform(headerOfSegment(segment, file.folder()).signals, std::back_inserter(names),
                                   &WfdbSignal::file);
        }
    }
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
    describeBySegment(header, file.folder());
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
    if (header.segments.empty()) {
        readChosen(header, choice, file.folder(), recording);
    } else {
        readSegments(header, choice, file.folder(), options, recording);
    }
    readAnnotations(file, header.frameRate, recording);
    if (holds(text, "\n# ecgait") || holds(text, "\r# ecgait")) {
        std::ranges::for_each(recording.markers, restoreExportedNote);
        interpretAnnotations(recording);
    }
    return recording;
}

} // namespace ecgait
