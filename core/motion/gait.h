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
    std::optional<double> strideTimeS;
    std::optional<double> strideTimeCvPercent;
    std::optional<double> stepRegularity;
    std::optional<double> strideRegularity;
    std::optional<double> symmetry;
    std::optional<double> harmonicRatio;
};

struct GaitColumn {
    std::string_view key; ///< in CSV and JSON
    std::string_view title;
    std::string_view unit;
    int decimals;
    std::optional<double> Gait::*value;
    std::string_view meaning;
};

[[nodiscard]] std::span<const GaitColumn> gaitColumns();

/// What the figures take besides the motion.
struct GaitContext {
    std::span<const TreadmillSetting> treadmill;
    std::optional<double> massKg;
    const Signal* trunk = nullptr; ///< its three axes
};

/// `steps` are timed ones. Where they cover too little of the trial, the tracker's cadence stands in.
[[nodiscard]] Gait gaitOf(const Motion& motion, const StepCount& steps, const Trial& stated,
                          const GaitContext& context = {});

} // namespace ecgait
