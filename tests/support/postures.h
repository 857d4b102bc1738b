#pragma once

#include "core/signal/activity.h"
#include "core/signal/recording.h"

namespace ecgait::test {

/// A made-up accelerometer, with a labelled trial of 60 s for each activity. `turn`, in radians, is how the sensor
/// sits on the chest.
[[nodiscard]] Recording actOut(const std::vector<Activity>& activities, double turn = 0.0, Hertz rate = Hertz(50.0));

} // namespace ecgait::test
