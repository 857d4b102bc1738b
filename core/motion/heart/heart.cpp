#include "core/motion/heart/heart.h"

#include "core/motion/heart/variability.h"
#include "core/signal/statistics.h"

namespace ecgait {
namespace {

constexpr std::string_view notClear = "the heart is clear for under half of the time";

HeartValue orBlank(std::optional<double> value, std::string_view why) { return {value, value ? "" : why}; }

void addRates(const Motion& motion, Heart& heart) {
    const TimeSpan span = heart.span;
    const CoveredMean mean = motion.meanOver(span, &Motion::Second::heartBpm);
    heart.meanBpm = orBlank(mean.value(), notClear);
    heart.coveragePercent = {mean.coverage().percent()};
    heart.lastBpm = span.length() < Seconds(29.5)
                        ? HeartValue{{}, "the range is shorter than 30 s"}
                        : orBlank(motion.meanHeartBpm({span.end - Seconds(30.0), span.end}), notClear);
    // Over ten normal beats in a row, as a false beat or a run of ectopic ones is no peak of effort.
    constexpr std::size_t beats = 10;
    const std::vector<TimeSpan> normal = motion.heart.normalIntervals(span);
    std::optional<double> peak;
    for (std::size_t i = 0, run = 0; i < normal.size() && mean.value(); ++i) {
        run = i > 0 && normal[i - 1].end == normal[i].start ? run + 1 : 1;
        if (run >= beats) {
            peak = std::max(peak.value_or(0.0), 60.0 * beats / (normal[i].end - normal[i + 1 - beats].start).count());
        }
    }
    heart.peakBpm = orBlank(peak, mean.value() ? "there are no ten normal beats in a row" : notClear);
}

/// As in atrial fibrillation, where the labels would pick out the intervals that happen to be alike.
bool isIrregular(std::span<const TimeSpan> intervals) {
    std::vector<float> changes;
    for (std::size_t i = 1; i < intervals.size(); ++i) {
        changes.push_back(static_cast<float>(std::abs(intervals[i].length() / intervals[i - 1].length() - 1.0)));
    }
    return median(std::move(changes)) > 0.1F;
}

void addVariability(const Heartbeats& beats, Heart& heart) {
    constexpr Seconds slack{3.0}; // for the beats at the edges
    const Seconds length = heart.span.length();
    const std::span<const BeatLabel> labels = beats.labelsWithin(heart.span);
    const auto shareOf = [&](BeatLabel label) {
        return static_cast<double>(std::ranges::count(labels, label)) / static_cast<double>(labels.size());
    };
    heart.leftOutPercent = heart.ectopicBeats = {{}, "there are no beats"};
    if (!labels.empty()) {
        heart.leftOutPercent = {100.0 * (1.0 - shareOf(BeatLabel::Normal))};
        heart.ectopicBeats = {static_cast<double>(std::ranges::count(labels, BeatLabel::Ectopic))};
    }
    const std::vector<TimeSpan> normal = beats.normalIntervals(heart.span);
    const TimeDomain time = timeDomainOf(normal);
    std::string_view damage;
    if (time.successive < 0.7 * (length - slack)) {
        damage = "normal beats follow each other for under 70 % of the time";
    } else if (heart.leftOutPercent.value > 8.0 && isIrregular(beats.intervalsWithin(heart.span))) {
        damage = "the rhythm is irregular throughout";
    }
    const auto from = [&](int seconds, std::optional<double> value, std::string_view otherwise = "") -> HeartValue {
        if (length.count() + 0.5 < seconds) {
            return {{},
                    seconds == 30 ? "the range is shorter than 30 s"
                                  : (seconds == 60 ? "the range is shorter than a minute"
                                                   : "the range is shorter than two minutes")};
        }
        return damage.empty() ? orBlank(value, otherwise) : HeartValue{{}, damage};
    };
    heart.rmssd = from(30, time.rmssd);
    heart.sd1 = from(30, time.sd1);
    heart.sdnn = from(60, time.sdnn);
    heart.pnn50 = from(60, time.pnn50Percent);
    heart.sd2 = from(60, time.sd2);
    if (damage.empty() && heart.leftOutPercent.value > 10.0) {
        damage = "over a tenth of the beats are left out";
    }
    constexpr std::string_view broken = "the stretches without a hole are too short";
    const BandPowers power = bandPowersOf(normal, std::clamp(length, Seconds(60.0), Seconds(120.0)) - 2.0 * slack);
    const auto ifWhole = [&](double value) {
        return power.length > length / 2.0 ? std::optional(value) : std::nullopt;
    };
    heart.highPower = from(60, ifWhole(power.high), broken);
    heart.lowPower = from(120, ifWhole(power.low), broken);
    heart.powerRatio = from(120, ifWhole(power.low / std::max(power.high, 1e-9)), broken);
    heart.dfaAlpha1 = from(120, dfaAlpha1Of(normal), broken);
}

/// Of the ends of a gait near the span, the one with the fastest heart. Half a minute of gait must come before it, and
/// a minute of rest after it. The end of a stroll does not stand in for that of a much harder effort.
std::optional<Seconds> gaitEndIn(const Motion& motion, TimeSpan span) {
    constexpr Seconds near{15.0};
    const auto rateIn = [&](Seconds time, double from, double to) {
        return motion.stepRate({time + Seconds(from), time + Seconds(to)});
    };
    std::optional<Seconds> best;
    double fastest = 0.0;
    double fastestOfAll = 0.0;
    for (const Motion::Second& second : motion.secondsWithin({span.start - near, span.end + near})) {
        const Seconds time = second.span.start;
        if (rateIn(time, -1.0, 0.0) > 0.0 && rateIn(time, 0.0, 3.0) == 0.0 && rateIn(time, -30.0, 0.0) > 60.0) {
            const double bpm = motion.meanHeartBpm({time - Seconds(5.0), time}).value_or(1.0);
            fastestOfAll = std::max(fastestOfAll, bpm);
            if (bpm > fastest && rateIn(time, 0.0, 60.0).value_or(HUGE_VAL) < 15.0) {
                fastest = bpm;
                best = time;
            }
        }
    }
    constexpr double muchFasterBpm = 30.0;
    return fastestOfAll > fastest + muchFasterBpm ? std::nullopt : best;
}

void addRecovery(const Motion& motion, Heart& heart) {
    const std::optional<Seconds> end = gaitEndIn(motion, heart.span);
    if (!end) {
        heart.gaitEnd = heart.recovery60 = heart.recovery120 = {{}, "no gait ends here with a minute of rest after it"};
        return;
    }
    heart.gaitEnd = {end->count()};
    const auto fallAfter = [&](Seconds time) -> HeartValue {
        const std::optional<double> before = motion.meanHeartBpm({*end - Seconds(5.0), *end});
        const std::optional<double> after =
            motion.meanHeartBpm({*end + time - Seconds(2.0), *end + time + Seconds(2.0)});
        if (!before || !after) {
            return {{}, "there is no heart rate at the gait's end, or that long after it"};
        }
        return motion.stepRate({*end, *end + time}) < 15.0 ? HeartValue{*before - *after}
                                                           : HeartValue{{}, "the rest is too short"};
    };
    heart.recovery60 = fallAfter(Seconds(60.0));
    heart.recovery120 = fallAfter(Seconds(120.0));
}

/// Without the pauses, as the cadence is. None if those are half of the time.
std::optional<double> bpmInGait(const Motion& motion, const StepCount& steps, TimeSpan span) {
    const bool areTimed = steps.within(span).coverageOf(span).isEnough();
    CoveredMean mean(span);
    for (const Motion::Second& second : motion.secondsWithin(span)) {
        const auto next = std::ranges::upper_bound(steps.times, second.span.start + second.span.length() / 2.0);
        const bool isGait =
            areTimed ? next != steps.times.begin() && next != steps.times.end() && next[0] - next[-1] <= longestStepTime
                     : second.cadence > 0.0;
        mean.add(second.span, isGait ? second.heartBpm : std::nullopt);
    }
    return mean.value();
}

void addWithSteps(const Motion& motion, const StepCount& steps, const Gait& gait, Heart& heart) {
    const std::optional<double> bpm = heart.meanBpm.value;
    const std::optional<double> inGait = bpmInGait(motion, steps, heart.span);
    const std::string_view why = bpm ? "under half of the range is gait with a clear heart" : notClear;
    heart.beatsPerStep = orBlank(inGait && gait.cadence ? std::optional(*inGait / *gait.cadence) : std::nullopt, why);
    heart.stepsPerBeat = orBlank(inGait && gait.cadence ? std::optional(*gait.cadence / *inGait) : std::nullopt, why);
    heart.beatsPerMetre =
        orBlank(bpm && gait.speedKmh > 0.0 ? std::optional(*bpm * 0.06 / *gait.speedKmh) : std::nullopt,
                bpm ? "the range has no speed" : notClear);
    for (const StepPhase& phase : motion.heart.phasesOf(steps.within(heart.span).times)) {
        const auto bins = static_cast<double>(heart.stepPhases.size());
        ++heart.stepPhases.at(static_cast<std::size_t>(std::min(phase.share * bins, bins - 1.0)));
    }
}

} // namespace

std::span<const HeartColumn> heartColumns() {
    static constexpr auto columns = std::to_array<HeartColumn>({
        {"mean_bpm", "Heart rate", "bpm", 1, &Heart::meanBpm, "The mean over the seconds with a clear heart"},
        {"peak_bpm", "Peak rate", "bpm", 1, &Heart::peakBpm, "The highest heart rate over ten normal beats in a row"},
        {"last_30s_bpm", "Last 30 s", "bpm", 1, &Heart::lastBpm, "The mean heart rate in the last 30 s"},
        {"rmssd_ms", "RMSSD", "ms", 2, &Heart::rmssd,
         "The root mean square of successive differences of normal intervals"},
        {"sdnn_ms", "SDNN", "ms", 2, &Heart::sdnn, "The standard deviation of normal intervals"},
        {"pnn50_percent", "pNN50", "%", 2, &Heart::pnn50,
         "The share of successive normal intervals that differ by over 50 ms"},
        {"lf_ms2", "LF", "ms²", 2, &Heart::lowPower, "The intervals' power from 0.04 to 0.15 Hz"},
        {"hf_ms2", "HF", "ms²", 2, &Heart::highPower, "The intervals' power from 0.15 to 0.4 Hz"},
        {"lf_hf_ratio", "LF/HF", "", 3, &Heart::powerRatio, "LF over HF"},
        {"sd1_ms", "SD1", "ms", 2, &Heart::sd1, "The Poincaré plot's spread across the line of identity"},
        {"sd2_ms", "SD2", "ms", 2, &Heart::sd2, "The Poincaré plot's spread along the line of identity"},
        {"dfa_alpha1", "DFA α1", "", 3, &Heart::dfaAlpha1,
         "The exponent of detrended fluctuation analysis, over 4 to 11 beats"},
        {"recovery_60s_bpm", "Fall in 60 s", "bpm", 1, &Heart::recovery60,
         "The heart rate's fall in the minute after the gait ends"},
        {"recovery_120s_bpm", "Fall in 120 s", "bpm", 1, &Heart::recovery120, "The same in two minutes"},
        {"gait_end_s", "Gait ends", "s", 1, &Heart::gaitEnd, "When the recovery starts, from the recording's start"},
        {"beats_per_step", "Beats a step", "", 3, &Heart::beatsPerStep, "Heart rate over cadence"},
        {"steps_per_beat", "Steps a beat", "", 3, &Heart::stepsPerBeat, "Cadence over heart rate"},
        {"beats_per_m", "Beats a metre", "", 3, &Heart::beatsPerMetre, "Heart rate over speed"},
        {"ectopic_beats", "Ectopic", "beats", 0, &Heart::ectopicBeats, "The beats that are labelled ectopic"},
        {"beats_left_out_percent", "Left out", "% of beats", 1, &Heart::leftOutPercent,
         "Ectopic beats and artefacts, which the variability leaves out"},
        {"coverage_percent", "Heart known", "% of time", 1, &Heart::coveragePercent, "The time with a clear heart"},
    });
    return columns;
}

Heart heartOf(const Motion& motion, const StepCount& steps, const Gait& gait) {
    Heart heart{gait.name, gait.span};
    addRates(motion, heart);
    addVariability(motion.heart, heart);
    addRecovery(motion, heart);
    addWithSteps(motion, steps, gait, heart);
    return heart;
}

} // namespace ecgait
