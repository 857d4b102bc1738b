#include "core/study/review.h"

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

Review reviewQuickly(const Recording& recording, const RecordingCounts& whole, TimeSpan span,
                     const std::stop_token& stop) {
    Review found;
    found.results.reference = tallyOf(whole.reference.within(span), {});
    found.results.ecg[Method::Tracker] = tallyOf(whole.tracker.within(span), found.results.reference.recent);
    found.results.tracking = std::make_shared<Tracking>(whole.tracking.within(span));
    found.results.doubt.add(*found.results.tracking, span);
    found.windows = imfWindowsOf(recording.ecg, span, stop);
    return found;
}

void addImfCounts(Results& results, ImfCounts counts) {
    for (const Method method : imfMethods) {
        results.ecg[method] = tallyOf(std::move(counts.steps[method]), results.reference.recent);
        results.ecg[method].atRest.add(results.ecg[method].recent, *results.tracking);
    }
}

Review review(const Recording& recording, const RecordingCounts& whole, TimeSpan span, const AnalysisSettings& settings,
              WorkerPool& pool, const Progress& progress, const std::stop_token& stop) {
    Review found = reviewQuickly(recording, whole, span, stop);
    addImfCounts(found.results, countByImfs(recording.ecg, span, settings, pool, progress, stop));
    return found;
}

} // namespace ecgait
