// A swing is a short time without load on the sole. Pressure has no agreed unit or zero, so the load is judged against
// its own range in the seconds around.
#include "core/motion/legs/footfalls.h"
#include "core/signal/error.h"
#include "core/signal/statistics.h"

#include <algorithm>
#include <limits>

namespace ecgait {
namespace {

constexpr float touchingShare = 0.1F;
constexpr float bearingShare = 0.4F;
/// Swaying from foot to foot loads them more slowly than landing does.
constexpr Seconds slowestLoading{0.25};
constexpr Seconds levelHop{2.0};
constexpr Seconds levelReach{4.0};

/// NaN in a gap.
float pressureAt(const Signal& signal, Seconds time) {
    const auto block = std::ranges::upper_bound(signal, time + Seconds(1e-6), {}, &SampleBlock::end);
    if (block == signal.end() || time < block->start - block->rate.period()) {
        return std::numeric_limits<float>::quiet_NaN();
    }
    return block->values[std::min(samplesIn(time - block->start, block->rate), block->size() - 1)];
}

/// The sum of the channels at the times of the first, wherever all of them have samples.
Signal totalLoad(std::span<const PressureChannel> channels) {
    Signal total;
    for (SampleBlock block : channels.front().signal) {
        for (const PressureChannel& other : channels.subspan(1)) {
            for (std::size_t i = 0; i < block.size(); ++i) {
                block.values[i] += pressureAt(other.signal, block.timeOf(static_cast<double>(i)));
            }
        }
        std::ranges::move(splitAtMissing(std::move(block)), std::back_inserter(total));
    }
    return total;
}

struct LoadLevels {
    float free = 0.0F;
    float range = 0.0F; ///< 0 where the load hardly changes
};

/// One for each `levelHop` of the block.
std::vector<LoadLevels> levelsOf(const SampleBlock& load) {
    constexpr float leastChange = 0.25F;
    std::vector<LoadLevels> levels;
    for (Seconds start = load.start; start < load.end(); start += levelHop) {
        const std::vector<float> around =
            load.slice(TimeSpan{start - levelReach, start + levelHop + levelReach}).values;
        const float free = quantile(around, 0.02);
        const float loaded = quantile(around, 0.98);
        levels.push_back({free, loaded - free > leastChange * std::abs(loaded) ? loaded - free : 0.0F});
    }
    return levels;
}

/// Ranges under `leastRange` are the noise of a foot that bears no weight.
void addSwings(const SampleBlock& load, std::span<const LoadLevels> levels, float leastRange, Footfalls& foot) {
    bool isBearing = false;
    bool isLifted = false; // since `toeOff`
    Seconds toeOff{};
    Seconds touch{};
    TimeSpan watched = load.span();
    for (std::size_t i = 1; i < load.size(); ++i) {
        const Seconds time = load.timeOf(static_cast<double>(i));
        const LoadLevels level =
            levels[std::min(static_cast<std::size_t>((time - load.start) / levelHop), levels.size() - 1)];
        if (level.range <= leastRange) {
            isBearing = false;
            isLifted = false;
            continue;
        }
        const float before = (load.values[i - 1] - level.free) / level.range;
        const float now = (load.values[i] - level.free) / level.range;
        const bool crosses = (before < touchingShare) != (now < touchingShare);
        const Seconds crossing = crosses ? time - load.rate.period() * ((now - touchingShare) / (now - before)) : time;
        if (isBearing && now < touchingShare) {
            isBearing = false;
            isLifted = true;
            toeOff = touch = crossing;
        } else if (crosses && now >= touchingShare) {
            touch = crossing;
        }
        if (!isBearing && now >= bearingShare) {
            isBearing = true;
            if (!isLifted && time - load.start < longestSwing) {
                watched.start = time; // the signal began in a swing
            } else if (isLifted && touch - toeOff >= shortestSwing && touch - toeOff <= longestSwing &&
                       time - touch <= slowestLoading) {
                foot.steps.push_back({toeOff, touch});
            }
            isLifted = false;
        }
    }
    if (isLifted && watched.end - toeOff < longestSwing) {
        watched.end = toeOff;
    }
    foot.watched.push_back(watched);
}

} // namespace

Footfalls swingsInPressure(std::span<const PressureChannel> channels, const std::stop_token& stop) {
    const Signal total = totalLoad(channels);
    std::vector<std::vector<LoadLevels>> levels;
    float widest = 0.0F;
    for (const SampleBlock& load : total) {
        throwIfStopped(stop);
        for (const LoadLevels level : levels.emplace_back(levelsOf(load))) {
            widest = std::max(widest, level.range);
        }
    }
    Footfalls foot{.source = Footfalls::Source::Pressure};
    for (std::size_t i = 0; i < total.size(); ++i) {
        if (total[i].rate >= lowestFootRate) {
            addSwings(total[i], levels[i], widest / 5.0F, foot);
        }
    }
    return foot;
}

} // namespace ecgait
