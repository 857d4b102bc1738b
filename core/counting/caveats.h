#pragma once
// What a reader must know before relying on a count. Every tile, row and report asks here.
#include "core/counting/movement_watch.h"
#include "core/counting/step_count.h"

#include <string>

namespace ecgait {

struct Tracking;

/// How far a tracker's count may be off, and how much of its time is unknown or has a low confidence. A gap is unknown
/// too.
struct Doubt {
    static constexpr std::string_view flag = "tracker in doubt";

    Seconds judged{};
    Seconds sure{};
    double steps = 0.0;
    double fewer = 0.0; ///< the truth may be this much less, or more
    double more = 0.0;

    void add(const Tracking& tracking, TimeSpan span);
    [[nodiscard]] double percent() const;
    /// Around the whole number of steps that were counted. It holds the truth in nine of ten trials.
    [[nodiscard]] std::pair<std::size_t, std::size_t> interval(std::size_t counted) const;
    /// If it may be off by over a tenth, and by over five steps for each of its first ten minutes.
    [[nodiscard]] bool isDoubtful() const;
    /// Such as "tracker in doubt: 80 to 130 steps".
    [[nodiscard]] std::string inWords() const;
};

/// How much of the time in motion an accelerometer itself speaks against its count, as it does on a wrist.
struct ReferenceDoubt {
    static constexpr std::string_view flag = "reference in doubt";

    Seconds moving{};
    Seconds contradicted{};

    /// Takes the windows whose middle lies in the span.
    void add(std::span<const Movement> windows, const StepCount& steps, TimeSpan span);
    [[nodiscard]] double percent() const { return Coverage{moving, contradicted}.percent(); }
    /// From a fifth of that time on, and more than a start or a turn can take.
    [[nodiscard]] bool isDoubtful() const;
    [[nodiscard]] std::string inWords() const;
};

/// The published methods have no notion of rest. These are their steps in seconds that the tracker is sure are rest.
struct StepsAtRest {
    std::size_t judged = 0;
    std::size_t steps = 0;

    void add(const StepCount& count, const Tracking& tracking);
    /// From a twentieth of the steps on; fewer come from the second in which a walk starts or ends.
    [[nodiscard]] bool isNotable() const;
    /// Such as "the published method counts 133 of its 140 steps while the tracker finds rest".
    [[nodiscard]] std::string inWords() const;
};

} // namespace ecgait
