#pragma once
#include "core/motion/motion.h"

namespace ecgait {

/// The figures of one trial. Those whose inputs are missing are empty.
struct Gait {
    std::string name;
    TimeSpan span;
    std::optional<double> speedKmh;
    std::optional<double> cadence; ///< steps a minute, leaving pauses out
    std::optional<double> stepTimeS;
    std::optional<double> stepTimeCvPercent;
    std::optional<double> stepLengthM;
    std::optional<double> paceMinPerKm;
    std::optional<double> meanImpactG;
    std::optional<double> meanHeartBpm;
    std::optional<double> oxygenMlPerKgMin;
    std::optional<double> energyKcalPerMin;
    std::optional<double> energyKcal;
    std::optional<double> stepCoveragePercent; ///< of the time, for the figures of the steps
    std::optional<double> heartCoveragePercent;
};

struct GaitColumn {
    std::string_view key; ///< in CSV and JSON
    std::string_view title;
    std::string_view unit;
    int decimals;
    std::optional<double> Gait::*value;
};

[[nodiscard]] std::span<const GaitColumn> gaitColumns();

[[nodiscard]] Gait gaitOf(const Motion& motion, const Trial& trial, std::optional<double> massKg);
/// For a stretch without a name; it takes the treadmill's settings from a trial that it lies within.
[[nodiscard]] Gait gaitOf(const Motion& motion, const Recording& recording, TimeSpan span);
/// For what lies in `span` of each trial that was not discarded.
[[nodiscard]] std::vector<Gait> gaitOfTrials(const Motion& motion, const Recording& recording, TimeSpan span);
/// The same or, without a trial, one row for the span.
[[nodiscard]] std::vector<Gait> gaitTable(const Motion& motion, const Recording& recording, TimeSpan span);

} // namespace ecgait
