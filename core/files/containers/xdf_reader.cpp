#include "core/files/containers/xdf_reader.h"

#include "core/files/companions.h"
#include "core/files/containers/chosen_channels.h"
#include "core/files/containers/xdf_streams.h"
#include "core/files/time_axis.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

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
    std::map<const XdfStream*, TimeSpan> known;
    const auto spanOf = [&](const XdfStream* stream) {
        return known.contains(stream) ? known[stream] : known[stream] = spanOfStream(file, *stream);
    };
    for (const XdfStream& stream : contents.streams) {
        // Two devices of one name send at the same time, and one that was restarted hardly does.
        const auto isRival = [&](const XdfStream* other) {
            const auto isSame = [](const ChannelInfo& a, const ChannelInfo& b) {
                return std::tie(a.label, a.unit, a.role, a.rate) == std::tie(b.label, b.unit, b.role, b.rate);
            };
            return !std::ranges::equal(other->channels, stream.channels, isSame) ||
                   spanOf(other).sharedWith(spanOf(&stream)).length() > Seconds(1.0);
        };
        const auto own = std::ranges::find_if(
            senders, [&](const XdfSender& sender) { return std::ranges::none_of(sender.streams, isRival); });
        if (!stream.holdsMarkers && own != senders.end()) {
            own->streams.push_back(&stream);
            std::ranges::sort(own->streams, {}, [&](const XdfStream* each) { return spanOf(each).start; });
        } else if (!stream.holdsMarkers) {
            senders.push_back({channels.size(), {&stream}});
            std::ranges::copy(stream.channels, std::back_inserter(channels));
        }
    }
    return senders;
}

void noteDamage(XdfDamage damage, const XdfStream& stream, std::vector<std::string>& notes) {
    if (damage.chunks > 0) {
        notes.push_back(
            fmt::format("{} chunks of the stream \"{}\" are damaged, and were left out", damage.chunks, stream.name));
    }
    if (damage.untimedSamples > 0) {
        notes.push_back(fmt::format("{} samples of the stream \"{}\" follow the damage without a stamp, so they are "
                                    "too early by the time that was lost",
                                    damage.untimedSamples, stream.name));
    }
}

Signal readStream(InputFile& file, const XdfStream& stream, std::span<const std::size_t> indices,
                  std::vector<std::string>& notes) {
    SampleBlock rows{indices.size() == 1 ? Stream::Ecg : Stream::Acceleration, {}, {}, Hertz(1.0), {}};
    std::vector<double> times;
    const BinaryNumber number = stream.number.value_or(BinaryNumber());
    const XdfDamage damage = forEachXdfSample(file, stream, [&](double time, std::string_view values) {
        times.push_back(time);
        for (const std::size_t index : indices) {
            const double value = number.at(values, index * number.width);
            rows.values.push_back(std::abs(value) < limits::largestValue ? static_cast<float>(value) : NAN);
        }
    });
    noteDamage(damage, stream, notes);
    if (times.size() < 2) {
        notes.push_back(fmt::format("a stream \"{}\" is empty", stream.name));
        return {};
    }
    stampPacketsAtFirstSample(times, NAN, notes);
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
        for (SampleBlock& block : readStream(file, *stream, indices, notes)) {
            const double sentBefore =
                signal.empty() ? 0.0 : std::ceil((signal.back().end() - block.start) * block.rate - 0.01);
            if (sentBefore < static_cast<double>(block.size())) {
                signal.push_back(sentBefore > 0.0 ? block.slice(static_cast<std::size_t>(sentBefore), block.size())
                                                  : std::move(block));
            }
        }
    }
    return signal;
}

void addMarkers(InputFile& file, const XdfStream& stream, Recording& recording) {
    std::string before;
    const XdfDamage damage = forEachXdfSample(file, stream, [&](double time, std::string_view values) {
        // A stream with a rate may be a trigger line, which holds each number for a while and rests at 0.
        if (stream.number && stream.rate > 0.0 &&
            (std::exchange(before, values) == values || values.find_first_not_of('\0') == std::string_view::npos)) {
            return;
        }
        std::vector<double> numbers;
        for (std::size_t place = 0; stream.number && place < values.size(); place += stream.number->width) {
            numbers.push_back(stream.number->at(values, place));
        }
        recording.markers.push_back(
            {Seconds(time), {}, stream.number ? fmt::to_string(fmt::join(numbers, " ")) : std::string(values)});
    });
    noteDamage(damage, stream, recording.notes);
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
    for (ChannelInfo& channel : channels) { // the user may know that a stream without a rate is the ECG
        channel.isSignal = channel.isSignal || options.ecgColumn || options.ecgChannel;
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
