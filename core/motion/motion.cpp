#include "core/motion/motion.h"

#include "core/counting/recording_counts.h"
#include "core/counting/tracker/stride_grid.h"
#include "core/motion/heart/heartbeats.h"
#include "core/motion/legs/step_reference.h"

#include <algorithm>

namespace ecgait {
namespace {

/// Without an accelerometer only the cadence can tell a run from a walk.
constexpr double slowestRunningCadence = 140.0;

std::optional<ActivitySpan> trackedGait(std::span<const Motion::Second> seconds, TimeSpan window) {
    Seconds moving{};
    double cadences = 0.0;
    for (const Motion::Second& second : seconds) {
        if (second.cadence > 0.0) {
            moving += second.span.length();
            cadences += *second.cadence * second.span.length().count();
        }
    }
    if (seconds.empty() || moving < activityWindow / 2.0) {
        return std::nullopt;
    }
    // The tracker's seconds need not start on whole ones.
    const bool reachesStart = seconds.front().span.start < window.start + Seconds(1.0);
    return ActivitySpan{{reachesStart ? window.start : seconds.front().span.start,
                         seconds.back().span.end > window.end - Seconds(1.0) ? window.end : seconds.back().span.end},
                        cadences / moving.count() > slowestRunningCadence ? Activity::Running : Activity::Walking};
}

/// Adds the tracker's walking and running for the windows that the accelerometer has left open.
void fillFromTracker(const Motion& motion, std::vector<ActivitySpan>& windows) {
    const auto startOf = [](const ActivitySpan& window) { return window.span.start; };
    std::vector<ActivitySpan> added;
    Seconds start{};
    for (const Motion::Second& second : motion.seconds) {
        if (second.span.start < start) {
            continue;
        }
        start = activityWindow * (std::floor(second.span.start / activityWindow) + 1.0);
        const TimeSpan window{start - activityWindow, start};
        const auto known = std::ranges::lower_bound(windows, window.start, {}, startOf);
        if (known == windows.end() || known->span.start >= window.end) {
            if (const std::optional<ActivitySpan> gait = trackedGait(motion.secondsWithin(window), window)) {
                added.push_back(*gait);
            }
        }
    }
    windows.insert(windows.end(), added.begin(), added.end());
    std::ranges::sort(windows, {}, startOf);
}

void applyRuling(Motion& motion, const Ruling& ruling) {
    const TimeSpan span = ruling.span;
    std::vector<ActivitySpan> ruled;
    if (ruling.kind >= Ruling::Kind::Walking) {
        ruled = {{span, ruling.kind == Ruling::Kind::Running ? Activity::Running : Activity::Walking}};
    } else {
        std::erase_if(motion.impacts, [span](const Impact& impact) { return span.contains(impact.main.time); });
        for (Leg* leg : {&motion.legs.left, &motion.legs.right}) {
            std::erase_if(leg->strides, [span](const Stride& stride) { return stride.span.overlaps(span); });
        }
    }
    if (ruling.kind == Ruling::Kind::Rest) { // in whichever posture
        ruled = joinedWithin(motion.activity, span);
        std::erase_if(ruled, [](const ActivitySpan& each) { return each.activity >= Activity::Walking; });
    } else if (ruling.kind == Ruling::Kind::LeftOut) {
        std::erase_if(motion.heart.intervals, [span](TimeSpan interval) { return interval.overlaps(span); });
    }
    std::vector<ActivitySpan> all = joinedWithin(motion.activity, {Seconds{}, span.start});
    std::ranges::move(ruled, std::back_inserter(all));
    std::ranges::move(joinedWithin(motion.activity, {span.end, Seconds::max()}), std::back_inserter(all));
    motion.activity = std::move(all);
}

} // namespace

std::span<const Motion::Second> Motion::secondsWithin(TimeSpan span) const {
    const auto middleOf = [](const Second& second) { return second.span.start + second.span.length() / 2.0; };
    return {std::ranges::lower_bound(seconds, span.start, {}, middleOf),
            std::ranges::lower_bound(seconds, span.end, {}, middleOf)};
}

CoveredMean Motion::meanOver(TimeSpan span, std::optional<double> Second::*value) const {
    CoveredMean mean(span);
    for (const Second& second : secondsWithin({span.start - Seconds(1.0), span.end + Seconds(1.0)})) {
        mean.add(second.span, second.*value);
    }
    return mean;
}

std::optional<double> Motion::stepRate(TimeSpan span) const {
    const std::optional<double> counted = steps.within(span).meanCadence(span);
    return counted ? counted : meanOver(span, &Second::cadence).value();
}

std::vector<Motion::Second> secondsOf(const Tracking& tracking) {
    std::vector<Motion::Second> seconds;
    for (const TrackedSecond& second : tracking.seconds) {
        const bool isKnown = second.state != GaitState::Unknown;
        seconds.push_back(
            {second.span, second.heartBpm, isKnown ? std::optional(stepsPerMinute(second.stride)) : std::nullopt});
    }
    return seconds;
}

SensedMotion senseMotion(const Recording& recording, const StepCount& steps, const MotionSettings& settings,
                         const std::stop_token& stop) {
    Motion motion;
    std::vector<ActivitySpan> windows;
    motion.legs = analyseLegs(recording.acceleration, steps, recording.legs, {}, stop);
    if (recording.acceleration.empty()) {
        if (hasBothFeet(recording.legs)) {
            motion.steps = stepsOf(*motion.legs.left.foot, *motion.legs.right.foot);
        }
        windows = activityByThighs(motion.legs, recording.duration());
        if (!windows.empty()) {
            motion.warnings.emplace_back(
                "lying counts as sitting: without the chest, the thighs cannot tell them apart");
        }
    } else {
        motion.steps = steps;
        motion.impacts = findImpacts(recording.acceleration, motion.steps.times, settings.thresholds, stop);

        const std::shared_ptr<const ActivityModel> model = settings.model ? settings.model : ActivityModel::shipped();
        ActivityModel::Verdict verdict =
            model->classify(featureWindows(recording.acceleration, steps.times, model->features, stop));
        windows = std::move(verdict.windows);
        for (ActivitySpan& window : windows) {
            window.activity = withThighs(window.activity, motion.legs.postureIn(window.span));
        }
        if (verdict.lacksUpright) {
            motion.warnings.emplace_back(
                "lying, sitting and standing are guesses: without a walk, nothing shows which way is up");
        }
    }
    return {std::move(motion), std::move(windows)};
}

PerActivity<std::optional<double>> timeInActivities(const Motion& motion, const Recording& recording, TimeSpan span) {
    const PerActivity<Seconds> totals = totalsOf(joinedWithin(motion.activity, span));
    const Activity firstKnown = !recording.acceleration.empty()              ? Activity::Lying
                                : !motion.legs.calibration.mountings.empty() ? Activity::Sitting
                                                                             : Activity::Walking;
    PerActivity<std::optional<double>> known;
    for (const Activity activity : allActivities) {
        known[activity] = activity >= firstKnown ? std::optional(totals[activity].count()) : std::nullopt;
    }
    return known;
}

Motion withTracking(SensedMotion sensed, const Recording& recording, const Tracking& tracking,
                    std::span<const Ruling> rulings) {
    Motion motion = std::move(sensed.motion);
    motion.seconds = secondsOf(tracking);
    motion.heart = Heartbeats::of(tracking, *countedEcg(recording));
    fillFromTracker(motion, sensed.windows);
    motion.activity = joinedWithin(sensed.windows, {Seconds{}, recording.duration()});
    for (const Ruling& ruling : rulings) {
        applyRuling(motion, ruling);
    }
    return motion;
}

} // namespace ecgait
