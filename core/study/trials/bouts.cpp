#include "core/study/trials/bouts.h"

#include "core/signal/statistics.h"

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

using Cadences = std::span<const float>;

constexpr std::size_t compared = 15; // seconds on either side of a change
constexpr double leastChange = 0.04;

/// Over whole strides, as left and right steps may differ, and by their median, as a step may be missed.
float cadenceAt(const std::vector<Seconds>& steps, Seconds time) {
    constexpr Seconds reach{2.5};
    const auto next = std::ranges::lower_bound(steps, time);
    if (next == steps.begin() || next == steps.end() || next[0] - next[-1] > 2.0 * longestStepTime) {
        return 0.0F;
    }
    std::vector<float> strides;
    for (auto step = std::ranges::lower_bound(steps, time - reach); steps.end() - step > 2 && step[2] < time + reach;
         ++step) {
        strides.push_back(static_cast<float>((step[2] - step[0]).count()));
    }
    return strides.empty() ? 0.0F : 120.0F / median(std::move(strides));
}

/// The seconds at which an unbroken gait changes its cadence, and its end.
std::vector<std::size_t> changesIn(Cadences gait) {
    std::vector<double> change(gait.size());
    for (std::size_t i = compared / 2; i + compared / 2 < gait.size(); ++i) {
        const double before = mean(gait.first(i).last(std::min(i, compared)));
        const double after = mean(gait.subspan(i).first(std::min(gait.size() - i, compared)));
        change[i] = std::abs(after - before) / std::min(before, after);
    }
    std::vector<std::size_t> changes;
    for (std::size_t i = 0; i < gait.size(); ++i) {
        const auto near =
            std::span(change).first(std::min(gait.size(), i + compared)).subspan(i - std::min(i, compared - 1));
        if (change[i] > leastChange && &*std::ranges::max_element(near) == &change[i]) {
            changes.push_back(i);
        }
    }
    changes.push_back(gait.size());
    return changes;
}

/// Without the speeding up and the slowing down at its ends.
Cadences steadyPartOf(Cadences bout) {
    const auto usual = [](Cadences part) { return median({part.begin(), part.end()}); };
    const std::size_t end = std::min(bout.size(), 2 * compared);
    const float atStart = usual(bout.first(end));
    const float atEnd = usual(bout.last(end));
    while (!bout.empty() && std::abs(bout.front() - atStart) > leastChange * atStart) {
        bout = bout.subspan(1);
    }
    while (!bout.empty() && std::abs(bout.back() - atEnd) > leastChange * atEnd) {
        bout = bout.first(bout.size() - 1);
    }
    constexpr std::size_t blurred = 2; // a second's cadence is taken from those around it
    return bout.size() > 2 * blurred ? bout.subspan(blurred, bout.size() - 2 * blurred) : bout.first(0);
}

} // namespace

std::vector<float> cadenceBySecond(const Motion& motion, const StepCount& steps, Seconds length) {
    std::vector<float> cadences(static_cast<std::size_t>(length.count()));
    for (std::size_t i = 0; i < cadences.size(); ++i) {
        const Seconds start(static_cast<double>(i));
        const TimeSpan second{start, start + Seconds(1.0)};
        cadences[i] = steps.within(second).counted.empty()
                          ? static_cast<float>(motion.meanOver(second, &Motion::Second::cadence).value().value_or(0.0))
                          : cadenceAt(steps.times, start + Seconds(0.5));
    }
    return cadences;
}

std::vector<TimeSpan> steadyBouts(Cadences cadences) {
    constexpr float slowest = 40.0F;
    const auto isGait = [](float cadence) { return cadence >= slowest; };
    std::vector<TimeSpan> bouts;
    for (auto end = cadences.begin(); end != cadences.end();) {
        const auto start = std::find_if(end, cadences.end(), isGait);
        end = std::find_if_not(start, cadences.end(), isGait);
        const Cadences gait(start, end);
        std::size_t from = 0;
        for (const std::size_t change : changesIn(gait)) {
            const Cadences bout = steadyPartOf(gait.first(change).subspan(std::exchange(from, change)));
            const Seconds first(static_cast<double>(bout.data() - cadences.data()));
            if (const Seconds length(static_cast<double>(bout.size())); length >= shortestBout) {
                bouts.push_back({first, first + length});
            }
        }
    }
    return bouts;
}

} // namespace ecgait
