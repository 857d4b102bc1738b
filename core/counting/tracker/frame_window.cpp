#include "core/counting/tracker/frame_window.h"

#include "core/counting/tracker/line_spectrum.h"

namespace ecgait {
namespace {

constexpr std::size_t thinning = 4;
static_assert(beatRate / gaitRate == thinning);

template <std::size_t spacing = thinning> std::vector<float> thinned(std::span<const float> signal) {
    std::vector<float> taken(signal.size() / spacing);
    for (std::size_t i = 0; i < taken.size(); ++i) {
        taken[i] = signal[i * spacing];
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
      bursts(thinned(signals.bursts().between(first, last))), fineBursts(signals.bursts().between(first, last)),
      burstSize(typicalSize(bursts)), centreIndex((centre - first) / std::int64_t{thinning}), firstSample(first),
      samples(last - first) {
    if (const std::optional<std::int64_t> delay = pulses.echo.delay()) {
        echo.emplace(signals, first - *delay, last - *delay);
    }
    const std::span<const float> original = signals.residual().between(first, last);
    std::vector<float> slope(original.begin(), original.end());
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

    finelyClean = thinned<thinning / 2>(slope);
}

std::vector<float> FrameWindow::cleanBursts(const BeltPulses& pulses) const {
    std::vector<float> sizes(fineBursts.size());
    std::ranges::transform(fineBursts, sizes.begin(), [this](float size) { return size - burstSize; });
    pulses.radioInBursts.subtractFrom(sizes, firstSample);
    heart.removeLockedWave(sizes);
    if (echo) {
        echo->removeLockedWave(sizes);
    }
    return thinned(sizes);
}

std::span<const float> FrameWindow::part(const std::vector<float>& signal, double from, double to) const {
    const auto at = [&](double seconds) {
        const std::int64_t index = centreIndex + static_cast<std::int64_t>(seconds * gaitRate.count());
        return signal.begin() + std::clamp<std::int64_t>(index, 0, std::ssize(signal));
    };
    return {at(from), at(to)};
}

} // namespace ecgait
