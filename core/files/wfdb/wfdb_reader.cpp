#include "core/files/wfdb/wfdb_reader.h"

#include "core/files/event_texts.h"
#include "core/files/text/text_input.h"
#include "core/files/tracks.h"
#include "core/files/wfdb/wfdb_annotations.h"
#include "core/files/wfdb/wfdb_signal.h"
#include "core/signal/error.h"
#include "core/signal/segment_joiner.h"
#include "core/signal/stored/sample_reader.h"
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
    const WfdbSignal& signal = header.signals[index];
    const Hertz rate(header.frameRate.count() * static_cast<double>(signal.perFrame) /
                     static_cast<double>(signal.repeats));
    checkRate(rate);
    return rate;
}

/// Interleaves the channels, and splits them where one has no sample. `whole` tells what they are.
Signal joinedChannels(SampleBlock whole, std::vector<SampleBlock> channels, std::size_t mostHeld) {
    const bool isHeld =
        std::ranges::none_of(channels, [](const SampleBlock& channel) { return channel.stored.count > 0; });
    const auto valuesBetween = [&](std::size_t first, std::size_t last) {
        std::array<std::vector<float>, 3> values;
        for (std::size_t i = 0; i < channels.size(); ++i) {
            values.at(i) = isHeld ? std::move(channels[i].values) : channels[i].slice(first, last).values;
        }
        return channels.size() == 1 ? std::move(values[0]) : interleaved(values);
    };
    const std::size_t samples = std::ranges::min_element(channels, {}, &SampleBlock::size)->size();
    if (isHeld) {
        whole.values = valuesBetween(0, samples);
        return splitAtMissing(std::move(whole));
    }
    Signal segments;
    SampleAppender appender(mostHeld);
    std::size_t due = SIZE_MAX;
    for (std::size_t first = 0; first < samples; first += SampleReader::samplesAtOnce) {
        SampleBlock slice = whole;
        slice.values = valuesBetween(first, std::min(first + SampleReader::samplesAtOnce, samples));
        for (const SampleBlock& run : splitAtMissing(std::move(slice))) {
            const std::size_t from = first + samplesIn(run.start, run.rate);
            if (std::exchange(due, from + run.size()) != from) {
                segments.emplace_back(whole).start = whole.timeOf(static_cast<double>(from));
            }
            appender.append(segments.back(), run.values);
        }
    }
    return segments;
}

/// Empty, with a note, if its channels do not go together.
Signal readChosen(const WfdbHeader& header, const ChosenSignal& chosen, const Folder& folder, std::size_t mostHeld,
                  std::vector<std::string>& notes) {
    const std::optional<Scaling> scaling = scalingOf(header.channels, chosen, notes);
    if (!scaling) {
        return {};
    }
    const Hertz rate = rateOf(header, chosen.indices[0]);
    std::vector<SampleBlock> channels;
    for (std::size_t i = 0; i < chosen.indices.size(); ++i) {
        const std::size_t index = chosen.indices[i];
        if (rateOf(header, index) != rate) {
            notes.push_back(whyUnusable(header.channels, chosen, index));
            return {};
        }
        channels.push_back(
            readWfdbSignal(header, index, scaling->factors[i], folder, mostHeld / chosen.indices.size(), notes));
    }
    return joinedChannels({chosen.stream, scaling->unit, {}, rate, {}}, std::move(channels), mostHeld);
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

/// Where a chosen signal is in one segment, if it has it.
std::optional<ChosenSignal> chosenInSegment(const WfdbHeader& whole, ChosenSignal chosen, const WfdbHeader& part) {
    for (std::size_t& index : chosen.indices) {
        const auto found = std::ranges::find(part.channels, whole.channels[index].label, &ChannelInfo::label);
        index = whole.segments[0].frames == 0 ? static_cast<std::size_t>(found - part.channels.begin()) : index;
        if (index >= part.channels.size() || !part.channels[index].isSignal) {
            return std::nullopt;
        }
    }
    return chosen;
}

void readSegments(const WfdbHeader& header, const std::vector<ChosenSignal>& signals, const Folder& folder,
                  const ReadOptions& options, Recording& recording) {
    std::vector<SegmentJoiner> joiners;
    joiners.reserve(signals.size());
    for (const ChosenSignal& chosen : signals) {
        joiners.emplace_back(options.mostHeldFrom(chosen.place));
    }
    std::set<std::string> seen;
    std::uint64_t repeated = 0;
    double frames = 0.0;
    for (const WfdbSegment& segment : header.segments) {
        const Seconds start = std::exchange(frames, frames + static_cast<double>(segment.frames)) / header.frameRate;
        if (isGapSegment(segment) || segment.frames == 0) {
            continue;
        }
        // A short header could otherwise repeat one file without end.
        repeated += seen.insert(segment.name).second ? 0 : segment.frames + 1000;
        if (repeated > limits::alwaysUnpacked) {
            throw Error(fmt::format("the header repeats the segment {} beyond the limit", printable(segment.name)));
        }
        WfdbHeader part = headerOfSegment(segment, folder);
        part.frameRate = header.frameRate;
        part.frames = segment.frames;
        std::vector<std::string> notes;
        for (std::size_t i = 0; i < signals.size(); ++i) {
            if (const std::optional<ChosenSignal> own = chosenInSegment(header, signals[i], part)) {
                applyUnits(part.channels, {&*own, 1}, options);
                for (SampleBlock& block : readChosen(part, *own, folder, options.mostHeldFrom(own->place), notes)) {
                    block.start += start;
                    joiners[i].append(block);
                }
            }
        }
        for (const std::string& note : notes) {
            recording.notes.push_back(fmt::format("in {}, {}", printable(segment.name), note));
        }
    }
    for (std::size_t i = 0; i < signals.size(); ++i) {
        addSignal(recording, signals[i], joiners[i].take(), describeOrigin(header.channels, signals[i].indices));
    }
    checkDuration(recording.duration());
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
    Recording recording{.format = "wfdb"};
    const std::string text = headerText(file);
    WfdbHeader header = parseWfdbHeader(text);
    describeBySegment(header, file.folder());
    const ChannelChoice choice = chooseChannels(header.channels, options, recording.notes);
    applyUnits(header.channels, choice.signals(), options);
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
        for (const ChosenSignal& chosen : choice.signals()) {
            addSignal(recording, chosen,
                      readChosen(header, chosen, file.folder(), options.mostHeldFrom(chosen.place), recording.notes),
                      describeOrigin(header.channels, chosen.indices));
        }
    } else {
        readSegments(header, choice.signals(), file.folder(), options, recording);
    }
    readAnnotations(file, header.frameRate, recording);
    if (holds(text, "\n# ecgait") || holds(text, "\r# ecgait")) {
        std::ranges::for_each(recording.markers, restoreExportedNote);
        interpretAnnotations(recording);
    }
    return recording;
}

} // namespace ecgait
