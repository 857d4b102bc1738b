#include "core/motion/legs/angles.h"

#include "core/motion/activity/transforms.h"
#include "core/signal/statistics.h"

#include <algorithm>
#include <limits>
#include <numbers>

namespace ecgait {
namespace {

/// Below the slowest stride.
constexpr Hertz postureCutoff{0.25};
constexpr double unknownAngle = std::numeric_limits<double>::quiet_NaN();

/// `valueAt(direction, time)` may give NaN.
template <typename Value> Signal anglesOver(const std::vector<Averaged>& gravity, Value valueAt) {
    Signal signal;
    for (const Averaged& stretch : gravity) {
        SampleBlock block{.stream = Stream::Magnitude, .start = stretch.timeOf(0), .rate = angleRate};
        for (std::size_t i = 0; i < stretch.vectors.size(); ++i) {
            const bool feelsGravity = stretch.vectors[i].length() >= leastGravityInG;
            block.values.push_back(
                static_cast<float>(feelsGravity ? valueAt(stretch.vectors[i], stretch.timeOf(i)) : unknownAngle));
        }
        std::ranges::move(splitAtMissing(std::move(block)), std::back_inserter(signal));
    }
    return signal;
}

} // namespace

Tilt::Tilt(const Signal& acceleration, const Mounting& mounting)
    : m_mounting(mounting),
      m_gravity(lowPassed(acceleration, {Seconds{}, acceleration.back().end()}, postureCutoff, angleRate)) {
    // In less than a stride, the swing does not cancel.
    std::erase_if(m_gravity, [](const Averaged& stretch) { return stretch.length() < Seconds(2.0); });
}

Signal Tilt::inclination() const {
    return anglesOver(m_gravity, [this](Vector3 up, Seconds) { return degreesBetween(up, m_mounting.up); });
}

double Tilt::pitchAt(Seconds time) const {
    const std::optional<AveragedValue> gravity = valueAt(m_gravity, time);
    if (!gravity || !m_mounting.forward) {
        return unknownAngle;
    }
    const double front = gravity->vector.dot(*m_mounting.forward);
    const double top = gravity->vector.dot(m_mounting.up);
    const double leastInPlane = std::max(leastGravityInG, gravity->vector.length() / std::numbers::sqrt2);
    return std::hypot(front, top) < leastInPlane ? unknownAngle : std::atan2(front, top) * 180.0 / std::numbers::pi;
}

Signal Tilt::flexionFrom(const Tilt& trunk) const {
    return anglesOver(
        m_gravity, [&](Vector3, Seconds time) { return std::remainder(pitchAt(time) - trunk.pitchAt(time), 360.0); });
}

std::optional<float> angleAt(const Signal& angle, Seconds time) {
    const Seconds half = angleRate.period() / 2.0;
    const auto block = std::ranges::upper_bound(angle, time + half, {}, &SampleBlock::end);
    if (block == angle.end() || time + half < block->start) {
        return std::nullopt;
    }
    return block->values[std::min(samplesIn(time - block->start, angleRate), block->size() - 1)];
}

std::optional<float> medianAngle(const Signal& angle, TimeSpan span) {
    std::vector<float> values;
    for (auto block = std::ranges::upper_bound(angle, span.start, {}, &SampleBlock::end);
         block != angle.end() && block->start < span.end; ++block) {
        const std::vector<float> part = block->slice(span).values;
        values.insert(values.end(), part.begin(), part.end());
    }
    const bool isCovered = !values.empty() && 2 * values.size() >= samplesIn(span.length(), angleRate);
    return isCovered ? std::optional(median(std::move(values))) : std::nullopt;
}

} // namespace ecgait
