#include "core/files/companions.h"
#include "core/files/containers/array_files.h"
#include "core/files/containers/chosen_channels.h"
#include "core/signal/text.h"

#include <fmt/core.h>
#include <sndfile.hh>

namespace ecgait {
namespace {

/// Whole numbers stay the counts that they are.
std::vector<EvenChannel> channelsOfWav(InputFile& file, const std::string& label, std::vector<std::string>& notes) {
    struct Place {
        std::string bytes;
        sf_count_t offset = 0;
    } place{file.read(0, UINT64_MAX)};
    // A recorder that was cut off has left the length at 0. The largest length is read to the file's end.
    if (const std::size_t data = place.bytes.substr(0, 4096).find(std::string_view("data\0\0\0\0", 8));
        data != std::string::npos) {
        place.bytes.replace(data + 4, 4, "\xF0\xFF\xFF\x7F");
    }
    SF_VIRTUAL_IO input{[](void* at) { return static_cast<sf_count_t>(static_cast<Place*>(at)->bytes.size()); },
                        [](sf_count_t offset, int from, void* at) {
                            auto& [bytes, own] = *static_cast<Place*>(at);
                            return own = offset + (from == SEEK_SET ? 0 : (from == SEEK_CUR ? own : std::ssize(bytes)));
                        },
                        [](void* to, sf_count_t count, void* at) {
                            auto& [bytes, own] = *static_cast<Place*>(at);
                            const std::size_t first = std::min(static_cast<std::size_t>(own), bytes.size());
                            const auto copied = static_cast<sf_count_t>(
                                bytes.copy(static_cast<char*>(to), static_cast<std::size_t>(count), first));
                            own += copied;
                            return copied;
                        },
                        nullptr, [](void* at) { return static_cast<Place*>(at)->offset; }};
    SndfileHandle sound(input, &place);
    if (sound.error() != 0 || static_cast<std::uint64_t>(sound.frames() * sound.channels()) > 4 * file.size()) {
        throw Error("the WAV file is damaged: " +
                    printable(sound.error() != 0 ? sound.strError() : "its length is wrong"));
    }
    std::string log(4096, '\0');
    sound.command(SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size()));
    if (holds(log, "(should be")) {
        notes.push_back(
            fmt::format("{} is not as long as its header says, and was read to its end", printable(file.name())));
    }
    sound.command(SFC_SET_NORM_FLOAT, nullptr, SF_FALSE);
    const auto count = static_cast<std::size_t>(sound.channels());
    const auto frames = std::make_shared<std::vector<float>>(static_cast<std::size_t>(sound.frames()) * count);
    frames->resize(static_cast<std::size_t>(sound.readf(frames->data(), sound.frames())) * count);
    std::vector<EvenChannel> channels;
    channels.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
        channels.push_back({{count > 1 ? "" : label, "", true, "", Hertz(sound.samplerate())},
                            frames->size() / count,
                            [=](std::size_t sample) { return (*frames)[sample * count + i]; }});
    }
    return channels;
}

} // namespace

bool looksLikeWav(std::string_view start) {
    return (start.starts_with("RIFF") || start.starts_with("RF64")) && start.find("WAVE") == 8;
}

std::vector<std::string> companionsOfWav(InputFile& file) {
    std::vector<std::string> names;
    for (const char* axis : {"acceleration_X.", "acceleration_Y.", "acceleration_Z."}) {
        std::ranges::copy(siblingOf(file.folder(), file.name(), "ECG_I.", axis), std::back_inserter(names));
    }
    return names;
}

Recording readWav(InputFile& file, const ReadOptions& options) {
    constexpr double hexoskinsCountsPerG = 256.0;
    Recording recording{.format = "wav"};
    std::vector<EvenChannel> channels = channelsOfWav(file, printable(withEnding(file.name(), "")), recording.notes);
    const std::vector<std::string> axes = companionsOfWav(file);
    for (const std::string& name : std::span(axes).first(axes.size() == 3 ? 3 : 0)) {
        InputFile other = file.folder().open(name);
        EvenChannel& axis =
            channels.emplace_back(withFileName(name, [&] { return channelsOfWav(other, "", recording.notes); }).at(0));
        axis.info = {printable(withEnding(name, "")), "g", true, fmt::format("acc {}", name[name.rfind('.') - 1]),
                     axis.info.rate};
        axis.at = [counts = axis.at](std::size_t sample) { return counts(sample) / hexoskinsCountsPerG; };
    }
    addEvenChannels(channels, options, recording);
    return startingAtZero(std::move(recording));
}

} // namespace ecgait
