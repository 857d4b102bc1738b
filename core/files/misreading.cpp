#include "core/files/misreading.h"

#include "core/files/channels.h"
#include "core/files/dialects/dialects.h"
#include "core/files/ecg_likeness.h"
#include "core/files/session/session_file.h"
#include "core/signal/text.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

/// Where the first channel that shows a clear heart is.
std::optional<std::string> originOfClearHeart(const Format& format, InputFile& file, ReadOptions options) {
    constexpr int mostChannels = 20;
    if (file.size() > 1U << 25U) { // not every format can stop after its first rows
        return std::nullopt;
    }
    options.ecgChannel.reset();
    options.accelerationFile.reset();
    options.mostRows = 20'000;
    options.onTable = {};
    std::vector<ChannelInfo> channels;
    try {
        options.ecgColumn = noSuchColumn;
        static_cast<void>(format.read(file, options));
    } catch (const NeedsChoice& question) {
        channels = question.channels;
    }
    for (int column = 1; column <= std::min<std::ptrdiff_t>(mostChannels, std::ssize(channels)); ++column) {
        // An accelerometer's steps are narrow peaks too.
        if (const ChannelInfo& channel = channels[static_cast<std::size_t>(column - 1)];
            gPer(channel.unit) || holds(lowered(channel.label), "acc")) {
            continue;
        }
        options.ecgColumn = column;
        try {
            const Recording other = format.read(file, options);
            if (const std::optional<EcgLikeness> likeness = ecgLikenessOf(other.ecg);
                likeness && likeness->isClearHeart()) {
                return other.ecgOrigin;
            }
        } catch (const Error&) {
            continue; // it is no signal
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<std::string> doubtAboutReading(const Recording& recording, const Format& format, InputFile& file,
                                             const ReadOptions& options) {
    const bool isOwn =
        recording.format == sessionFormatName || recording.format == ownCsvFormat || recording.isSimulated;
    if (const Hertz rate = usualRate(recording.ecg); !isOwn && !recording.ecg.empty() && rate < Hertz(20.0)) {
        return fmt::format(
            "at {:g} Hz, {} is too slow to show heartbeats, so it is no ECG or is read at a wrong rate{}", rate.count(),
            recording.ecgOrigin, wordsFor(Remedy::ChangeRate));
    }
    const std::optional<EcgLikeness> likeness = isOwn && !options.rate ? std::nullopt : ecgLikenessOf(recording.ecg);
    if (!likeness || (likeness->hasBeats() && !likeness->isTooFast() && !likeness->isTooSlow())) {
        return std::nullopt;
    }
    if (likeness->hasBeats()) {
        return fmt::format("at {:g} Hz the heart would beat {:.0f} times a minute, so that rate is probably too {}{}",
                           usualRate(recording.ecg).count(), *likeness->perMinute,
                           likeness->isTooFast() ? "high" : "low", wordsFor(Remedy::ChangeRate));
    }
    if (const std::optional<std::string> origin = originOfClearHeart(format, file, options)) {
        return fmt::format("no heartbeats show in {}, but they do in {}{}", recording.ecgOrigin, *origin,
                           wordsFor(Remedy::PickEcg, wordsFor(Remedy::PickOtherLead)));
    }
    return fmt::format("no heartbeats show in {}, so it may be no ECG, or be read at a wrong rate{}",
                       recording.ecgOrigin, wordsFor(Remedy::ChangeRate));
}

} // namespace ecgait
