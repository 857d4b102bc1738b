#include "core/study/replayed_count.h"

#include "core/counting/live_analysis.h"
#include "core/signal/error.h"
#include "core/sources/replay.h"

namespace ecgait {
namespace {

/// The method's steps are in `tracker`.
RecordingCounts replayed(const Recording& recording, const CountRequest& request, Method method,
                         const TrackerModels& models = {}) {
    LiveAnalysis live(request.settings, request.pool, Seconds(60.0), request.stop, models);
    live.restrictTo(method);
    MovementWatch movement;
    RecordingCounts counts;
    // The live analysis forgets, so what is new is picked up as it comes.
    const auto keepNewResults = [&] {
        const Results& results = live.results();
        counts.tracker.catchUpWith(results.ecg[method].history);
        counts.reference.catchUpWith(results.reference.history);
        counts.tracking.catchUpWith(*results.tracking);
    };
    Replay replay(recording, request.span);
    while (const std::optional<SampleBlock> block = replay()) {
        throwIfStopped(request.stop);
        if (block->isSettling) {
            continue;
        }
        movement.push(*block);
        live.push(*block);
        live.refresh(LiveAnalysis::unseenHop);
        keepNewResults();
        if (request.progress) {
            request.progress((block->end() - request.span.start) / request.span.length());
        }
    }
    live.finish();
    keepNewResults();
    counts.reference.movement = movement.take();
    return counts;
}

} // namespace

RecordingCounts trackAsIfLive(const Recording& recording, const TrackerModels& models, WorkerPool& pool,
                              const Progress& progress, const std::stop_token& stop) {
    ImfWindows unused(nullptr);
    return replayed(recording, {unused, {Seconds{}, recording.duration()}, {}, pool, progress, stop}, Method::Tracker,
                    models);
}

StepCount countAsIfLive(const Recording& recording, const CountRequest& request, Method method) {
    return replayed(recording, request, method).tracker;
}

} // namespace ecgait
