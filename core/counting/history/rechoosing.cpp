#include "core/counting/history/rechoosing.h"

#include "core/counting/span_counting.h"

#include <algorithm>

namespace ecgait {

AnalysisSettings apartFromThresholds(AnalysisSettings settings) {
    settings.thresholds = {.splitHz = settings.thresholds.splitHz};
    return settings;
}

Results withThresholds(Results results, const AnalysisSettings& settings) {
    const SelectionThresholds& thresholds = settings.thresholds;
    results.changedSettings = changesInWords(settings);
    if (results.windows.empty() || results.windows.front().selection.thresholds == thresholds) {
        return results;
    }
    StepCount chosen{{}, results.ecg[Method::ImfSelect].history.counted};
    for (WindowChoice& window : results.windows) {
        window.selection = withThresholds(window.selection, thresholds);
        const std::vector<Seconds>& times =
            results.ecg[window.selection.imf() == 6 ? Method::Imf6 : Method::Imf7].history.times;
        chosen.times.insert(chosen.times.end(), std::ranges::lower_bound(times, window.span.start),
                            std::ranges::lower_bound(times, window.span.end));
    }
    setSteps(results, Method::ImfSelect, std::move(chosen));
    return results;
}

} // namespace ecgait
