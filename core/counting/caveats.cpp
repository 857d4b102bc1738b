#include "core/counting/caveats.h"

#include "core/counting/tracker/tracking.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {

void Doubt::add(const Tracking& tracking, TimeSpan span) {
    judged += span.length();
    for (const TrackedSecond& second : tracking.seconds) {
        const Seconds shared = std::min(second.span.end, span.end) - std::max(second.span.start, span.start);
        if (shared > Seconds{} && second.state != GaitState::Unknown && !second.isDoubtful()) {
            sure += shared;
        }
    }
}

double Doubt::percent() const { return judged > Seconds{} ? 100.0 * std::max(0.0, 1.0 - sure / judged) : 0.0; }

bool Doubt::isDoubtful() const {
    constexpr double aFifth = 20.0;
    constexpr double rounding = 1e-6;
    return percent() > aFifth - rounding;
}

std::string Doubt::inWords() const { return fmt::format("{} for {:.0f} % of the time", flag, percent()); }

void ReferenceDoubt::add(std::span<const Movement> windows, const StepCount& steps, TimeSpan span) {
    const auto middleOf = [](const Movement& window) { return window.span.start + window.span.length() / 2.0; };
    for (auto window = std::ranges::lower_bound(windows, span.start, {}, middleOf);
         window != windows.end() && middleOf(*window) < span.end; ++window) {
        const bool contradicts = window->contradicts(steps);
        contradicted += contradicts ? window->span.length() : Seconds{};
        moving += contradicts || window->shareStepping(steps) > 0.5 ? window->span.length() : Seconds{};
    }
}

bool ReferenceDoubt::isDoubtful() const {
    return contradicted > 2.5 * MovementWatch::window && 5.0 * contradicted >= moving;
}

std::string ReferenceDoubt::inWords() const {
    return fmt::format(
        "{}: for {:.0f} % of its time in motion the accelerometer swings, or has a rhythm that is not counted", flag,
        percent());
}

void StepsAtRest::add(const StepCount& count, const Tracking& tracking) {
    judged += count.times.size();
    steps += static_cast<std::size_t>(std::ranges::count_if(count.times, [&](Seconds time) {
        const TrackedSecond* second = tracking.secondAt(time);
        return second != nullptr && second->isSurelyRest();
    }));
}

bool StepsAtRest::isNotable() const { return steps > 0 && 20 * steps >= judged; }

std::string StepsAtRest::inWords() const {
    return fmt::format("the published method counts {} of its {} steps while the tracker finds rest", steps, judged);
}

} // namespace ecgait
