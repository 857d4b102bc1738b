#include "core/files/containers/chosen_channels.h"

#include <algorithm>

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

} // namespace

void addChosenChannels(std::vector<ChannelInfo> channels, const ReadOptions& options, const ChannelReader& read,
                       Recording& recording) {
    const bool isAlone = std::ranges::count_if(channels, &ChannelInfo::isSignal) == 1;
    const auto only = std::ranges::find_if(channels, &ChannelInfo::isSignal);
    const ChannelChoice known{isAlone && couldBeEcg(*only) ? std::optional<std::size_t>(only - channels.begin())
                                                           : std::nullopt};
    const ChannelChoice choice = chooseChannels(channels, options, recording.notes, known);
    applyUnits(channels, choice, options);
    if (choice.ecg) {
        const EcgScale scale = ecgScale(channels[*choice.ecg].unit, recording.notes);
        recording.ecg = scaledTo(scale.unit, {&scale.factor, 1}, read({&*choice.ecg, 1}));
        recording.ecgOrigin = describeOrigin(channels, {&*choice.ecg, 1});
    }
    if (!choice.acceleration) {
        return;
    }
    std::vector<double> factors;
    for (const std::size_t axis : *choice.acceleration) {
        const std::optional<double> factor = gPer(channels[axis].unit);
        if (!factor || channels[axis].rate != channels[choice.acceleration->front()].rate) {
            recording.notes.push_back(whyAxisIsUnusable(channels, axis));
            return;
        }
        factors.push_back(*factor);
    }
    recording.acceleration = scaledTo(Unit::G, factors, read(*choice.acceleration));
    recording.accelerationOrigin = describeOrigin(channels, *choice.acceleration);
}

} // namespace ecgait
