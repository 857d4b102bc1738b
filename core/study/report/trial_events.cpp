#include "core/study/report/trial_events.h"

#include <algorithm>

namespace ecgait {
namespace {

using Mark = TrialEvents::Mark;

template <typename MarkOf> std::vector<TrialEvents::Event> marked(const std::vector<Seconds>& times, MarkOf markOf) {
    std::vector<TrialEvents::Event> events(times.size());
    std::ranges::transform(times, events.begin(), [&](Seconds time) { return TrialEvents::Event{time, markOf(time)}; });
    return events;
}

Mark markOfStep(Method method, const TrackedSecond* second) {
    if (infoOf(method).caveat == Caveat::StepsAtRest && second != nullptr && second->isSurelyRest()) {
        return Mark::AtRest;
    }
    const bool isUnknown = second == nullptr || second->state == GaitState::Unknown;
    return isUnknown || (infoOf(method).caveat == Caveat::Doubt && second->isDoubtful()) ? Mark::Doubtful : Mark::Good;
}

} // namespace

std::string_view nameOf(Mark mark) {
    constexpr std::array<std::string_view, 5> names{"good", "doubtful", "at rest", "left out", "corrected"};
    return names.at(static_cast<std::size_t>(mark));
}

TrialEvents eventsOf(const RecordingAnalysis& analysis, const Trial& trial, const std::stop_token& stop) {
    const Results results = analysis.count(trial, stop);
    const Annotations& annotations = analysis.annotations();
    const std::vector<Ruling> rulings = annotations.rulingsWithin(trial.span);
    const auto rulingAt = [&](Seconds time) {
        return std::ranges::find_if(rulings, [time](const Ruling& ruling) { return ruling.span.contains(time); });
    };
    const auto unlessLeftOut = [&](Seconds time, Mark mark) {
        return rulingAt(time) != rulings.end() && rulingAt(time)->kind == Ruling::Kind::LeftOut ? Mark::LeftOut : mark;
    };
    const Mark ofReference = results.referenceDoubt.isDoubtful() ? Mark::Doubtful : Mark::Good;
    const std::string reference(nameOf(results.referenceSource));
    TrialEvents events;
    for (const Method method : allMethods) {
        events.steps.push_back(
            {std::string(nameOf(method)), marked(results.ecg[method].history.times, [&](Seconds time) {
                 return unlessLeftOut(time, markOfStep(method, results.tracking->secondAt(time)));
             })});
    }
    events.steps.push_back({reference, marked(results.reference.history.times,
                                              [&](Seconds time) { return unlessLeftOut(time, ofReference); })});
    if (const Corrected* corrected = results.corrected.get()) {
        const std::vector<Seconds> added = annotations.stepEditsOf(results.referenceSource).added;
        events.steps.push_back(
            {std::string(nameOf(defaultMethod)) + "-corrected", marked(corrected->steps.times, [&](Seconds time) {
                 return rulingAt(time) != rulings.end() ? Mark::Corrected
                                                        : markOfStep(defaultMethod, results.tracking->secondAt(time));
             })});
        events.steps.push_back({reference + "-corrected", marked(corrected->reference.times, [&](Seconds time) {
                                    return std::ranges::binary_search(added, time) ? Mark::Corrected : ofReference;
                                })});
    }
    events.beats = marked(results.asCorrected().beats, [&](Seconds time) {
        const TrackedSecond* second = results.asCorrected().secondAt(time);
        const Mark found = second != nullptr && second->heartBpm ? Mark::Good : Mark::Doubtful;
        return std::ranges::binary_search(annotations.beats.added, time) ? Mark::Corrected : found;
    });
    const std::shared_ptr<const Motion> motion = analysis.motion(stop);
    const Heartbeats& heart = motion->heart;
    events.intervals.assign(std::ranges::lower_bound(heart.intervals, trial.span.start, {}, &TimeSpan::end),
                            std::ranges::lower_bound(heart.intervals, trial.span.end, {}, &TimeSpan::end));
    std::ranges::copy(heart.labelsWithin(trial.span), std::back_inserter(events.labels));
    events.phasedMethod = reference + (results.corrected ? "-corrected" : "");
    events.phases = heart.phasesOf(analysis.timedSteps(trial, stop).times);
    return events;
}

} // namespace ecgait
