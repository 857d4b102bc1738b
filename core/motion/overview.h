#pragma once
#include "core/motion/motion.h"

namespace ecgait {

/// A whole recording in few enough points for a chart.
struct Overview {
    /// Broken where a value is unknown. Each value is a mean, and spans the time that it stands for.
    using Lines = std::vector<std::vector<TracePoint>>;

    Seconds duration{};
    std::vector<ActivitySpan> activity;
    PerActivity<Seconds> totals;
    Seconds unlabelled{};
    Lines heartBpm;
    Lines stepRate;
};

[[nodiscard]] Overview overviewOf(const Motion& motion, Seconds duration);

} // namespace ecgait
