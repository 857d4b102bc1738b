#include "core/motion/gait.h"

#include "core/motion/trunk_rhythm.h"
#include "core/signal/statistics.h"

#include <algorithm>

namespace ecgait {
namespace {

constexpr std::size_t fewestSteps = 4;

/// Of the time for one step, or for two. Without the steps at the ends of a signal, which its filter shifts.
std::optional<double> variationOf(const StepCount& count, std::size_t stepsInOne) {
    constexpr Seconds filterReach{0.5};
    std::vector<float> times;
    for (const TimeSpan& span : count.counted) {
        const std::vector<Seconds> steps = count.within({span.start + filterReach, span.end - filterReach}).times;
        for (std::size_t i = stepsInOne; i < steps.size(); i += stepsInOne) {
            const Seconds start = steps[i - stepsInOne];
            if (std::max(steps[i] - steps[i - 1], steps[i - 1] - start) <= longestStepTime) {
                times.push_back(static_cast<float>((steps[i] - start).count()));
            }
        }
    }
    return times.size() < fewestSteps ? std::nullopt : std::optional(100.0 * standardDeviation(times) / mean(times));
}

void addRhythm(const Motion& motion, const StepCount& steps, Gait& gait) {
    const StepCount count = steps.within(gait.span);
    const bool byAccelerometer = count.coverageOf(gait.span).isEnough();
    const Coverage coverage =
        byAccelerometer ? count.coverageOf(gait.span) : motion.meanOver(gait.span, &Motion::Second::cadence).coverage();
    gait.stepCoveragePercent = coverage.percent();
    std::vector<float> values;
    if (byAccelerometer) {
        for (std::size_t i = 1; i < count.times.size(); ++i) {
            if (const Seconds time = count.times[i] - count.times[i - 1]; time <= longestStepTime) {
                values.push_back(static_cast<float>(time.count()));
            }
        }
    } else {
        for (const Motion::Second& second : motion.secondsWithin(gait.span)) {
            if (second.cadence > 0.0) {
                values.push_back(static_cast<float>(*second.cadence));
            }
        }
    }
    if (values.size() < fewestSteps || !coverage.isEnough()) {
        return;
    }
    gait.cadence = byAccelerometer ? 60.0 / mean(values) : mean(values);
    gait.stepTimeS = 60.0 / *gait.cadence;
    gait.strideTimeS = 2.0 * *gait.stepTimeS;
    if (byAccelerometer) { // the tracker follows the rhythm, and not single steps
        gait.stepTimeCvPercent = variationOf(count, 1);
        gait.strideTimeCvPercent = variationOf(count, 2);
    }
}

void addTrunkRhythm(const Signal& trunk, const StepCount& steps, Gait& gait) {
    if (const std::optional<TrunkRhythm> rhythm = trunkRhythmOf(trunk, steps.within(gait.span).times)) {
        gait.stepRegularity = rhythm->stepRegularity;
        gait.strideRegularity = rhythm->strideRegularity;
        gait.harmonicRatio = rhythm->harmonicRatio;
        if (rhythm->strideRegularity > 0.1) {
            gait.symmetry = rhythm->stepRegularity / rhythm->strideRegularity;
        }
    }
}

/// The ACSM's equations for walking and running. They do not hold downhill.
std::optional<double> oxygenOf(const Motion& motion, const Trial& trial) {
    constexpr double atRest = 3.5;
    const double grade = trial.inclinePercent.value_or(0.0) / 100.0;
    if (!trial.speedKmh || grade < 0.0) {
        return std::nullopt;
    }
    const double metresPerMinute = *trial.speedKmh * 1000.0 / 60.0;
    const PerActivity<Seconds> totals = totalsOf(joinedWithin(motion.activity, trial.span));
    if (metresPerMinute > 0.0 && totals[Activity::Running] + totals[Activity::Walking] == Seconds{}) {
        return std::nullopt;
    }
    const bool isRun = totals[Activity::Running] > totals[Activity::Walking];
    return atRest + metresPerMinute * (isRun ? 0.2 + 0.9 * grade : 0.1 + 1.8 * grade);
}

/// What a treadmill reported beats what the protocol asked for, unless it stood still for a part of the time.
Trial asReported(Trial trial, std::span<const TreadmillSetting> reports) {
    auto report = std::ranges::upper_bound(reports, trial.span.start, {}, &TreadmillSetting::time);
    if (report == reports.begin()) {
        return trial;
    }
    double kmh = 0.0;
    double incline = 0.0;
    bool hasStood = false;
    for (--report; report != reports.end() && report->time < trial.span.end; ++report) {
        const Seconds end = report + 1 == reports.end() ? trial.span.end : std::min(report[1].time, trial.span.end);
        const double share = (end - std::max(report->time, trial.span.start)) / trial.span.length();
        kmh += share * report->kmh;
        incline += share * report->inclinePercent.value_or(trial.inclinePercent.value_or(0.0));
        hasStood = hasStood || report->kmh == 0.0;
    }
    if (!hasStood || kmh == 0.0) {
        trial.speedKmh = kmh;
        trial.inclinePercent = incline;
    }
    return trial;
}

} // namespace

std::span<const GaitColumn> gaitColumns() {
    static constexpr std::array<GaitColumn, 19> columns{{
        {"speed_kmh", "Speed", "km/h", 1, &Gait::speedKmh,
         "What a connected treadmill reported, or else the trial's stated speed"},
        {"steps_per_min", "Cadence", "steps/min", 1, &Gait::cadence,
         "Without pauses; from a sound reference with step times, or else the tracker"},
        {"step_time_s", "Step time", "s", 3, &Gait::stepTimeS, "The mean time from one step to the next"},
        {"step_time_cv_percent", "Variability", "%", 1, &Gait::stepTimeCvPercent,
         "The step time's coefficient of variation"},
        {"step_length_m", "Step length", "m", 2, &Gait::stepLengthM, "Speed times step time"},
        {"pace_min_per_km", "Pace", "min/km", 2, &Gait::paceMinPerKm, "60 over the speed"},
        {"mean_impact_g", "Mean impact", "g", 2, &Gait::meanImpactG,
         "The mean of each step's highest acceleration, gravity included"},
        {"mean_heart_bpm", "Heart rate", "bpm", 1, &Gait::meanHeartBpm, "The mean over the seconds with a clear heart"},
        {"oxygen_ml_per_kg_min", "Oxygen", "ml/kg/min", 1, &Gait::oxygenMlPerKgMin,
         "Uptake, estimated from speed and incline by the ACSM's equations"},
        {"energy_kcal_per_min", "Energy", "kcal/min", 2, &Gait::energyKcalPerMin,
         "Gross expenditure, estimated from oxygen and body mass"},
        {"energy_kcal", "Energy", "kcal", 1, &Gait::energyKcal, "The same over the whole trial"},
        {"step_coverage_percent", "Steps known", "% of time", 0, &Gait::stepCoveragePercent,
         "The time that the figures of the steps rest on; under 50 % they are blank"},
        {"heart_coverage_percent", "Heart known", "% of time", 0, &Gait::heartCoveragePercent,
         "The time that the heart rate rests on; under 50 % it is blank"},
        {"stride_time_s", "Stride time", "s", 3, &Gait::strideTimeS, "The mean time for two steps"},
        {"stride_time_cv_percent", "Stride variability", "%", 1, &Gait::strideTimeCvPercent,
         "The stride time's coefficient of variation"},
        {"step_regularity", "Step regularity", "", 2, &Gait::stepRegularity,
         "How like the next step the trunk's vertical acceleration is, up to 1"},
        {"stride_regularity", "Stride regularity", "", 2, &Gait::strideRegularity, "The same for the next stride"},
        {"step_symmetry", "Symmetry", "", 2, &Gait::symmetry,
         "Step over stride regularity; 1 if left and right are alike"},
        {"harmonic_ratio", "Harmonic ratio", "", 2, &Gait::harmonicRatio,
         "The even harmonics of the stride over the odd ones, in the vertical acceleration"},
    }};
    return columns;
}

Gait gaitOf(const Motion& motion, const StepCount& steps, const Trial& stated, const GaitContext& context) {
    const Trial trial = asReported(stated, context.treadmill);
    const std::optional<double> massKg = context.massKg;
    Gait gait{.name = trial.name, .span = trial.span, .speedKmh = trial.speedKmh};
    addRhythm(motion, steps, gait);
    if (context.trunk != nullptr && gait.stepTimeCvPercent) {
        addTrunkRhythm(*context.trunk, steps, gait);
    }
    if (gait.speedKmh > 0.0) {
        gait.paceMinPerKm = 60.0 / *gait.speedKmh;
        if (gait.stepTimeS) {
            gait.stepLengthM = *gait.speedKmh / 3.6 * *gait.stepTimeS;
        }
    }
    std::vector<float> heights;
    for (const Impact& impact : impactsWithin(motion.impacts, trial.span)) {
        heights.push_back(impact.main.value);
    }
    if (!heights.empty() && motion.steps.within(trial.span).coverageOf(trial.span).isEnough()) {
        gait.meanImpactG = mean(heights);
    }
    const CoveredMean heart = motion.meanOver(trial.span, &Motion::Second::heartBpm);
    gait.meanHeartBpm = heart.value();
    gait.heartCoveragePercent = heart.coverage().percent();
    gait.oxygenMlPerKgMin = oxygenOf(motion, trial);
    if (gait.oxygenMlPerKgMin && massKg) {
        constexpr double kcalPerMlOfOxygen = 0.005;
        gait.energyKcalPerMin = *gait.oxygenMlPerKgMin * *massKg * kcalPerMlOfOxygen;
        gait.energyKcal = *gait.energyKcalPerMin * trial.span.length().count() / 60.0;
    }
    return gait;
}

} // namespace ecgait
