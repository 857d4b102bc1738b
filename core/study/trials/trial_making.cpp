#include "core/study/trials/trial_making.h"

#include "core/signal/text.h"
#include "core/study/trials/bouts.h"
#include "core/study/trials/marker_pairs.h"

#include <fmt/format.h>

namespace ecgait {
namespace {

using Kind = TrialRule::Kind;

/// Bouts that the tracker had chosen would flatter it, so a sound reference decides where there is one. So would bouts
/// that go around the user's corrections.
std::vector<Trial> boutsOf(const RecordingAnalysis& corrected, const std::stop_token& stop) {
    Annotations plain = corrected.annotations();
    std::tie(plain.rulings, plain.beats, plain.steps) =
        std::tuple(decltype(plain.rulings)(), EventEdits(), decltype(plain.steps)());
    const RecordingAnalysis analysis = corrected.with(std::move(plain));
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
            span.length() >= shortestMadeTrial && !endsSomething(markers[i]) && !marksBadData(markers[i])) {
            trials.push_back({span, markers[i].text});
        }
    }
    return trials.empty() ? std::vector{wholeTrialOf(analysis.recording())} : trials;
}

std::vector<Trial> lastOfEach(std::vector<Trial> stages, Seconds length) {
    for (Trial& stage : stages) {
        if (stage.span.length() > length) {
            stage.span.start = stage.span.end - length;
            stage.forgetCount();
        }
    }
    return stages;
}

/// The user's own columns that all trials within the span agree on.
OwnColumns sharedColumns(const std::vector<Trial>& trials, TimeSpan span) {
    std::optional<OwnColumns> shared;
    for (const Trial& trial : trials) {
        if (trial.span.sharedWith(span).length() > Seconds{}) {
            shared = shared.value_or(trial.columns);
            std::erase_if(*shared, [&trial](const auto& column) {
                const auto other = trial.columns.find(column.first);
                return other == trial.columns.end() || other->second != column.second;
            });
        }
    }
    return shared.value_or(OwnColumns());
}

std::vector<Trial> withConditionsOf(const std::vector<Trial>& old, std::vector<Trial> made) {
    for (Trial& trial : made) {
        if (const Trial* around = trialAround(old, trial.span)) {
            const Trial own = std::exchange(trial, *around);
            trial.span = own.span;
            trial.name = own.name;
            trial.activity = own.activity.empty() ? trial.activity : own.activity;
            trial.forgetCount();
        } else {
            trial.columns = sharedColumns(old, trial.span);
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
            Trial whole = wholeTrialOf(analysis.recording());
            whole.columns = sharedColumns(trials, whole.span);
            trials = {whole};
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

const Trial* trialAround(std::span<const Trial> trials, TimeSpan span) {
    const Trial* shortest = nullptr;
    for (const Trial& trial : trials) {
        if (trial.span.sharedWith(span).length() > 0.8 * span.length() &&
            (shortest == nullptr || trial.span.length() < shortest->span.length())) {
            shortest = &trial;
        }
    }
    return shortest;
}

Trial wholeTrialOf(const Recording& recording) { return {{Seconds{}, recording.duration()}, "whole"}; }

} // namespace ecgait
