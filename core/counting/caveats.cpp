#include "core/counting/caveats.h"

#include "core/counting/tracker/tracking.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {

void Doubt::add(const Tracking& tracking, TimeSpan span) {
    constexpr double stepsInAGap = 2.0; // a second
    judged += span.length();
    Seconds unseen = span.length();
    for (const TrackedSecond& second : tracking.seconds) {
        if (const Seconds shared = second.span.sharedWith(span).length(); shared > Seconds{}) {
            const double counted = 2.0 * second.stride.count();
            unseen -= shared;
            sure += second.state != GaitState::Unknown && !second.isDoubtful() ? shared : Seconds{};
            steps += counted * shared.count();
            fewer += std::max(counted - second.fewest, 0.0) * shared.count();
            more += std::max(second.most - counted, 0.0) * shared.count();
        }
    }
    more += stepsInAGap * std::max(unseen.count(), 0.0);
}

std::pair<std::size_t, std::size_t> Doubt::interval(std::size_t counted) const {
    const double atTheEnds = steps > 0.0 ? 1.0 : 0.0; // a range may cut a step
    return {counted - std::min(counted, static_cast<std::size_t>(std::lround(fewer + atTheEnds))),
            counted + static_cast<std::size_t>(std::lround(more + atTheEnds))};
}

double Doubt::percent() const { return judged > Seconds{} ? 100.0 * std::max(0.0, 1.0 - sure / judged) : 0.0; }

bool Doubt::isDoubtful() const {
    const double minutes = std::clamp(judged.count() / 60.0, 0.5, 10.0);
    return std::max(fewer, more) > std::max(0.1 * steps, 5.0 * minutes);
}

std::string Doubt::inWords() const {
    const auto [fewest, most] = interval(static_cast<std::size_t>(std::lround(steps)));
    return fmt::format("{}: {} to {} steps", flag, fewest, most);
}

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
        "{}: for {:.0f} % of its time in motion the accelerometer swings, is under 8 Hz, or has a rhythm "
        "that is not counted",
        flag, percent());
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
