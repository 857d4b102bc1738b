#pragma once
#include "core/signal/covered_mean.h"
#include "core/signal/units.h"

#include <optional>
#include <vector>

namespace ecgait {

/// What a counter has found, and where it has looked: outside `counted`, the steps are unknown and not zero.
struct StepCount {
    std::vector<Seconds> times;
    std::vector<TimeSpan> counted;

    /// Spans come in order; those that touch become one.
    void addCounted(TimeSpan span);
    void append(const StepCount& later);
    /// Appends what is new in a count that overlaps the end of this one.
    void catchUpWith(const StepCount& recent);

    [[nodiscard]] StepCount within(TimeSpan span) const;
    /// The parts of `span` that were not counted.
    [[nodiscard]] std::vector<TimeSpan> unknownIn(TimeSpan span) const;
    [[nodiscard]] Seconds countedUntil() const { return counted.empty() ? Seconds{} : counted.back().end; }
    [[nodiscard]] Seconds countedTime() const;
    /// These two are for a count that lies within the range.
    [[nodiscard]] Coverage coverageOf(TimeSpan range) const { return {range.length(), countedTime()}; }
    /// Steps a minute, rest included; none if too little of the range was counted.
    [[nodiscard]] std::optional<double> meanCadence(TimeSpan range) const;
    /// Steps a minute over the last few seconds counted; 0 at rest.
    [[nodiscard]] double latestCadence() const;
    /// Steps a minute, leaving pauses out; 0 without a walk.
    [[nodiscard]] double movingCadence() const;
};

/// Two counts are compared in windows of this length, which start at its multiples.
constexpr Seconds comparisonWindow{10.0};

/// By how many steps a count exceeds the reference in one window.
struct WindowSurplus {
    TimeSpan window;
    std::ptrdiff_t steps = 0;
};

/// For each window in which either has a step, during the time that both have counted.
[[nodiscard]] std::vector<WindowSurplus> surplusByWindow(const StepCount& count, const StepCount& reference);

/// The steps of two counters during the time that both have counted.
struct Comparison {
    std::size_t steps = 0;
    std::size_t referenceSteps = 0;
    /// Summed over the windows, so that too few steps in one do not make up for too many in another.
    std::size_t missed = 0;
    std::size_t extra = 0;
    Seconds time{};
    WindowSurplus latest; ///< a later part may still add to this window

    /// Parts come in order of time.
    void add(const StepCount& count, const StepCount& reference);
    /// The papers' measure: 100 × (1 − |steps − reference| / reference). It has none without reference steps.
    [[nodiscard]] std::optional<double> accuracyPercent() const;
};

} // namespace ecgait
