#include "core/files/containers/xdf_streams.h"

#include "core/files/text/pattern.h"
#include "core/signal/statistics.h"
#include "core/signal/text.h"
#include "core/signal/words.h"

#include <fmt/core.h>
#include <pugixml.hpp>

#include <cmath>
#include <utility>

namespace ecgait {
namespace {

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

XdfStream streamOf(pugi::xml_node info) {
    const std::map<std::string, BinaryNumber> formats{{"int8", {'i', 1}},    {"int16", {'i', 2}},
                                                      {"int32", {'i', 4}},   {"int64", {'i', 8}},
                                                      {"float32", {'f', 4}}, {"double64", {'f', 8}}};
    const std::string format = info.child_value("channel_format");
    const std::string type = printable(info.child_value("type"));
    const std::size_t count = info.child("channel_count").text().as_uint();
    if ((!formats.contains(format) && format != "string") || count > limits::mostChannels || count == 0) {
        throw Error("the XDF file is damaged: a stream's header names no known format, or too many channels");
    }
    XdfStream stream{.name = printable(info.child_value("name")),
                     .number = formats.contains(format) ? std::optional(formats.at(format)) : std::nullopt,
                     .rate = toNumber(trimmed(info.child_value("nominal_srate"))).value_or(0.0)};
    const auto namesMarkers = matches<"marker|event|trigger|stim(?!at)|tags">; // "stimuli", but no "estimate"
    const bool isCalledEcg = count == 1 && namesEcg(stream.name) && !namesMarkers(stream.name) && couldBeEcg({type});
    // With a rate, several channels of markers are rather those of a motion capture.
    stream.holdsMarkers =
        !stream.number ||
        (!holds(lowered(type), "ecg") &&
         (stream.rate > 0.0 ? count == 1 && holds(lowered(type), "marker") : namesMarkers(type + ' ' + stream.name)));
    pugi::xml_node channel = info.child("desc").child("channels").child("channel");
    for (std::size_t i = 0; i < count; ++i, channel = channel.next_sibling("channel")) {
        const std::string label = printable(channel.child_value("label"));
        // A stream of accelerations may be named after its device, and that after the ECG.
        const std::string role =
            holds(lowered(type), "acc")
                ? "acc " + (label.empty() && i < 3 ? std::string(1, static_cast<char>('x' + i)) : label)
                : fmt::format("{} {} {}{}", label, printable(channel.child_value("type")),
                              label.empty() || namesEcg(type) ? type : "", label.empty() && isCalledEcg ? " ECG" : "");
        stream.channels.push_back({fmt::format("{} {}", stream.name, label.empty() ? std::to_string(i + 1) : label),
                                   printable(channel.child_value("unit")),
                                   stream.rate > 0.0 || namesEcg(role) || holds(role, "acc"), role,
                                   stream.rate > 0.0 ? std::optional(Hertz(stream.rate)) : std::nullopt});
    }
    return stream;
}

/// Each measurement is noisy, and a clock drifts evenly, so they give way to a line that outliers do not move. A
/// sender's clock may start anew, which begins another.
void fitLines(std::span<XdfStream::ClockOffset> offsets) {
    while (!offsets.empty()) {
        const auto last = std::ranges::adjacent_find(offsets, [](const auto& one, const auto& next) {
            return next.time <= one.time || std::abs(next.value - one.value) > 1.0;
        });
        const std::span part(offsets.begin(), last == offsets.end() ? last : last + 1);
        std::vector<double> values;
        for (std::size_t i = 0, half = (part.size() + 1) / 2; i + half < part.size(); ++i) {
            values.push_back((part[i + half].value - part[i].value) / (part[i + half].time - part[i].time));
        }
        constexpr double largestDrift = 5e-4;
        const double slope = values.empty() ? 0.0 : std::clamp(valueAtShare(values, 0.5), -largestDrift, largestDrift);
        values.resize(part.size());
        std::ranges::transform(part, values.begin(),
                               [slope](const auto& each) { return each.value - slope * each.time; });
        const double level = valueAtShare(values, 0.5);
        std::ranges::for_each(part, [=](auto& each) { each = {each.time, level + slope * each.time, slope}; });
        offsets = offsets.subspan(part.size());
    }
}

/// Only the measurements just before and after a chunk can be of its clock.
double onRecordersClock(double stamp, const XdfStream& stream, const XdfStream::Chunk& chunk) {
    if (stream.offsets.empty()) {
        return stamp;
    }
    const auto& before = stream.offsets[std::max<std::size_t>(chunk.offsetsBefore, 1) - 1];
    const auto& after = stream.offsets[std::min(chunk.offsetsBefore, stream.offsets.size() - 1)];
    const auto& own = std::abs(before.time - stamp) < std::abs(after.time - stamp) ? before : after;
    return stamp + own.value + own.slope * (stamp - own.time);
}

struct XdfSample {
    std::optional<double> stamp;
    std::string values;
};

/// Nothing if the chunk is damaged.
std::optional<std::vector<XdfSample>> samplesIn(std::string_view bytes, const XdfStream& stream) try {
    std::vector<XdfSample> samples;
    for (std::uint64_t left = takeLength(bytes); left > 0; --left) {
        const char stampBytes = takeExactly(bytes, 1)[0];
        auto& [stamp, values] = samples.emplace_back();
        stamp = stampBytes == 0 ? std::nullopt : std::optional(takeDouble(bytes));
        if (stamp && (stampBytes != 8 || !(std::abs(*stamp) < 1e11))) {
            return std::nullopt;
        }
        for (std::size_t i = 0; i < stream.channels.size(); ++i) {
            values += stream.number ? std::string(takeExactly(bytes, stream.number->width))
                                    : (i == 0 ? "" : " ") + printable(takeExactly(bytes, takeLength(bytes)));
        }
    }
    return bytes.empty() ? std::optional(std::move(samples)) : std::nullopt;
} catch (const Error&) {
    return std::nullopt;
}

/// Just behind the next boundary chunk, or else the file's end.
std::uint64_t nextBoundary(InputFile& file, std::uint64_t place) {
    constexpr std::string_view mark = "\x43\xA5\x46\xDC\xCB\xF5\x41\x0F\xB3\x0E\xD5\x46\x73\x83\xCB\xE4";
    constexpr std::size_t piece = 1U << 14U;
    for (; place < file.size(); place += piece) {
        if (const std::size_t found = file.read(place, piece + mark.size()).find(mark); found != std::string::npos) {
            return place + found + mark.size();
        }
    }
    return file.size();
}

} // namespace

XdfContents contentsOfXdf(InputFile& file, std::vector<std::string>& notes) {
    enum Tag : std::uint8_t { FileHeader = 1, StreamHeader, Samples, Offset, Boundary, StreamFooter };
    XdfContents contents;
    std::map<std::uint64_t, XdfStream> streams;
    std::uint64_t skipped = 0;
    for (std::uint64_t place = 4, channels = 0; place < file.size();) {
        const std::string start = file.read(place, 32);
        std::string_view rest = start;
        const std::uint64_t size =
            holds("\x01\x04\x08", rest.substr(0, 1)) && rest.size() > static_cast<std::size_t>(rest[0])
                ? takeLength(rest)
                : 0;
        const std::uint64_t body = place + start.size() - rest.size();
        const std::uint64_t tag = size < 2 || size > file.size() - body ? 0 : littleEndian(takeExactly(rest, 2));
        if (tag < FileHeader || tag > StreamFooter) {
            const std::uint64_t next = nextBoundary(file, place);
            skipped += next - std::exchange(place, next);
            continue;
        }
        const std::uint64_t id = size >= 6 ? littleEndian(takeExactly(rest, 4)) : UINT64_MAX;
        pugi::xml_document xml;
        if (tag == FileHeader) {
            xml.load_string(file.read(body + 2, size - 2).c_str());
            contents.date = xml.child("info").child_value("datetime");
        } else if (tag == StreamHeader && size >= 6 && !streams.contains(id) && channels <= limits::mostChannels) {
            xml.load_string(file.read(body + 6, size - 6).c_str());
            channels += (streams[id] = streamOf(xml.child("info"))).channels.size();
        } else if (tag == Samples && size >= 6 && streams.contains(id)) {
            streams[id].chunks.push_back({body + 6, size - 6, streams[id].offsets.size(), skipped});
        } else if (tag == Offset && size == 22 && streams.contains(id)) {
            const XdfStream::ClockOffset offset{takeDouble(rest), takeDouble(rest)};
            streams[id].offsets.insert(streams[id].offsets.end(),
                                       std::abs(offset.time) + std::abs(offset.value) < 1e11 ? 1 : 0, offset);
        }
        place = body + size;
    }
    if (skipped > 0) {
        notes.push_back(fmt::format("the file is cut off or damaged, and {} of its {} bytes were passed over", skipped,
                                    file.size()));
    }
    for (auto& [id, stream] : streams) {
        // A recorder writes chunks without samples while a stream is silent.
        const auto hasSamples = [&](const XdfStream::Chunk& chunk) {
            return chunk.size > 9 || (chunk.size > 2 && file.read(chunk.offset + 1, 1)[0] != '\0');
        };
        if (std::ranges::any_of(stream.chunks, hasSamples)) {
            fitLines(stream.offsets);
            contents.streams.push_back(std::move(stream));
        } else if (!stream.holdsMarkers) {
            notes.push_back(fmt::format("a stream \"{}\" is empty", stream.name));
        }
    }
    return contents;
}

XdfDamage forEachXdfSample(InputFile& file, const XdfStream& stream,
                           const std::function<void(double, std::string_view)>& use) {
    const double period = stream.rate > 1e-6 ? 1.0 / stream.rate : 0.0;
    XdfDamage damage;
    double stamp = 0.0;
    // A sample without a stamp follows the one before. After damage that one is lost, so it waits for the next stamp.
    bool isAdrift = false;
    std::vector<std::string> waiting;
    const auto release = [&](double first, const XdfStream::Chunk& chunk) {
        for (double number = 0.0; const std::string& values : std::exchange(waiting, {})) {
            use(onRecordersClock(first + period * number++, stream, chunk), values);
        }
    };
    const auto giveUp = [&](const XdfStream::Chunk& chunk) {
        damage.untimedSamples += waiting.size();
        release(stamp + period - period * static_cast<double>(waiting.size()), chunk);
    };
    for (std::uint64_t lost = 0; const XdfStream::Chunk& chunk : stream.chunks) {
        std::optional<std::vector<XdfSample>> samples = samplesIn(file.read(chunk.offset, chunk.size), stream);
        damage.chunks += samples ? 0 : 1;
        if (std::exchange(lost, chunk.bytesLostBefore) < chunk.bytesLostBefore || !samples) {
            giveUp(chunk);
            isAdrift = true;
        }
        for (XdfSample& sample : std::move(samples).value_or(std::vector<XdfSample>())) {
            stamp = sample.stamp.value_or(stamp + period);
            isAdrift = isAdrift && !sample.stamp;
            if (isAdrift) {
                waiting.push_back(std::move(sample.values));
            } else {
                release(stamp - period * static_cast<double>(waiting.size()), chunk);
                use(onRecordersClock(stamp, stream, chunk), sample.values);
            }
        }
    }
    giveUp(stream.chunks.back());
    return damage;
}

} // namespace ecgait
