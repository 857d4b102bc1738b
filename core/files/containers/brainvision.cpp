// Follows Brain Products' "BrainVision Core Data Format 1.0".
#include "core/files/containers/brainvision.h"

#include "core/files/companions.h"
#include "core/files/containers/binary_numbers.h"
#include "core/files/containers/chosen_channels.h"
#include "core/files/text/named_rows.h"
#include "core/files/text/table.h"
#include "core/files/time_axis.h"
#include "core/signal/bytes.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace ecgait {
namespace {

/// The lines "key=value" of a header or a marker file. The first of a key counts: coordinates reuse the channels'.
class VisionSettings {
public:
    explicit VisionSettings(InputFile& file) : m_stem(withEnding(file.name(), "")) {
        const std::string text = readSmallText(file);
        for (std::string_view rest = text; !rest.empty();) {
            std::string_view line = trimmed(cutAt(rest, "\n"));
            if (holds(line, "=") && !line.starts_with(';')) {
                const std::string key = lowered(trimmed(cutAt(line, "=")));
                m_values.emplace(key, trimmed(line));
            }
        }
    }

    [[nodiscard]] std::string text(const std::string& key) const {
        return m_values.contains(lowered(key)) ? m_values.at(lowered(key)) : "";
    }
    [[nodiscard]] double number(const std::string& key, double lowest, double highest) const {
        const std::optional<double> value = toNumber(text(key));
        if (value < lowest || value > highest) {
            throw Error(fmt::format("the BrainVision header is damaged: its {} is \"{}\"", key, printable(text(key))));
        }
        return *value;
    }
    /// Without any folder. "$b" stands for the header's own name, and so may a name from before the files were renamed.
    [[nodiscard]] std::string fileName(const std::string& key, const Folder& folder) const {
        const std::string name = text(key).substr(text(key).find_last_of("/\\") + 1);
        const std::string own = m_stem + std::filesystem::path(name).extension().string();
        return name.starts_with("$b") || (!name.empty() && !folder.has(name) && folder.has(own)) ? own : name;
    }

    /// The keys "Mk1", "Mk2" and so on, of which some may have been deleted.
    [[nodiscard]] std::map<double, std::string> markers() const {
        std::map<double, std::string> keys;
        for (const auto& [key, value] : m_values) {
            if (const std::optional<double> number = key.starts_with("mk") ? toNumber(key.substr(2)) : std::nullopt) {
                keys[*number] = key;
            }
        }
        return keys;
    }

    /// At least six, divided by commas. "\1" stands for one.
    [[nodiscard]] std::vector<std::string> fields(const std::string& key) const {
        const std::string all = text(key);
        std::vector<std::string> fields;
        for (std::string_view rest = all; !rest.empty() || fields.size() < 6;) {
            fields.push_back(replaced(printable(trimmed(cutAt(rest, ","))), "\\1", ","));
        }
        return fields;
    }

private:
    std::string m_stem;
    std::map<std::string, std::string> m_values;
};

struct VisionLayout {
    VisionLayout(const VisionSettings& header, std::uint64_t size, bool hasExtraChannel,
                 std::vector<std::string>& notes)
        : channels(static_cast<std::size_t>(header.number("NumberOfChannels", 1, limits::mostChannels)) +
                   (hasExtraChannel ? 1 : 0)),
          isByChannel(header.text("DataOrientation") == "VECTORIZED") {
        const std::string format = header.text("BinaryFormat");
        number = {holds(format, "FLOAT") ? 'f' : (format.starts_with('U') ? 'u' : 'i'),
                  format.ends_with("16") ? 2U : 4U, header.text("UseBigEndianOrder") == "YES"};
        width = number.width;
        frames = size / (width * channels);
        constexpr std::array known{"INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32"};
        if (header.text("DataFormat") != "BINARY" || std::ranges::count(known, format) == 0 ||
            holds(header.text("DataType"), "FREQ")) {
            throw Error("this BrainVision record does not hold samples as binary numbers of 16 or 32 bits; export it "
                        "so, or as EDF");
        }
        const double stated = toNumber(header.text("DataPoints")).value_or(0.0);
        const bool isShort = static_cast<double>(frames) < stated;
        if (frames == 0 || (isByChannel && (isShort || (stated < 1.0 && size % (width * channels) != 0)))) {
            throw Error(
                "the BrainVision data file is cut off: it holds fewer samples than its channels and DataPoints need");
        }
        if (isShort) {
            notes.push_back(fmt::format("the data file is cut off: it holds {} of {:g} samples", frames, stated));
        } else if (stated < 1.0 && size % (width * channels) != 0) {
            notes.emplace_back("the data file is cut off: it ends inside a sample");
        }
        isLengthStated = stated >= 1.0;
        frames = isByChannel && stated >= 1.0 ? static_cast<std::size_t>(stated) : frames;
    }

    [[nodiscard]] std::vector<float> read(InputFile& data, std::size_t channel, double resolution) const {
        const std::size_t stride = isByChannel ? width : width * channels;
        const std::size_t atOnce = std::max<std::size_t>(1, (1U << 20U) / stride);
        std::vector<float> values;
        while (values.size() < frames) {
            const std::size_t count = std::min(atOnce, frames - values.size());
            const std::string bytes =
                data.read((isByChannel ? frames : 1) * channel * width + values.size() * stride, count * stride);
            for (std::size_t i = 0; i < count; ++i) {
                const double value = number.at(bytes, i * stride) * resolution;
                values.push_back(std::abs(value) < limits::largestValue ? static_cast<float>(value) : NAN);
            }
        }
        return values;
    }

    BinaryNumber number;
    std::size_t width = 0;
    std::size_t channels;
    std::size_t frames = 0;
    bool isByChannel;
    bool isLengthStated = false;
};

/// From "20240305101500250000".
std::optional<double> visionDateIn(const std::string& text) {
    const auto stamp = text.size() == 20
                           ? ClockReader()(fmt::format("{} {}:{}:{}.{}", text.substr(0, 8), text.substr(8, 2),
                                                       text.substr(10, 2), text.substr(12, 2), text.substr(14)))
                           : std::nullopt;
    return stamp ? std::optional(stamp->value()) : std::nullopt;
}

/// A marker "New Segment" tells when the recording went on after a pause. Returns how many lie beyond the samples.
std::size_t addVisionMarkers(const VisionSettings& marks, std::vector<RowSegment>& segments, Recording& recording) {
    std::size_t beyond = 0;
    for (const auto& [number, key] : marks.markers()) {
        const std::vector<std::string> fields = marks.fields(key);
        const RowSegment last = segments.back();
        const double row = std::max(toNumber(fields[2]).value_or(1.0) - 1.0, 0.0);
        if (row > static_cast<double>(last.last)) {
            ++beyond;
            continue;
        }
        const RowSegment& own =
            *std::prev(std::ranges::upper_bound(segments, static_cast<std::size_t>(row), {}, &RowSegment::first));
        const Seconds time = own.start + (row - static_cast<double>(own.first)) / last.rate;
        const std::optional<double> date = visionDateIn(fields[5]);
        if (fields[0] != "New Segment") {
            const double length = std::clamp(toNumber(fields[3]).value_or(1.0), 1.0, limits::largestValue);
            recording.markers.push_back(
                {time, (length > 1.0 ? length : 0.0) / last.rate, fields[1].empty() ? fields[0] : fields[1]});
        } else if (row == 0.0 && date) {
            recording.start = StartTime{*date, std::nullopt};
        } else if (row > static_cast<double>(last.first) && row < static_cast<double>(last.last) && date &&
                   recording.start) {
            segments.back().last = static_cast<std::size_t>(row);
            segments.push_back({segments.back().last, last.last,
                                std::max(time, Seconds(*date - recording.start->seconds)), last.rate});
        } else if (row > 0.0) {
            recording.markers.push_back({time, {}, "New Segment, after a pause of unknown length"});
        }
    }
    return beyond;
}

} // namespace

bool looksLikeBrainVision(std::string_view start) {
    const std::string_view line = cutAt(start, "\r\n");
    return line.starts_with("Brain") && holds(line, "Header File");
}

std::vector<std::string> companionsOfBrainVision(InputFile& file) {
    const VisionSettings header(file);
    return {header.fileName("DataFile", file.folder()), header.fileName("MarkerFile", file.folder())};
}

Recording readBrainVision(InputFile& file, const ReadOptions& options) {
    Recording recording{.format = "brainvision"};
    const VisionSettings header(file);
    const std::string dataName = header.fileName("DataFile", file.folder());
    if (!file.folder().has(dataName)) {
        throw Error(fmt::format("its data file \"{}\" is not beside it", printable(dataName)));
    }
    InputFile data = file.folder().open(dataName);
    // The frames that go with a V-Amp's .ahdr end in a channel that the header does not name.
    const std::string ending = lowered(std::filesystem::path(file.name()).extension().string());
    const bool isVAmp = ending == ".ahdr" || (ending != ".vhdr" && holds(file.read(0, 60), "V-Amp"));
    const VisionLayout layout(header, data.size(), isVAmp, recording.notes);
    const Hertz rate =
        options.rate.value_or(rateOfInterval(Seconds(1e-6 * header.number("SamplingInterval", 1.0, 1e6))));
    checkRate(rate);
    std::vector<ChannelInfo> channels;
    std::vector<double> resolutions;
    for (std::size_t i = 1; i <= layout.channels - (isVAmp ? 1 : 0); ++i) {
        const std::vector<std::string> fields = header.fields(fmt::format("Ch{}", i));
        if (!fields[2].empty() && !toNumber(fields[2])) {
            throw Error(
                fmt::format("the BrainVision header is damaged: the resolution of channel {} is \"{}\"", i, fields[2]));
        }
        channels.push_back({fields[0], fields[3].empty() ? "µV" : fields[3]});
        resolutions.push_back(toNumber(fields[2]).value_or(1.0));
    }
    std::vector<RowSegment> segments{{0, layout.frames, {}, rate}};
    if (const std::string name = header.fileName("MarkerFile", file.folder()); file.folder().has(name)) {
        InputFile marks = file.folder().open(name);
        const std::size_t beyond =
            addVisionMarkers(withFileName(name, [&] { return VisionSettings(marks); }), segments, recording);
        if (beyond > 0 && layout.isByChannel && !layout.isLengthStated) {
            throw Error("the BrainVision data file is cut off: it ends before its markers do");
        }
        if (beyond > 0) {
            recording.notes.push_back(fmt::format(
                "{} markers lie beyond the end of the data file, which may be cut off, and were left out", beyond));
        }
    } else if (!name.empty()) {
        recording.notes.push_back(
            fmt::format("its marker file {} is not beside it, so markers and pauses are unknown", printable(name)));
    }
    const auto read = [&](std::span<const std::size_t> indices) {
        std::array<std::vector<float>, 3> values;
        for (std::size_t i = 0; i < indices.size(); ++i) {
            values.at(i) = layout.read(data, indices[i], resolutions[indices[i]]);
        }
        const bool isEcg = indices.size() == 1;
        return signalOnSegments({isEcg ? Stream::Ecg : Stream::Acceleration,
                                 {},
                                 {},
                                 rate,
                                 isEcg ? std::move(values[0]) : interleaved(values)},
                                segments);
    };
    addChosenChannels(channels, options, read, recording);
    return startingAtZero(std::move(recording));
}

} // namespace ecgait
