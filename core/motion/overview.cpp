#include "core/motion/overview.h"

namespace ecgait {
namespace {

Overview::Lines linesOf(const Motion& motion, std::optional<double> (Motion::*valueIn)(TimeSpan) const,
                        Seconds duration) {
    constexpr double mostPoints = 500.0;
    const Seconds step = activityWindow * std::max(1.0, std::ceil(duration / activityWindow / mostPoints));
    Overview::Lines lines;
    bool isOpen = false;
    for (Seconds start{}; start < duration; start += step) {
        const TimeSpan span{start, std::min(start + step, duration)};
        // A sliver at the end holds too few steps for a rate.
        const std::optional<double> value = (motion.*valueIn)({std::max(Seconds{}, span.end - step), span.end});
        if (value) {
            const auto height = static_cast<float>(*value);
            if (isOpen) {
                lines.back().pop_back();
            } else {
                lines.push_back({{span.start, height}});
            }
            lines.back().push_back({span.start + span.length() / 2.0, height});
            lines.back().push_back({span.end, height});
        }
        isOpen = value.has_value();
    }
    return lines;
}

} // namespace

Overview overviewOf(const Motion& motion, Seconds duration) {
    Overview overview{duration,
                      motion.activity,
                      totalsOf(motion.activity),
                      duration,
                      linesOf(motion, &Motion::meanHeartBpm, duration),
                      linesOf(motion, &Motion::stepRate, duration)};
    for (const Seconds total : overview.totals.values) {
        overview.unlabelled -= total;
    }
    return overview;
}

} // namespace ecgait
