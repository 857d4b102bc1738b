#pragma once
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
    /// Steps a minute over the last few seconds counted; 0 at rest.
    [[nodiscard]] double latestCadence() const;
    /// Steps a minute, leaving pauses out; 0 without a walk.
    [[nodiscard]] double movingCadence() const;
};

/// The steps of two counters during the time that both have counted.
struct Comparison {
    std::size_t steps = 0;
    std::size_t referenceSteps = 0;

    void add(const StepCount& count, const StepCount& reference);
    /// The papers' measure: 100 × (1 − |steps − reference| / reference). It has none without reference steps.
    [[nodiscard]] std::optional<double> accuracyPercent() const;
};

} // namespace ecgait
