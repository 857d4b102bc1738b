#include "core/counting/step_count.h"

#include <algorithm>

namespace ecgait {
namespace {

constexpr Seconds touching{0.02};

std::vector<Seconds> timesWithin(const std::vector<Seconds>& times, const std::vector<TimeSpan>& spans) {
    std::vector<Seconds> kept;
    for (const TimeSpan& span : spans) {
        kept.insert(kept.end(), std::ranges::lower_bound(times, span.start), std::ranges::lower_bound(times, span.end));
    }
    return kept;
}

std::vector<WindowSurplus> surplusOf(const std::vector<Seconds>& steps, const std::vector<Seconds>& reference) {
    std::vector<WindowSurplus> windows;
    const auto timeAt = [](auto at, const std::vector<Seconds>& all) { return at == all.end() ? Seconds::max() : *at; };
    for (auto ours = steps.begin(), theirs = reference.begin(); ours != steps.end() || theirs != reference.end();) {
        const bool isOurs = timeAt(ours, steps) < timeAt(theirs, reference);
        const Seconds start = comparisonWindow * std::floor((isOurs ? *ours++ : *theirs++) / comparisonWindow);
        if (windows.empty() || start > windows.back().window.start) {
            windows.push_back({{start, start + comparisonWindow}});
        }
        windows.back().steps += isOurs ? 1 : -1;
    }
    return windows;
}

Seconds sharedTime(const std::vector<TimeSpan>& first, const std::vector<TimeSpan>& second) {
    Seconds shared{};
    for (auto one = first.begin(), other = second.begin(); one != first.end() && other != second.end();) {
        shared += std::max(Seconds{}, std::min(one->end, other->end) - std::max(one->start, other->start));
        ++(one->end < other->end ? one : other);
    }
    return shared;
}

} // namespace

void StepCount::addCounted(TimeSpan span) {
    if (!counted.empty() && span.start < counted.back().end + touching) {
        counted.back().end = std::max(counted.back().end, span.end);
    } else if (span.end > span.start) {
        counted.push_back(span);
    }
}

void StepCount::append(const StepCount& later) {
    times.insert(times.end(), later.times.begin(), later.times.end());
    for (const TimeSpan& span : later.counted) {
        addCounted(span);
    }
}

void StepCount::catchUpWith(const StepCount& recent) {
    const Seconds last = times.empty() ? Seconds::min() : times.back();
    times.insert(times.end(), std::ranges::upper_bound(recent.times, last), recent.times.end());
    for (const TimeSpan& span : recent.counted) {
        addCounted(span);
    }
}

StepCount StepCount::within(TimeSpan span) const {
    StepCount part;
    if (span.end > span.start) {
        part.times.assign(std::ranges::lower_bound(times, span.start), std::ranges::lower_bound(times, span.end));
        for (const TimeSpan& whole : counted) {
            if (whole.end > span.start && whole.start < span.end) {
                part.counted.push_back({std::max(whole.start, span.start), std::min(whole.end, span.end)});
            }
        }
    }
    return part;
}

std::vector<TimeSpan> StepCount::unknownIn(TimeSpan span) const {
    std::vector<TimeSpan> holes;
    std::vector<TimeSpan> known = within(span).counted;
    known.push_back({span.end, span.end});
    for (const TimeSpan& next : known) {
        if (next.start - span.start > touching) {
            holes.push_back({span.start, next.start});
        }
        span.start = next.end;
    }
    return holes;
}

Seconds StepCount::countedTime() const {
    Seconds total{};
    for (const TimeSpan& span : counted) {
        total += span.length();
    }
    return total;
}

std::optional<double> StepCount::meanCadence(TimeSpan range) const {
    return coverageOf(range).isEnough()
               ? std::optional(60.0 * static_cast<double>(times.size()) / countedTime().count())
               : std::nullopt;
}

double StepCount::latestCadence() const {
    constexpr Seconds averagedOver{8.0};
    constexpr Seconds pauseMeaningRest{2.5};
    const auto first = std::ranges::lower_bound(times, countedUntil() - averagedOver);
    const auto intervals = static_cast<double>(times.end() - first) - 1.0;
    if (intervals < 3.0 || countedUntil() - times.back() > pauseMeaningRest) {
        return 0.0;
    }
    return 60.0 * intervals / (times.back() - *first).count();
}

double StepCount::movingCadence() const {
    constexpr Seconds longestStep{1.5};
    Seconds moving{};
    double steps = 0.0;
    for (std::size_t i = 1; i < times.size(); ++i) {
        if (const Seconds interval = times[i] - times[i - 1]; interval < longestStep) {
            moving += interval;
            ++steps;
        }
    }
    return steps < 3.0 ? 0.0 : 60.0 * steps / moving.count();
}

std::vector<WindowSurplus> surplusByWindow(const StepCount& count, const StepCount& reference) {
    return surplusOf(timesWithin(count.times, reference.counted), timesWithin(reference.times, count.counted));
}

void Comparison::add(const StepCount& count, const StepCount& reference) {
    const std::vector<Seconds> ours = timesWithin(count.times, reference.counted);
    const std::vector<Seconds> theirs = timesWithin(reference.times, count.counted);
    steps += ours.size();
    referenceSteps += theirs.size();
    time += sharedTime(count.counted, reference.counted);
    for (WindowSurplus next : surplusOf(ours, theirs)) {
        if (next.window == latest.window) {
            (latest.steps > 0 ? extra : missed) -= static_cast<std::size_t>(std::abs(latest.steps));
            next.steps += latest.steps;
        }
        (next.steps > 0 ? extra : missed) += static_cast<std::size_t>(std::abs(next.steps));
        latest = next;
    }
}

std::optional<double> Comparison::accuracyPercent() const {
    if (referenceSteps == 0) {
        return std::nullopt;
    }
    const auto reference = static_cast<double>(referenceSteps);
    return 100.0 * (1.0 - std::abs(static_cast<double>(steps) - reference) / reference);
}

} // namespace ecgait
