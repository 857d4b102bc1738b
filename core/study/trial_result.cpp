#include "core/study/trial_result.h"

#include "core/signal/activity.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ecgait {
namespace {

std::vector<std::string> flagsOf(const SignalState& signals, const Results& results) {
    const Seconds unknown =
        results.span.length() - signals.ecgMissing - results.ecg[defaultMethod].history.countedTime();
    std::vector<std::string> flags{
        signals.gap, unknown > Seconds(2.0) ? fmt::format("no usable ECG for {:.0f} s", unknown.count()) : "",
        signals.isClipped ? "clipped ECG" : ""};
    std::erase(flags, "");
    return flags;
}

std::optional<std::size_t> totalOf(const StepCount& count) {
    return count.counted.empty() ? std::nullopt : std::optional(count.times.size());
}

/// Returns the time that the methods are judged in.
TimeSpan addReference(TrialCounts& counts, const SignalState& signals, const Results& results) {
    const StepCount& reference = results.reference.history;
    const Seconds length = results.span.length();
    counts.referenceSteps = totalOf(reference);
    // A gap that the ECG shares leaves the two comparable.
    const Seconds shortfall = length - reference.countedTime() - signals.ecgMissing;
    if (!counts.referenceSteps || shortfall <= std::max(Seconds(1.5), 0.03 * length)) {
        return results.span;
    }
    if (results.referenceSource != StepReference::File) {
        counts.referenceSteps.reset();
        counts.flags.emplace_back("too little acceleration for a reference");
        return results.span;
    }
    counts.flags.push_back(
        fmt::format("the file of steps covers {:.0f} s of {:.0f}", reference.countedTime().count(), length.count()));
    if (reference.countedTime() < shortestReference) {
        counts.referenceSteps.reset();
        return results.span;
    }
    counts.isPartlyReferenced = true;
    return reference.counted.front();
}

void addCorrected(TrialCounts& counts, const Results& results) {
    const CoveredMean heart = results.asCorrected().heartBpm(results.span);
    counts.heartBpm = heart.value();
    counts.beats = heart.value() ? std::optional(results.asCorrected().clearBeats().size()) : std::nullopt;
    if (const Corrected* corrected = results.corrected.get()) {
        counts.corrected = {totalOf(corrected->steps),
                            counts.referenceSteps ? totalOf(corrected->reference) : std::nullopt, corrected->leftOut,
                            corrected->stretches + corrected->beatEdits + corrected->stepEdits};
    }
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

TrialCounts totalsOf(const SignalState& signals, const Results& results) {
    const TimeSpan span = results.span;
    const StepCount& tracked = results.ecg[defaultMethod].history;
    TrialCounts counts{.flags = flagsOf(signals, results), .referenceSource = results.referenceSource};
    const TimeSpan judged = addReference(counts, signals, results);
    addCorrected(counts, results);
    counts.doubt = tracked.counted.empty() ? Doubt() : results.doubt;
    counts.referenceDoubt = counts.referenceSteps ? results.referenceDoubt : ReferenceDoubt();
    counts.changedSettings = results.changedSettings;
    const bool hasReference = counts.referenceSteps && !counts.referenceDoubt.isDoubtful();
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
            return results.ecg[method].history.within(window.span.sharedWith(judged)).times.size();
        };
        counts.windows.push_back({window.selection, stepsBy(Method::Imf6), stepsBy(Method::Imf7)});
    }
    return counts;
}

std::string_view nameOf(Quality quality) {
    constexpr std::array<std::string_view, 4> names{"good", "flagged", "doubtful", "discarded"};
    return names.at(static_cast<std::size_t>(quality));
}

bool TrialResult::isByEye() const {
    if (counts && counts->isReferenceChosen) {
        return trial.countedSteps && counts->referenceSource == StepReference::ByEye;
    }
    return trial.countedSteps && (!counts || !counts->referenceSteps || counts->referenceDoubt.isDoubtful());
}

std::optional<double> TrialResult::reference() const {
    if (isByEye()) {
        return trial.countedSteps;
    }
    return counts && counts->referenceSteps ? std::optional(static_cast<double>(*counts->referenceSteps))
                                            : std::nullopt;
}

StepReference TrialResult::referenceSource() const {
    return isByEye() ? StepReference::ByEye : (reference() ? counts->referenceSource : StepReference::None);
}

std::optional<TrialResult::Judged> TrialResult::judged(Method method) const {
    if (!counts || !counts->ecg[method]) {
        return std::nullopt;
    }
    if (const Comparison& part = counts->withReference[method]; counts->isPartlyReferenced) {
        return Judged{static_cast<double>(part.steps), static_cast<double>(part.referenceSteps), part.time};
    }
    return Judged{static_cast<double>(*counts->ecg[method]), reference().value_or(0.0), trial.span.length()};
}

bool TrialResult::stepsThoughStill() const {
    constexpr double fidgeting = 15.0; // steps a minute
    const std::optional<Activity> stated = activityNamed(trial.activity);
    return stated && *stated < Activity::Walking && counts && counts->cadence > fidgeting;
}

std::optional<double> TrialResult::accuracyPercent(Method method) const {
    const std::optional<Judged> totals = judged(method);
    if (!totals || isReferenceDoubtful() || stepsThoughStill()) {
        return std::nullopt;
    }
    return Comparison{static_cast<std::size_t>(totals->steps),
                      static_cast<std::size_t>(std::clamp(totals->reference, 0.0, 1e9))}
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
    const std::string reason = trial.discardReason.empty() ? "" : " (" + trial.discardReason + ')';
    std::vector<std::string> all{trial.isDiscarded ? "discarded" + reason : "", cadenceFlag()};
    if (counts) {
        all.insert(all.end(), counts->flags.begin(), counts->flags.end());
        all.push_back(counts->doubt.isDoubtful() ? counts->doubt.inWords() : "");
        all.push_back(isReferenceDoubtful() ? counts->referenceDoubt.inWords() : "");
        all.push_back(counts->atRest[method].isNotable() ? counts->atRest[method].inWords() : "");
    }
    std::erase(all, "");
    return all;
}

Quality TrialResult::quality() const {
    if (trial.isDiscarded) {
        return Quality::Discarded;
    }
    if (!counts || !counts->ecg[defaultMethod] || counts->doubt.isDoubtful()) {
        return Quality::Doubtful;
    }
    return flags(defaultMethod).empty() ? Quality::Good : Quality::Flagged;
}

std::string TrialResult::flagsInWords(Method method) const { return fmt::format("{}", fmt::join(flags(method), "; ")); }

} // namespace ecgait
