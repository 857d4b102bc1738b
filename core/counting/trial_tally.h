#pragma once

#include "core/counting/results.h"

#include <array>

namespace ecgait {

struct TrialSoFar {
    std::string name;
    /// With the counts of the trial alone, and nothing that was summed over more than it.
    std::shared_ptr<const Results> results;
};

/// Counts a trial from live totals, which keep only their latest steps' times. It must see them from the trial's start
/// on.
class TrialTally {
public:
    /// The end may lie ahead, and may change until it has come.
    [[nodiscard]] Results within(const Results& live, TimeSpan span);

private:
    struct Bound {
        std::optional<std::size_t> stepsBefore;

        std::size_t follow(const Tally& tally, Seconds time);
    };

    std::array<Bound, 2> m_reference;
    PerMethod<std::array<Bound, 2>> m_ecg;
};

} // namespace ecgait
