#pragma once

#include "core/files/channels.h"
#include "core/signal/recording.h"

#include <functional>

namespace ecgait {

/// Gives the signal of one or three channels, in their own units. It may be empty.
using ChannelReader = std::function<Signal(std::span<const std::size_t> indices)>;

/// Chooses the ECG, the accelerometer and the legs among a file's channels, reads them, and converts them to mV and g.
void addChosenChannels(std::vector<ChannelInfo> channels, const ReadOptions& options, const ChannelReader& read,
                       Recording& recording);

/// One without gaps, at the rate in its `info`.
struct EvenChannel {
    ChannelInfo info;
    std::size_t length;
    std::function<double(std::size_t)> at;
};

void addEvenChannels(std::span<const EvenChannel> channels, const ReadOptions& options, Recording& recording);

/// From a date with a time, if that is what the text holds.
[[nodiscard]] std::optional<StartTime> startInText(std::string_view text);

} // namespace ecgait
