#include "core/study/trials/trial_making.h"

#include "core/signal/text.h"
#include "core/study/trials/bouts.h"
#include "core/study/trials/marker_pairs.h"

#include <fmt/format.h>

namespace ecgait {
namespace {

using Kind = TrialRule::Kind;

/// Bouts that the tracker had chosen would flatter it, so a sound reference decides where there is one.
std::vector<Trial> boutsOf(const RecordingAnalysis& analysis, const std::stop_token& stop) {
    const std::shared_ptr<const Motion> motion = analysis.motion(stop);
    const StepCount steps = analysis.timedSteps({.span = analysis.whole()}, stop);
    std::vector<Trial> trials;
    for (const TimeSpan bout : steadyBouts(cadenceBySecond(*motion, steps, analysis.whole().end))) {
        const PerActivity<Seconds> totals = totalsOf(joinedWithin(motion->activity, bout));
        const Activity gait =
            totals[Activity::Running] > totals[Activity::Walking] ? Activity::Running : Activity::Walking;
        trials.push_back(
            {.span = bout, .name = fmt::format("bout {}", trials.size() + 1), .activity = std::string(nameOf(gait))});
    }
    return trials;
}

/// The trials or, without any, the time from each marker to the next.
std::vector<Trial> stagesOf(const RecordingAnalysis& analysis, std::vector<Trial> trials) {
    const std::vector<Marker>& markers = analysis.annotations().markers;
    if (!trials.empty()) {
        return trials;
    }
    for (std::size_t i = 0; i < markers.size(); ++i) {
        const Seconds next = i + 1 < markers.size() ? markers[i + 1].time : analysis.whole().end;
        const Seconds end = markers[i].duration > Seconds{} ? markers[i].time + markers[i].duration : next;
        if (const TimeSpan span = analysis.whole().sharedWith({markers[i].time, end});
            span.length() >= shortestMadeTrial && !endsSomething(markers[i])) {
            trials.push_back({span, markers[i].text});
        }
    }
    return trials.empty() ? std::vector{wholeTrialOf(analysis.recording())} : trials;
}

std::vector<Trial> lastOfEach(std::vector<Trial> stages, Seconds length) {
    for (Trial& stage : stages) {
        if (stage.span.length() > length) {
            stage.span.start = stage.span.end - length;
            stage.countedSteps.reset();
            stage.reference = stage.reference == StepReference::ByEye ? std::nullopt : stage.reference;
        }
    }
    return stages;
}

std::vector<Trial> withConditionsOf(const std::vector<Trial>& old, std::vector<Trial> made) {
    for (Trial& trial : made) {
        const TimeSpan span = trial.span;
        const auto around = std::ranges::find_if(
            old, [span](const Trial& each) { return each.span.sharedWith(span).length() > 0.8 * span.length(); });
        if (around != old.end()) {
            trial = {span,
                     trial.name,
                     around->speedKmh,
                     around->inclinePercent,
                     around->tightnessPercent,
                     trial.activity.empty() ? around->activity : trial.activity,
                     std::nullopt,
                     around->isDiscarded,
                     around->discardReason,
                     std::nullopt,
                     around->columns};
        }
    }
    return made;
}

} // namespace

std::vector<TrialRule> trialRulesOf(std::string_view text) {
    std::vector<TrialRule> rules;
    for (std::string_view rest = text; rules.empty() || !rest.empty();) {
        std::string_view length = trimmed(cutAt(rest, ","));
        const std::string name = lowered(cutAt(length, ":="));
        const double seconds = toNumber(length).value_or(0.0);
        if (name == "last" && seconds >= shortestMadeTrial.count()) {
            rules.push_back({Kind::Last, Seconds(seconds)});
        } else if (length.empty() && (name == "bouts" || name == "markers" || name == "whole")) {
            rules.push_back({name == "bouts" ? Kind::Bouts : (name == "markers" ? Kind::Markers : Kind::Whole)});
        } else {
            throw Error(
                fmt::format("--trials must be bouts, markers, whole or last:SECONDS (from {:g} s on), or several "
                            "of them with commas, not \"{}\"",
                            shortestMadeTrial.count(), printable(text)));
        }
    }
    return rules;
}

std::vector<Trial> madeTrials(const RecordingAnalysis& analysis, std::span<const TrialRule> rules,
                              std::vector<std::string>& notes, const std::stop_token& stop) {
    std::vector<Trial> trials = analysis.annotations().trials;
    for (const TrialRule& rule : rules) {
        if (rule.kind == Kind::Last) {
            trials = lastOfEach(stagesOf(analysis, std::move(trials)), rule.length);
        } else if (rule.kind == Kind::Whole) {
            trials = {wholeTrialOf(analysis.recording())};
        } else {
            trials = withConditionsOf(trials, rule.kind == Kind::Bouts ? boutsOf(analysis, stop)
                                                                       : trialsBetween(analysis.annotations().markers,
                                                                                       analysis.whole(), notes));
        }
        if (trials.empty()) {
            notes.push_back(rule.kind == Kind::Bouts
                                ? fmt::format("it has no steady bout of {:g} s or more", shortestBout.count())
                                : "it has no pair of markers");
            break;
        }
    }
    return trials;
}

Trial wholeTrialOf(const Recording& recording) { return {{Seconds{}, recording.duration()}, "whole"}; }

} // namespace ecgait
