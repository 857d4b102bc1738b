#pragma once

#include "core/motion/gait.h"

namespace ecgait {

/// A figure, or why there is none.
struct HeartValue {
    std::optional<double> value;
    std::string_view whyBlank;
};

/// What the heart did in one trial, and what it and the steps did together.
struct Heart {
    std::string name;
    TimeSpan span;
    HeartValue meanBpm, peakBpm, lastBpm, coveragePercent;
    HeartValue leftOutPercent, ectopicBeats;
    HeartValue rmssd, sdnn, pnn50, lowPower, highPower, powerRatio, sd1, sd2, dfaAlpha1;
    HeartValue gaitEnd, recovery60, recovery120;
    HeartValue beatsPerStep, beatsPerMetre, stepsPerBeat;
    /// The number of steps in each twentieth of the R-R interval. All are 0 without real step times.
    std::array<std::size_t, 20> stepPhases{};
};

struct HeartColumn {
    std::string_view key; ///< in CSV and JSON
    std::string_view title;
    std::string_view unit;
    int decimals;
    HeartValue Heart::*value;
    std::string_view meaning;
};

[[nodiscard]] std::span<const HeartColumn> heartColumns();

/// Over the span of `gait`. `steps` are real ones, with their own times, or none.
[[nodiscard]] Heart heartOf(const Motion& motion, const StepCount& steps, const Gait& gait);

} // namespace ecgait
