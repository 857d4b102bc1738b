#include "core/files/containers/xdf_reader.h"

#include "core/files/companions.h"
#include "core/files/containers/chosen_channels.h"
#include "core/files/containers/xdf_streams.h"
#include "core/files/time_axis.h"

#include <fmt/format.h>

#include <cmath>

namespace ecgait {
namespace {

/// The streams of one sender, which has started anew between them.
struct XdfSender {
    std::size_t firstChannel;
    std::vector<const XdfStream*> streams;
};

TimeSpan spanOfStream(InputFile& file, const XdfStream& stream) {
    TimeSpan span{Seconds(HUGE_VAL), Seconds(-HUGE_VAL)};
    forEachXdfSample(file, stream, [&](double time, std::string_view /*values*/) {
        span = {std::min(span.start, Seconds(time)), std::max(span.end, Seconds(time))};
    });
    return span;
}

std::vector<XdfSender> sendersOf(InputFile& file, const XdfContents& contents, std::vector<ChannelInfo>& channels) {
    std::vector<XdfSender> senders;
    for (const XdfStream& stream : contents.streams) {
        // Two devices of one name send at the same time, and one that was restarted does not.
        const auto earlier = std::ranges::find_if(senders, [&](const XdfSender& sender) {
            const XdfStream& last = *sender.streams.back();
            const auto isSame = [](const ChannelInfo& a, const ChannelInfo& b) {
                return std::tie(a.label, a.unit, a.role, a.rate) == std::tie(b.label, b.unit, b.role, b.rate);
            };
            return std::ranges::equal(last.channels, stream.channels, isSame) &&
                   spanOfStream(file, last).end < spanOfStream(file, stream).start;
        });
        if (!stream.holdsMarkers && earlier != senders.end()) {
            earlier->streams.push_back(&stream);
        } else if (!stream.holdsMarkers) {
            senders.push_back({channels.size(), {&stream}});
            std::ranges::copy(stream.channels, std::back_inserter(channels));
        }
    }
    return senders;
}

Signal readStream(InputFile& file, const XdfStream& stream, std::span<const std::size_t> indices,
                  std::vector<std::string>& notes) {
    SampleBlock rows{indices.size() == 1 ? Stream::Ecg : Stream::Acceleration, {}, {}, Hertz(1.0), {}};
    std::vector<double> times;
    const BinaryNumber number = stream.number.value_or(BinaryNumber());
    const std::size_t damaged = forEachXdfSample(file, stream, [&](double time, std::string_view values) {
        times.push_back(time);
        for (const std::size_t index : indices) {
            const double value = number.at(values, index * number.width);
            rows.values.push_back(std::abs(value) < limits::largestValue ? static_cast<float>(value) : NAN);
        }
    });
    if (damaged > 0) {
        notes.push_back(
            fmt::format("{} chunks of the stream \"{}\" are damaged, and were left out", damaged, stream.name));
    }
    if (times.size() < 2) {
        notes.push_back(fmt::format("a stream \"{}\" is empty", stream.name));
        return {};
    }
    stampPacketsAtFirstSample(times, NAN);
    Signal signal = signalOnSegments(std::move(rows), segmentsOfStamps(times, notes));
    if (!signal.empty() && stream.rate > 0.0 && std::abs(usualRate(signal).count() / stream.rate - 1.0) > 0.01) {
        notes.push_back(
            fmt::format("the stream \"{}\" states {:g} Hz, and its times give {:.6g} Hz; the times are used",
                        stream.name, stream.rate, usualRate(signal).count()));
    }
    return signal;
}

Signal readSender(InputFile& file, std::span<const XdfSender> senders, std::span<const std::size_t> chosen,
                  std::vector<std::string>& notes) {
    const XdfSender& sender = *std::prev(std::ranges::upper_bound(senders, chosen[0], {}, &XdfSender::firstChannel));
    std::vector<std::size_t> indices(chosen.size());
    std::ranges::transform(chosen, indices.begin(), [&](std::size_t index) { return index - sender.firstChannel; });
    if (std::ranges::max(indices) >= sender.streams[0]->channels.size()) {
        notes.emplace_back("the accelerometer was left out, as its axes are in different streams");
        return {};
    }
    Signal signal;
    for (const XdfStream* stream : sender.streams) {
        std::ranges::copy_if(
            readStream(file, *stream, indices, notes), std::back_inserter(signal),
            [&](const SampleBlock& block) { return signal.empty() || block.start > signal.back().start; });
    }
    return signal;
}

void addMarkers(InputFile& file, const XdfStream& stream, Recording& recording) {
    const std::size_t damaged = forEachXdfSample(file, stream, [&](double time, std::string_view values) {
        std::vector<double> numbers;
        for (std::size_t place = 0; stream.number && place < values.size(); place += stream.number->width) {
            numbers.push_back(stream.number->at(values, place));
        }
        recording.markers.push_back(
            {Seconds(time), {}, stream.number ? fmt::to_string(fmt::join(numbers, " ")) : std::string(values)});
    });
    if (damaged > 0) {
        recording.notes.push_back(
            fmt::format("{} chunks of the markers \"{}\" are damaged, and were left out", damaged, stream.name));
    }
}

} // namespace

bool looksLikeXdf(std::string_view start) { return start.starts_with("XDF:"); }

Recording readXdf(InputFile& file, const ReadOptions& options) {
    Recording recording{.format = "xdf", .timing = "the streams' times, on the recorder's clock"};
    const XdfContents contents = contentsOfXdf(file, recording.notes);
    std::vector<ChannelInfo> channels;
    const std::vector<XdfSender> senders = sendersOf(file, contents, channels);
    if (channels.empty()) {
        throw Error("the XDF file holds no stream of numbers" +
                    (recording.notes.empty() ? "" : ": " + recording.notes[0]));
    }
    addChosenChannels(
        channels, options,
        [&](std::span<const std::size_t> indices) { return readSender(file, senders, indices, recording.notes); },
        recording);
    for (const XdfStream& stream : contents.streams) {
        if (stream.holdsMarkers) {
            addMarkers(file, stream, recording);
        }
    }
    std::ranges::stable_sort(recording.markers, {}, &Marker::time);
    if (options.rate) {
        recording.notes.emplace(recording.notes.begin(), "the rate given was ignored: this file's own times hold");
    }
    recording = startingAtZero(std::move(recording));
    recording.start = startInText(contents.date); // the recorder's start, within a moment of the first sample
    return recording;
}

} // namespace ecgait
