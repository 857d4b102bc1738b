#pragma once

#include "core/study/report/summary.h"

namespace ecgait {

struct ThresholdFit {
    SelectionThresholds thresholds; ///< fitted to all subjects
    double before = 0.0;
    double fitted = 0.0;
    /// Each subject with thresholds fitted to the others: what to expect of the next. It needs two subjects.
    std::optional<double> leftOut;
};

/// Moves THS1 to THS5 one at a time for as long as the mean accuracy rises. Throws `Error` without scored trials.
[[nodiscard]] ThresholdFit fitThresholds(const Study& study, const std::stop_token& stop = {});

} // namespace ecgait
