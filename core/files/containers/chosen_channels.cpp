#include "core/files/containers/chosen_channels.h"

#include "core/files/text/stamp.h"
#include "core/files/tracks.h"

#include <algorithm>

#include <fmt/core.h>

namespace ecgait {
namespace {

Signal scaledTo(Unit unit, std::span<const double> factors, Signal signal) {
    Signal scaled;
    for (SampleBlock& segment : signal) {
        segment.unit = unit;
        for (std::size_t i = 0; i < segment.values.size(); ++i) {
            const double value = segment.values[i] * factors[i % factors.size()];
            segment.values[i] = std::abs(value) < limits::largestValue ? static_cast<float>(value) : NAN;
        }
        std::ranges::move(splitAtMissing(std::move(segment)), std::back_inserter(scaled));
    }
    return scaled;
}

/// An accelerometer without a unit gets the one in which it feels gravity.
void guessUnit(std::span<ChannelInfo> channels, const ChosenSignal& chosen, const Signal& signal,
               std::vector<std::string>& notes) {
    if (chosen.stream != Stream::Acceleration || signal.empty() ||
        !std::ranges::all_of(chosen.indices, [&](std::size_t i) { return channels[i].unit.empty(); })) {
        return;
    }
    std::vector<float> sizes;
    for (std::span<const float> rest = signal[0].values; !rest.empty() && sizes.size() < 3000; rest = rest.subspan(3)) {
        sizes.push_back(std::hypot(rest[0], rest[1], rest[2]));
    }
    if (const std::optional<std::string> unit = unitOfGravity(std::move(sizes))) {
        std::ranges::for_each(chosen.indices, [&](std::size_t i) { channels[i].unit = *unit; });
        notes.push_back(fmt::format("{} are taken as an accelerometer in {}, as they feel gravity in that unit",
                                    describeOrigin(channels, chosen.indices), *unit));
    }
}

} // namespace

std::optional<StartTime> startInText(std::string_view text) {
    ClockReader clock;
    const std::optional<Stamp> stamp = clock(text);
    return stamp && clock.knowsDate() ? std::optional(StartTime{stamp->value(), clock.zoneOffset()}) : std::nullopt;
}

void addEvenChannels(std::span<const EvenChannel> channels, const ReadOptions& options, Recording& recording) {
    std::vector<ChannelInfo> infos(channels.size());
    std::ranges::transform(channels, infos.begin(), &EvenChannel::info);
    const auto read = [&](std::span<const std::size_t> indices) {
        const bool isOne = indices.size() == 1;
        const Hertz stated = channels[indices[0]].info.rate.value_or(Hertz());
        SampleBlock rows{
            isOne ? Stream::Ecg : Stream::Acceleration, {}, {}, isOne ? options.rate.value_or(stated) : stated, {}};
        checkRate(rows.rate);
        for (std::size_t sample = 0;
             std::ranges::all_of(indices, [&](std::size_t i) { return sample < channels[i].length; }); ++sample) {
            for (const std::size_t i : indices) {
                const double value = channels[i].at(sample);
                rows.values.push_back(std::abs(value) < limits::largestValue ? static_cast<float>(value) : NAN);
            }
        }
        return splitAtMissing(std::move(rows));
    };
    addChosenChannels(infos, options, read, recording);
}

void addChosenChannels(std::vector<ChannelInfo> channels, const ReadOptions& options, const ChannelReader& read,
                       Recording& recording) {
    const bool isAlone = std::ranges::count_if(channels, &ChannelInfo::isSignal) == 1;
    const auto only = std::ranges::find_if(channels, &ChannelInfo::isSignal);
    const ChannelChoice known{isAlone && couldBeEcg(*only) ? std::optional<std::size_t>(only - channels.begin())
                                                           : std::nullopt};
    const ChannelChoice choice = chooseChannels(channels, options, recording.notes, known);
    applyUnits(channels, choice.signals(), options);
    for (const ChosenSignal& chosen : choice.signals()) {
        Signal signal = read(chosen.indices);
        guessUnit(channels, chosen, signal, recording.notes);
        if (const std::optional<Scaling> scaling = scalingOf(channels, chosen, recording.notes)) {
            addSignal(recording, chosen, scaledTo(scaling->unit, scaling->factors, std::move(signal)),
                      describeOrigin(channels, chosen.indices));
        }
    }
}

} // namespace ecgait
