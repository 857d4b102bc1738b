#pragma once
#include "core/counting/step_count.h"
#include "core/signal/recording.h"

#include <stop_token>

namespace ecgait {

struct Footfalls;

[[nodiscard]] bool hasBothFeet(const std::map<Place, LegSensor>& sensors);
/// The feet only where the chest has no accelerometer, so that adding sensors changes nobody's results.
[[nodiscard]] StepReference usualReference(const Recording& recording);

/// Each initial contact is a step. Only the time in which both feet were watched is counted.
[[nodiscard]] StepCount stepsOf(const Footfalls& left, const Footfalls& right);
/// Of the whole recording; nothing is counted without a sensor on each foot.
[[nodiscard]] StepCount countByFeet(const Recording& recording, const std::stop_token& stop = {});

} // namespace ecgait
