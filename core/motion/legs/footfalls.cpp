#include "core/motion/legs/footfalls.h"

#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

/// A foot that moves once has been shifted, and has not walked.
Footfalls withoutLoneSwings(Footfalls foot) {
    const std::vector<Footfall> all = std::exchange(foot.steps, {});
    for (std::size_t i = 0; i < all.size(); ++i) {
        if ((i > 0 && all[i].contact - all[i - 1].contact <= longestStride) ||
            (i + 1 < all.size() && all[i + 1].contact - all[i].contact <= longestStride)) {
            foot.steps.push_back(all[i]);
        }
    }
    return foot;
}

/// The heel lifts long before the toes do, and they land well after it.
bool isUnderOneEnd(std::span<const PressureChannel> channels) {
    const auto allNamed = [channels](std::initializer_list<std::string_view> words) {
        return std::ranges::all_of(channels, [words](const PressureChannel& channel) {
            return std::ranges::any_of(words,
                                       [&](std::string_view word) { return holds(lowered(channel.name), word); });
        });
    };
    return allNamed({"heel", "rear"}) || allNamed({"toe", "hallux", "ball", "fore", "meta"});
}

} // namespace

bool Footfalls::covers(TimeSpan span) const {
    const auto stretch = std::ranges::lower_bound(watched, span.end, {}, &TimeSpan::end);
    return stretch != watched.end() && stretch->start <= span.start;
}

std::span<const Footfall> Footfalls::within(TimeSpan span) const {
    return {std::ranges::lower_bound(steps, span.start, {}, &Footfall::contact),
            std::ranges::lower_bound(steps, std::max(span.start, span.end), {}, &Footfall::contact)};
}

std::string_view nameOf(Footfalls::Source source) {
    return source == Footfalls::Source::Pressure ? "pressure" : "acceleration";
}

Footfalls footfallsOf(const LegSensor& sensor, Place place, std::vector<std::string>& warnings,
                      const std::stop_token& stop) {
    const std::string foot = lowered(titleOf(place));
    Footfalls felt = withoutLoneSwings(swingsInAcceleration(sensor.acceleration, stop));
    if (!sensor.pressure.empty()) {
        Footfalls pressed = withoutLoneSwings(swingsInPressure(sensor.pressure, stop));
        const bool isPartial = isUnderOneEnd(sensor.pressure);
        if (2 * pressed.steps.size() < felt.steps.size()) {
            warnings.push_back(
                fmt::format("the {}'s pressure shows few steps, so its contacts come from the accelerometer", foot));
        } else if (!pressed.watched.empty() && (!isPartial || felt.watched.empty())) {
            if (isPartial) {
                warnings.push_back(fmt::format(
                    "the {}'s pressure is from one end of the sole only, so stance is too short and swing too long",
                    foot));
            }
            return pressed;
        }
    }
    if (felt.watched.empty()) {
        warnings.push_back(
            !sensor.acceleration.empty() && usualRate(sensor.acceleration) < lowestFootRate
                ? fmt::format("the {} has {:g} Hz, and its contacts need at least {:g} Hz", foot,
                              usualRate(sensor.acceleration).count(), lowestFootRate.count())
                : fmt::format("the {} is never seen to rest on the ground, so its contacts are unknown", foot));
    }
    return felt;
}

} // namespace ecgait
