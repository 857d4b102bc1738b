#include "core/study/review.h"

#include "core/steps/reference_counter.h"
#include "core/study/analysis.h"
#include "core/tracker/stride_tracker.h"

#include <algorithm>

namespace ecgait {
namespace {

Tally tallyOf(StepCount count, const StepCount& reference) {
    Tally tally{count.times.size(), std::move(count), {}};
    tally.withReference.add(tally.recent, reference);
    return tally;
}

} // namespace

std::optional<TimeSpan> Review::windowNear(Seconds time) const {
    const auto nearest = std::ranges::min_element(
        windows, {}, [time](const TimeSpan& window) { return std::max(window.start - time, time - window.end); });
    return nearest == windows.end() ? std::nullopt : std::optional(*nearest);
}

Review reviewQuickly(const Recording& recording, TimeSpan span, const std::stop_token& stop) {
    checkEcgRate(recording.ecg);
    Review found;
    found.results.reference = tallyOf(countReference(recording.acceleration, span), {});
    TrackerCount tracked = countByTracker(recording.ecg, span, stop);
    found.results.ecg[Method::Tracker] = tallyOf(std::move(tracked.steps), found.results.reference.recent);
    found.results.tracking = std::make_shared<Tracking>(std::move(tracked.tracking));
    found.windows = imfWindowsOf(recording.ecg, span, stop);
    return found;
}

void addImfCounts(Results& results, ImfCounts counts) {
    for (const Method method : imfMethods) {
        results.ecg[method] = tallyOf(std::move(counts.steps[method]), results.reference.recent);
    }
}

Review review(const Recording& recording, TimeSpan span, const AnalysisSettings& settings, WorkerPool& pool,
              const Progress& progress, const std::stop_token& stop) {
    Review found = reviewQuickly(recording, span, stop);
    addImfCounts(found.results, countByImfs(recording.ecg, span, settings, pool, progress, stop));
    return found;
}

} // namespace ecgait
