#include "core/counting/tracker/frame_window.h"

#include "core/counting/tracker/line_spectrum.h"

namespace ecgait {
namespace {

constexpr std::size_t thinning = 4;
static_assert(beatRate / gaitRate == thinning);

std::vector<float> thinned(std::span<const float> signal) {
    std::vector<float> taken(signal.size() / thinning);
    for (std::size_t i = 0; i < taken.size(); ++i) {
        taken[i] = signal[i * thinning];
    }
    return taken;
}

} // namespace

void BeltPulses::learn(const GaitSignals& signals, std::int64_t until) {
    constexpr auto second = static_cast<std::int64_t>(beatRate.count());
    for (std::int64_t& first = learntUntil; first + second <= until; first += second) {
        radio.learn(signals.residual().between(first, first + second), first);
        radioInBursts.learn(signals.bursts().between(first, first + second), first);
        echo.learn(signals, first, first + second);
    }
}

FrameWindow::FrameWindow(const GaitSignals& signals, const BeltPulses& pulses, std::int64_t first, std::int64_t centre,
                         std::int64_t last)
    : heart(signals, first, last), whole(thinned(signals.whole().between(first, last))),
      residual(thinned(signals.residual().between(first, last))),
      centreIndex((centre - first) / std::int64_t{thinning}), samples(last - first) {
    if (const std::optional<std::int64_t> delay = pulses.echo.delay()) {
        echo.emplace(signals, first - *delay, last - *delay);
    }
    const auto copyOf = [&](const History<float>& signal) {
        const std::span<const float> values = signal.between(first, last);
        return std::vector(values.begin(), values.end());
    };
    std::vector<float> slope = copyOf(signals.residual());
    pulses.radio.subtractFrom(slope, first);
    withoutRadio = thinned(slope);
    unevenness = heart.unevenness(slope);
    heart.removeLockedWave(slope);
    sizeWithEcho = meanSize(thinned(slope));
    // At a steady heart rate each of the two waves holds some of the other.
    for (int round = 0; echo && round < 3; ++round) {
        echo->removeLockedWave(slope);
        heart.removeLockedWave(slope);
    }
    clean = thinned(slope);

    std::vector<float> sizes = copyOf(signals.bursts());
    burstSize = typicalSize(thinned(sizes));
    for (float& size : sizes) {
        size -= burstSize;
    }
    pulses.radioInBursts.subtractFrom(sizes, first);
    heart.removeLockedWave(sizes);
    if (echo) {
        echo->removeLockedWave(sizes);
    }
    bursts = thinned(sizes);
}

std::span<const float> FrameWindow::part(const std::vector<float>& signal, std::int64_t from, std::int64_t to) const {
    const auto at = [&](std::int64_t seconds) {
        const std::int64_t index = centreIndex + seconds * static_cast<std::int64_t>(gaitRate.count());
        return signal.begin() + std::clamp<std::int64_t>(index, 0, std::ssize(signal));
    };
    return {at(from), at(to)};
}

} // namespace ecgait
