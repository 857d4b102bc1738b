#include "core/counting/span_counting.h"

namespace ecgait {

void setSteps(Results& results, Method method, StepCount steps) {
    Tally& tally = results.ecg[method] = {steps.times.size(), std::move(steps)};
    tally.withReference.add(tally.history, results.reference.history);
    if (infoOf(method).caveat == Caveat::StepsAtRest) {
        tally.atRest.add(tally.history, *results.tracking);
    }
}

Results readSpan(const RecordingCounts& whole, const ReferenceCount& reference, TimeSpan span, Results earlier) {
    StepCount steps = reference.within(span);
    Tracking tracking = whole.tracking.within(span);
    tracking.dropNoise();
    Results results{.span = span,
                    .reference = {steps.times.size(), std::move(steps)},
                    .tracking = std::make_shared<Tracking>(std::move(tracking)),
                    .windows = std::move(earlier.windows),
                    .changedSettings = std::move(earlier.changedSettings)};
    results.referenceDoubt.add(reference.movement, reference, span);
    results.doubt.add(*results.tracking, span);
    for (const Method method : allMethods) {
        const auto inWhole = counterOf(method).inWhole;
        setSteps(results, method,
                 inWhole != nullptr ? (whole.*inWhole).within(span) : std::move(earlier.ecg[method].history));
    }
    return results;
}

void runCounters(const CountRequest& request, Results& results, std::optional<Method> only) {
    for (const std::vector<Method>& methods : methodsByCounter(only)) {
        if (const Counter& counter = counterOf(methods.front()); counter.countSpan != nullptr) {
            StepCounts counts = counter.countSpan(request, results);
            for (std::size_t i = 0; i < methods.size(); ++i) {
                setSteps(results, methods[i], std::move(counts.at(i)));
            }
        }
    }
}

} // namespace ecgait
