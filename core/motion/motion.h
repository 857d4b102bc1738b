#pragma once
#include "core/counting/tracker/tracking.h"
#include "core/motion/activity/model.h"
#include "core/motion/heart/heartbeats.h"
#include "core/motion/impacts.h"
#include "core/motion/legs/legs.h"
#include "core/signal/annotations.h"
#include "core/signal/recording.h"

namespace ecgait {

struct MotionSettings {
    ImpactThresholds thresholds = ImpactThresholds::Estimated;
    std::shared_ptr<const ActivityModel> model; ///< none means the shipped one

    bool operator==(const MotionSettings&) const = default;
};

/// How the wearer moved, and what the heart did meanwhile. Every list is in order of time.
struct Motion {
    /// What the tracker read from one second of ECG.
    struct Second {
        TimeSpan span;
        std::optional<double> heartBpm;
        std::optional<double> cadence; ///< steps a minute; 0 at rest
    };

    StepCount steps; ///< from the accelerometer or, without one, from the feet
    std::vector<Impact> impacts;
    std::vector<Second> seconds;
    Heartbeats heart;
    std::vector<ActivitySpan> activity;
    Legs legs; ///< of the whole recording
    std::vector<std::string> warnings;

    [[nodiscard]] std::span<const Second> secondsWithin(TimeSpan span) const;
    /// Over the seconds that have the value.
    [[nodiscard]] CoveredMean meanOver(TimeSpan span, std::optional<double> Second::*value) const;
    [[nodiscard]] std::optional<double> meanHeartBpm(TimeSpan span) const {
        return meanOver(span, &Second::heartBpm).value();
    }
    /// Steps a minute, rest included: by the accelerometer or, where that is missing, by the tracker.
    [[nodiscard]] std::optional<double> stepRate(TimeSpan span) const;
};

[[nodiscard]] std::vector<Motion::Second> secondsOf(const Tracking& tracking);

/// What the accelerometers tell without the ECG, and so while the tracker is still at work.
struct SensedMotion {
    Motion motion;
    std::vector<ActivitySpan> windows; ///< over the whole recording
};

/// Of the whole recording, whose accelerometer has counted `steps`.
[[nodiscard]] SensedMotion senseMotion(const Recording& recording, const StepCount& steps,
                                       const MotionSettings& settings, const std::stop_token& stop = {});
/// Adds what the ECG tells. What the user has said of a stretch beats what the sensors say.
[[nodiscard]] Motion withTracking(SensedMotion sensed, const Recording& recording, const Tracking& tracking,
                                  std::span<const Ruling> rulings = {});

/// In seconds; none for an activity that the recording's sensors cannot tell.
[[nodiscard]] PerActivity<std::optional<double>> timeInActivities(const Motion& motion, const Recording& recording,
                                                                  TimeSpan span);

} // namespace ecgait
