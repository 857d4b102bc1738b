#include "core/counting/movement_watch.h"

#include "core/signal/error.h"
#include "core/signal/statistics.h"
#include "core/signal/stored/sample_reader.h"

#include <numeric>

namespace ecgait {
namespace {

constexpr Hertz lowestRate{8.0}; // two samples for each step of a sprint

/// The highest correlation of a signal with itself, one stride or one slow step later.
double likenessAfterStride(std::span<const float> centred, Hertz rate) {
    const auto dot = [](std::span<const float> a, std::span<const float> b) {
        return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0F);
    };
    double highest = 0.0;
    for (std::size_t lag = samplesIn(Seconds(0.55), rate); lag <= samplesIn(Seconds(2.0), rate); ++lag) {
        const auto early = centred.first(centred.size() - lag);
        const auto late = centred.subspan(lag);
        highest = std::max(highest, dot(early, late) / std::sqrt(dot(early, early) * dot(late, late) + 1e-12));
    }
    return highest;
}

} // namespace

double Movement::shareStepping(const StepCount& steps) const {
    constexpr Seconds longestStep{1.25};
    Seconds stepping{};
    for (auto step = std::ranges::lower_bound(steps.times, span.start - longestStep);
         steps.times.end() - step > 1 && *step < span.end; ++step) {
        if (const TimeSpan between{step[0], step[1]}; between.length() < longestStep) {
            stepping += between.sharedWith(span).length();
        }
    }
    return stepping / span.length();
}

bool Movement::contradicts(const StepCount& steps) const {
    return swings || isTooSlow || (isRhythmic && shareStepping(steps) < 0.7);
}

void MovementWatch::push(const SampleBlock& acceleration) {
    const std::int64_t perWindow = std::ssize(m_bins);
    for (std::size_t i = 0; acceleration.stream == Stream::Acceleration && i < acceleration.size(); ++i) {
        const auto bin =
            static_cast<std::int64_t>(std::max(0.0, acceleration.timeOf(static_cast<double>(i)) * binRate + 1e-6));
        if (bin / perWindow != m_window) {
            if (acceleration.rate < lowestRate && bin / perWindow == m_window + 1) {
                const Seconds start = static_cast<double>(m_window) * window;
                m_found.push_back({.span = {start, start + window}, .isTooSlow = true});
            } else {
                judge();
            }
            m_bins = {};
            m_changes = 0;
            m_window = bin / perWindow;
        }
        Bin& into = m_bins.at(static_cast<std::size_t>(bin % perWindow));
        const std::array before = m_latest;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            m_latest.at(axis) = acceleration.values[3 * i + axis];
            into.sum.at(axis) += m_latest.at(axis);
        }
        m_changes += m_latest == before ? 0 : 1;
        ++into.count;
    }
}

void MovementWatch::judge() {
    // A slow sensor leaves single bins empty, which take the value before them.
    const auto isEmpty = [](const Bin& bin) { return bin.count == 0.0F; };
    if (!std::ranges::search_n(m_bins, 4, true, {}, isEmpty).empty()) {
        return;
    }
    std::array<std::vector<float>, 3> axes;
    std::vector<float> sizes;
    const Bin* latest = &*std::ranges::find_if_not(m_bins, isEmpty);
    for (const Bin& bin : m_bins) {
        latest = isEmpty(bin) ? latest : &bin;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            axes.at(axis).push_back(latest->sum.at(axis) / latest->count);
        }
        sizes.push_back(std::hypot(axes[0].back(), axes[1].back(), axes[2].back()));
    }
    constexpr std::size_t parts = 5;
    std::array<double, parts> strengths{};
    for (std::size_t part = 0; part < parts; ++part) {
        strengths.at(part) =
            standardDeviation(std::span(sizes).subspan(part * sizes.size() / parts, sizes.size() / parts));
    }
    Movement& found = m_found.emplace_back(
        Movement{{static_cast<double>(m_window) * window, static_cast<double>(m_window + 1) * window}});
    constexpr double softestWalkInG = 0.05;
    // At rest, a coarse sensor seldom changes either.
    const auto movingParts = std::ranges::count_if(strengths, [](double each) { return each >= softestWalkInG; });
    found.isTooSlow = movingParts > 2 && m_changes + 2 < samplesIn(window, lowestRate);
    const auto [weakest, strongest] = std::ranges::minmax(strengths);
    if (weakest < softestWalkInG) {
        return;
    }
    const auto usual = static_cast<float>(mean(sizes));
    std::ranges::transform(sizes, sizes.begin(), [usual](float size) { return size - usual; });
    found.isRhythmic = weakest > 0.5 * strongest && likenessAfterStride(sizes, binRate) > 0.5;
    // Turning moves gravity between the axes, and leaves the vector's length alone.
    const double lifting = standardDeviation(sizes);
    const double moving =
        std::hypot(standardDeviation(axes[0]), standardDeviation(axes[1]), standardDeviation(axes[2]));
    const double turning = std::sqrt(std::max(0.0, moving * moving - lifting * lifting));
    found.swings = turning > std::max(0.25, 1.8 * lifting);
}

std::vector<Movement> watchMovement(const Signal& acceleration, const std::stop_token& stop) {
    MovementWatch watch;
    for (const SampleBlock& segment : acceleration) {
        forEachSlice(segment, [&](const SampleBlock& slice) {
            throwIfStopped(stop);
            watch.push(slice);
        });
    }
    return watch.take();
}

} // namespace ecgait
