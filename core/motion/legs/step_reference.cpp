#include "core/motion/legs/step_reference.h"

#include "core/motion/legs/footfalls.h"
#include "core/signal/error.h"

#include <algorithm>

namespace ecgait {

bool hasBothFeet(const std::map<Place, LegSensor>& sensors) {
    return sensors.contains(Place::LeftFoot) && sensors.contains(Place::RightFoot);
}

StepReference usualReference(const Recording& recording) {
    return recording.acceleration.empty() && hasBothFeet(recording.legs) ? StepReference::Feet
                                                                         : StepReference::Accelerometer;
}

StepCount stepsOf(const Footfalls& left, const Footfalls& right) {
    StepCount count;
    for (auto one = left.watched.begin(), other = right.watched.begin();
         one != left.watched.end() && other != right.watched.end(); ++(one->end < other->end ? one : other)) {
        const TimeSpan both{std::max(one->start, other->start), std::min(one->end, other->end)};
        if (both.end <= both.start) {
            continue;
        }
        count.addCounted(both);
        for (const Footfalls* foot : {&left, &right}) {
            for (const Footfall& step : foot->within(both)) {
                count.times.push_back(step.contact);
            }
        }
    }
    std::ranges::sort(count.times);
    return count;
}

StepCount countByFeet(const Recording& recording, const std::stop_token& stop) {
    if (!hasBothFeet(recording.legs)) {
        return {};
    }
    std::vector<std::string> warnings; // the analysis of the legs gives them
    const auto footAt = [&](Place place) { return footfallsOf(recording.legs.at(place), place, warnings, stop); };
    return stepsOf(footAt(Place::LeftFoot), footAt(Place::RightFoot));
}

} // namespace ecgait
