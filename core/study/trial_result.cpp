#include "core/study/trial_result.h"

#include "core/counting/span_counting.h"
#include "core/signal/activity.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

Seconds missingFrom(const Signal& signal, Seconds length) {
    for (const SampleBlock& segment : signal) {
        length -= segment.span().length();
    }
    return length;
}

/// The share of the samples that sit at the highest or the lowest value.
double clippedShare(const Signal& ecg) {
    std::vector<float> values;
    for (const SampleBlock& segment : ecg) {
        values.insert(values.end(), segment.values.begin(), segment.values.end());
    }
    if (values.empty()) {
        return 0.0;
    }
    const auto range = std::ranges::minmax(values);
    const float margin = 1e-3F * (range.max - range.min);
    const auto clipped = std::ranges::count_if(
        values, [&](float value) { return value < range.min + margin || value > range.max - margin; });
    return static_cast<double>(clipped) / static_cast<double>(values.size());
}

std::vector<std::string> flagsOf(const Recording& part, bool hasAcceleration, Seconds length,
                                 const StepCount& tracked) {
    constexpr Seconds longestRounding{0.06};
    std::vector<std::string> flags;
    const Seconds ecgMissing = missingFrom(part.ecg, length);
    if (ecgMissing > longestRounding || !gapsOf(part.ecg).empty()) {
        flags.push_back(part.ecg.empty() ? "no ECG"
                                         : fmt::format(fmt::runtime(ecgMissing < Seconds(10.0) ? "gap of {:.2g} s"
                                                                                               : "gap of {:.0f} s"),
                                                       ecgMissing.count()));
    } else if (hasAcceleration &&
               (!gapsOf(part.acceleration).empty() || missingFrom(part.acceleration, length) > Seconds(1.0))) {
        flags.emplace_back("gap in the accelerometer");
    }
    if (const Seconds unknown = length - ecgMissing - tracked.countedTime(); unknown > Seconds(2.0)) {
        flags.push_back(fmt::format("no usable ECG for {:.0f} s", unknown.count()));
    }
    if (clippedShare(part.ecg) > 0.05) {
        flags.emplace_back("clipped ECG");
    }
    return flags;
}

std::optional<std::size_t> totalOf(const StepCount& count) {
    return count.counted.empty() ? std::nullopt : std::optional(count.times.size());
}

} // namespace

std::string TrialCounts::imfsChosen() const {
    std::set<int> chosen;
    for (const Window& window : windows) {
        chosen.insert(window.selection.imf());
    }
    return fmt::format("{}", fmt::join(chosen, ", "));
}

std::string TrialCounts::caveatOf(Method method) const {
    if (infoOf(method).caveat == Caveat::Doubt) {
        return doubt.isDoubtful() ? doubt.inWords() : "";
    }
    return atRest[method].isNotable() ? atRest[method].inWords() : "";
}

TrialCounts countTrial(const Recording& recording, const RecordingCounts& whole, TimeSpan span,
                       const AnalysisSettings& settings, WorkerPool& pool, const std::stop_token& stop) {
    return totalsOf(recording, span, countSpan(whole, {*countedEcg(recording), span, settings, pool, {}, stop}));
}

TrialCounts totalsOf(const Recording& recording, TimeSpan span, const Results& results) {
    const Recording part{.ecg = without(partOf(recording.ecg, span), recording.settling),
                         .acceleration = without(partOf(recording.acceleration, span), recording.settling)};
    const StepCount& tracked = results.ecg[defaultMethod].history;
    TrialCounts counts{.accelerometer = totalOf(results.reference.history),
                       .flags = flagsOf(part, !recording.acceleration.empty(), span.length(), tracked)};
    // A gap that the ECG shares leaves the two comparable.
    const Seconds shortfall =
        span.length() - results.reference.history.countedTime() - missingFrom(part.ecg, span.length());
    if (counts.accelerometer && shortfall > std::max(Seconds(1.5), 0.03 * span.length())) {
        counts.accelerometer.reset();
        counts.flags.emplace_back("too little acceleration for a reference");
    }
    counts.doubt = tracked.counted.empty() ? Doubt() : results.doubt;
    counts.referenceDoubt = counts.accelerometer ? results.referenceDoubt : ReferenceDoubt();
    counts.changedSettings = results.changedSettings;
    const bool hasReference = counts.accelerometer && !counts.referenceDoubt.isDoubtful();
    for (const Method method : allMethods) {
        counts.ecg[method] = totalOf(results.ecg[method].history);
        counts.atRest[method] = results.ecg[method].atRest;
        counts.withReference[method] = hasReference ? results.ecg[method].withReference : Comparison();
    }
    if (hasReference || !counts.doubt.isDoubtful()) {
        counts.cadence = (hasReference ? results.reference.history : tracked).meanCadence(span);
    }
    for (const WindowChoice& window : results.windows) {
        const auto stepsBy = [&](Method method) {
            return results.ecg[method].history.within(window.span).times.size();
        };
        counts.windows.push_back({window.selection, stepsBy(Method::Imf6), stepsBy(Method::Imf7)});
    }
    return counts;
}

bool TrialResult::isByEye() const {
    return trial.countedSteps && !(counts && counts->accelerometer && !counts->referenceDoubt.isDoubtful());
}

std::optional<double> TrialResult::reference() const {
    return counts && counts->accelerometer && !isByEye() ? std::optional(static_cast<double>(*counts->accelerometer))
                                                         : trial.countedSteps;
}

bool TrialResult::stepsThoughStill() const {
    constexpr double fidgeting = 15.0; // steps a minute
    const std::optional<Activity> stated = activityNamed(trial.activity);
    return stated && *stated < Activity::Walking && counts && counts->cadence > fidgeting;
}

std::optional<double> TrialResult::accuracyPercent(Method method) const {
    if (!counts || !counts->ecg[method] || isReferenceDoubtful() || stepsThoughStill()) {
        return std::nullopt;
    }
    return Comparison{*counts->ecg[method], static_cast<std::size_t>(std::clamp(reference().value_or(0.0), 0.0, 1e9))}
        .accuracyPercent();
}

/// In free walking, step length over cadence stays near 0.0065 m per step a minute. The bounds around the length that
/// this gives are wide enough for a child, a shuffle, a slow jog and a sprint.
std::string TrialResult::cadenceFlag() const {
    constexpr double walkRatio = 0.0065;
    constexpr double longest = 1.45;
    constexpr Seconds shortestTrial{10.0};
    const bool isGait = trial.activity.empty() || trial.activity == "walking" || trial.activity == "running";
    const double kmh = trial.speedKmh.value_or(0.0);
    if (stepsThoughStill()) {
        return fmt::format("{:.0f} steps a minute do not fit {}", *counts->cadence, trial.activity);
    }
    if (!isGait || kmh <= 0.0 || trial.span.length() < shortestTrial || !counts || !(isByEye() || counts->cadence)) {
        return {};
    }
    const double cadence = isByEye() ? 60.0 * *trial.countedSteps / trial.span.length().count() : *counts->cadence;
    if (cadence < 1.0) {
        return fmt::format("no steps, which does not fit {:g} km/h", kmh);
    }
    const double metresPerMinute = kmh * 1000.0 / 60.0;
    const double stepLength = metresPerMinute / cadence;
    const double share = stepLength / std::sqrt(walkRatio * metresPerMinute);
    const double shortest = trial.activity == "walking" ? 0.65 : 0.55;
    return share < shortest || share > longest
               ? fmt::format("a cadence of {:.0f} does not fit {:g} km/h (steps of {:.2f} m)", cadence, kmh, stepLength)
               : "";
}

std::vector<std::string> TrialResult::flags(Method method) const {
    std::vector<std::string> all{trial.isDiscarded ? "discarded" : "", cadenceFlag()};
    if (counts) {
        all.insert(all.end(), counts->flags.begin(), counts->flags.end());
        all.push_back(counts->doubt.isDoubtful() ? counts->doubt.inWords() : "");
        all.push_back(isReferenceDoubtful() ? counts->referenceDoubt.inWords() : "");
        all.push_back(counts->atRest[method].isNotable() ? counts->atRest[method].inWords() : "");
    }
    std::erase(all, "");
    return all;
}

std::string TrialResult::flagsInWords(Method method) const { return fmt::format("{}", fmt::join(flags(method), "; ")); }

} // namespace ecgait
