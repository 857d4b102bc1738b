// Follows the specification of XDF 1.0, by the SCCN.
#include "core/files/containers/xdf_reader.h"

#include "core/files/companions.h"
#include "core/files/containers/chosen_channels.h"
#include "core/files/time_axis.h"
#include "core/signal/bytes.h"
#include "core/signal/text.h"

#include <fmt/core.h>
#include <pugixml.hpp>

#include <algorithm>
#include <bit>
#include <utility>

namespace ecgait {
namespace {

struct ClockOffset {
    double time;
    double value;
};

struct XdfChunk {
    std::uint64_t offset;
    std::uint64_t size;
    std::size_t offsetsBefore; ///< of its stream's clock
};

struct XdfStream {
    std::string format;
    std::size_t width = 0; ///< of a value; 0 for text
    std::size_t firstChannel = 0;
    std::size_t channels = 0;
    double rate = 0.0; ///< 0 if it has none
    std::vector<XdfChunk> chunks;
    std::vector<ClockOffset> offsets;

    /// A sender's clock may start anew, so only the measurements just before and after a chunk can be its own.
    [[nodiscard]] double offsetAt(double stamp, const XdfChunk& chunk) const {
        if (offsets.empty()) {
            return 0.0;
        }
        const ClockOffset& before = offsets[std::max<std::size_t>(chunk.offsetsBefore, 1) - 1];
        const ClockOffset& after = offsets[std::min(chunk.offsetsBefore, offsets.size() - 1)];
        return std::abs(before.time - stamp) < std::abs(after.time - stamp) ? before.value : after.value;
    }
};

struct XdfContents {
    std::map<std::uint64_t, XdfStream> streams;
    std::vector<ChannelInfo> channels;
};

std::string_view takeExactly(std::string_view& bytes, std::uint64_t count) {
    if (bytes.size() < count) {
        throw Error("the XDF file is damaged: a chunk ends inside a value");
    }
    return takeUpTo(bytes, count);
}

std::uint64_t takeLength(std::string_view& bytes) {
    const std::uint64_t width = littleEndian(takeExactly(bytes, 1));
    if (width != 1 && width != 4 && width != 8) {
        throw Error("the XDF file is damaged: a length cannot be read");
    }
    return littleEndian(takeExactly(bytes, width));
}

double takeDouble(std::string_view& bytes) { return std::bit_cast<double>(littleEndian(takeExactly(bytes, 8))); }

void describeStream(const std::string& xml, XdfStream& stream, std::vector<ChannelInfo>& channels) {
    const std::map<std::string, std::size_t> widths{{"string", 0}, {"int8", 1},    {"int16", 2},   {"int32", 4},
                                                    {"int64", 8},  {"float32", 4}, {"double64", 8}};
    pugi::xml_document document;
    document.load_buffer(xml.data(), xml.size());
    const pugi::xml_node info = document.child("info");
    stream = {.format = info.child_value("channel_format"),
              .firstChannel = channels.size(),
              .channels = info.child("channel_count").text().as_uint(),
              .rate = toNumber(trimmed(info.child_value("nominal_srate"))).value_or(0.0)};
    if (!widths.contains(stream.format) || channels.size() + stream.channels > limits::mostChannels) {
        throw Error("the XDF file is damaged: a stream's header names no known format, or too many channels");
    }
    stream.width = widths.at(stream.format);
    const std::string name = printable(info.child_value("name"));
    const std::string type = printable(info.child_value("type"));
    pugi::xml_node channel = info.child("desc").child("channels").child("channel");
    for (std::size_t i = 0; i < stream.channels && stream.width > 0; ++i, channel = channel.next_sibling("channel")) {
        const std::string label = printable(channel.child_value("label"));
        // A stream of accelerations may be named after its device, and that after the ECG.
        const std::string role =
            holds(lowered(type), "acc")
                ? fmt::format("acc {}", label.empty() && i < 3 ? std::string(1, static_cast<char>('x' + i)) : label)
                : fmt::format("{} {} {}", label, printable(channel.child_value("type")),
                              label.empty() || namesEcg(type) ? type : "");
        channels.push_back({fmt::format("{} {}", name, label.empty() ? std::to_string(i + 1) : label),
                            printable(channel.child_value("unit")), stream.rate > 0.0, role, Hertz(stream.rate)});
    }
}

XdfContents contentsOfXdf(InputFile& file, std::vector<std::string>& notes) {
    enum Tag : std::uint8_t { StreamHeader = 2, Samples = 3, Offset = 4 };
    XdfContents contents;
    for (std::uint64_t place = 4; place < file.size();) {
        const std::string start = file.read(place, 32);
        std::string_view rest = start;
        const bool hasLength =
            holds("\x01\x04\x08", rest.substr(0, 1)) && rest.size() > static_cast<std::size_t>(rest[0]);
        const std::uint64_t size = hasLength ? takeLength(rest) : 0;
        place += start.size() - rest.size();
        if (size < 2 || size > file.size() - place) {
            notes.push_back(
                fmt::format("the file is cut off or damaged, and was read up to byte {} of {}", place, file.size()));
            break;
        }
        const std::uint64_t tag = littleEndian(takeExactly(rest, 2));
        const std::uint64_t id = size >= 6 ? littleEndian(takeExactly(rest, 4)) : UINT64_MAX;
        if (const auto known = contents.streams.find(id); known == contents.streams.end()) {
            if (tag == StreamHeader && size >= 6) {
                describeStream(file.read(place + 6, size - 6), contents.streams[id], contents.channels);
            }
        } else if (tag == Samples) {
            known->second.chunks.push_back({place + 6, size - 6, known->second.offsets.size()});
        } else if (tag == Offset && size == 22) {
            known->second.offsets.push_back({takeDouble(rest), takeDouble(rest)});
        }
        place += size;
    }
    return contents;
}

/// `use` gets each sample's time, and takes its values off the front of the bytes.
template <typename Use> void forEachXdfSample(InputFile& file, const XdfStream& stream, Use use) {
    double stamp = 0.0;
    for (const XdfChunk& chunk : stream.chunks) {
        const std::string bytes = file.read(chunk.offset, chunk.size);
        std::string_view rest = bytes;
        for (std::uint64_t left = takeLength(rest); left > 0; --left) {
            stamp =
                takeExactly(rest, 1)[0] != 0 ? takeDouble(rest) : stamp + (stream.rate > 0.0 ? 1.0 / stream.rate : 0.0);
            const double time = stamp + stream.offsetAt(stamp, chunk);
            if (!(std::abs(time) < 1e11)) {
                throw Error("the XDF file is damaged: a time stamp is absurd");
            }
            use(time, rest);
        }
    }
}

float xdfValue(std::string_view bytes, const XdfStream& stream) {
    const std::uint64_t bits = littleEndian(bytes);
    if (stream.format == "float32") {
        return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    }
    if (stream.format == "double64") {
        const auto value = std::bit_cast<double>(bits);
        return std::abs(value) < limits::largestValue ? static_cast<float>(value) : NAN;
    }
    return static_cast<float>(bytes.size() == 8 ? static_cast<std::int64_t>(bits) : signedLittleEndian(bytes));
}

Signal readXdfChannels(InputFile& file, const XdfContents& contents, std::span<const std::size_t> indices,
                       std::vector<std::string>& notes) {
    const auto holdsAll = [&](const auto& entry) {
        return entry.second.width > 0 && std::ranges::all_of(indices, [&](std::size_t index) {
                   return index - entry.second.firstChannel < entry.second.channels;
               });
    };
    const auto found = std::ranges::find_if(contents.streams, holdsAll);
    if (found == contents.streams.end()) {
        notes.emplace_back("the accelerometer was left out, as its axes are in different streams");
        return {};
    }
    const XdfStream& stream = found->second;
    SampleBlock rows{indices.size() == 1 ? Stream::Ecg : Stream::Acceleration, {}, {}, Hertz(1.0), {}};
    std::vector<double> times;
    forEachXdfSample(file, stream, [&](double time, std::string_view& rest) {
        const std::string_view values = takeExactly(rest, stream.channels * stream.width);
        times.push_back(time);
        for (const std::size_t index : indices) {
            rows.values.push_back(
                xdfValue(values.substr((index - stream.firstChannel) * stream.width, stream.width), stream));
        }
    });
    if (times.size() < 2) {
        notes.push_back(
            fmt::format("the stream of channel {} is empty", describeChannel(contents.channels, indices[0])));
        return {};
    }
    Signal signal = signalOnSegments(std::move(rows), segmentsOfStamps(times, notes));
    if (!signal.empty() && std::abs(usualRate(signal).count() / stream.rate - 1.0) > 0.01) {
        notes.push_back(fmt::format("channel {} states {:g} Hz, and its times give {:.6g} Hz; the times are used",
                                    describeChannel(contents.channels, indices[0]), stream.rate,
                                    usualRate(signal).count()));
    }
    return signal;
}

} // namespace

bool looksLikeXdf(std::string_view start) { return start.starts_with("XDF:"); }

Recording readXdf(InputFile& file, const ReadOptions& options) {
    Recording recording{.format = "xdf", .timing = "the streams' times, on the recorder's clock"};
    const XdfContents contents = contentsOfXdf(file, recording.notes);
    if (contents.channels.empty()) {
        throw Error("the XDF file holds no stream of numbers");
    }
    addChosenChannels(
        contents.channels, options,
        [&](std::span<const std::size_t> indices) { return readXdfChannels(file, contents, indices, recording.notes); },
        recording);
    for (const auto& entry : contents.streams) {
        const XdfStream& stream = entry.second;
        if (stream.width == 0) {
            forEachXdfSample(file, stream, [&](double time, std::string_view& rest) {
                std::string text;
                for (std::size_t i = 0; i < stream.channels; ++i) {
                    text += (i == 0 ? "" : " ") + printable(takeExactly(rest, takeLength(rest)));
                }
                recording.markers.push_back({Seconds(time), {}, std::move(text)});
            });
        }
    }
    std::ranges::stable_sort(recording.markers, {}, &Marker::time);
    if (options.rate) {
        recording.notes.emplace(recording.notes.begin(), "the rate given was ignored: this file's own times hold");
    }
    return startingAtZero(std::move(recording));
}

} // namespace ecgait
