#include "core/study/analysis.h"

#include "core/counting/live_analysis.h"
#include "core/counting/span_counting.h"
#include "core/signal/error.h"
#include "core/sources/replay.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

constexpr Seconds shortestReference{3.0};

Results countAsLive(const Recording& recording, const RecordingCounts& whole, const CountRequest& request,
                    Method method, StepReference reference) {
    LiveAnalysis live(request.settings, request.pool, Seconds(60.0), request.stop);
    live.restrictTo(method);
    StepCount steps;
    MovementWatch movement;
    RecordingCounts replayedCounts;
    // The live analysis forgets, so what is new is picked up as it comes.
    const auto keepNewResults = [&] {
        const Results& results = live.results();
        steps.catchUpWith(results.ecg[method].history);
        replayedCounts.reference.catchUpWith(results.reference.history);
        replayedCounts.tracking.catchUpWith(*results.tracking);
    };
    // A counter starts where it does in a file.
    const bool needsWhole = counterOf(method).inWhole != nullptr;
    const TimeSpan replayed = needsWhole ? TimeSpan{Seconds{}, recording.duration()} : request.span;
    Replay replay(recording, replayed);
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
            request.progress((block->end() - replayed.start) / replayed.length());
        }
    }
    live.finish();
    keepNewResults();
    if (reference == StepReference::Feet) {
        replayedCounts.reference = whole.reference; // the live analysis does not count the feet
    } else {
        replayedCounts.movement = movement.take();
    }
    Results results = readSpan(needsWhole ? replayedCounts : whole, request.span);
    setSteps(results, method, needsWhole ? steps.within(request.span) : steps);
    results.changedSettings = live.results().changedSettings;
    return results;
}

std::string whyNoEcgCount(const Signal& ecg, TimeSpan span, const Counter& counter) {
    Seconds longest{};
    for (const SampleBlock& segment : ecg) {
        const Seconds inSpan = std::min(segment.end(), span.end) - std::max(segment.start, span.start);
        longest =
            std::max(longest, counter.inWhole != nullptr && inSpan > Seconds{} ? segment.span().length() : inSpan);
    }
    if (longest < counter.shortestEcg) {
        return fmt::format("the ECG is too short to count steps: {:g} s without a gap are needed, and there are {:.3g}",
                           counter.shortestEcg.count(), longest.count());
    }
    return fmt::format("the ECG is {}, so no steps can be read from it", counter.blindTo);
}

/// Warns of time without a count, and throws if neither signal has any.
void checkCoverage(const Recording& recording, Analysis& analysis) {
    if (analysis.results.reference.history.countedTime() < shortestReference) {
        analysis.results.reference = {};
        analysis.results.ecg[analysis.method].withReference = {};
    }
    const StepCount& ecg = analysis.tally().history;
    if (ecg.counted.empty()) {
        std::string cause = "the accelerometer's signal is too short to count steps";
        if (!recording.ecg.empty()) {
            cause = whyNoEcgCount(*countedEcg(recording), analysis.span, counterOf(analysis.method));
            analysis.warnings.push_back(cause);
        }
        if (!analysis.reference() && recording.legs.empty()) {
            throw Error(cause);
        }
    } else if (const Seconds unknown = analysis.span.length() - ecg.countedTime(); unknown > Seconds(1.0)) {
        analysis.warnings.push_back(fmt::format(
            "{:.0f} s have no count from the ECG: it is missing, has lost contact or is too short between gaps",
            unknown.count()));
    }
}

std::optional<StepCount> ifCounted(const Tally& tally) {
    return tally.history.counted.empty() ? std::nullopt : std::optional(tally.history);
}

} // namespace

std::optional<StepCount> Analysis::ecg() const { return ifCounted(tally()); }

std::optional<StepCount> Analysis::reference() const { return ifCounted(results.reference); }

TimeSpan spanOf(const Range& range, const Recording& recording, std::vector<std::string>& warnings) {
    const Seconds duration = recording.duration();
    const TimeSpan span{range.from.value_or(Seconds{}), range.to.value_or(duration)};
    if (span.start < Seconds{} || span.start >= duration) {
        throw Error(fmt::format("the range starts at {:g} s, outside the recording, which runs from 0 to {:g} s",
                                span.start.count(), duration.count()));
    }
    if (span.end <= span.start) {
        throw Error(fmt::format("the range from {:g} to {:g} s is empty", span.start.count(), span.end.count()));
    }
    if (span.end > duration + Seconds(0.01)) {
        warnings.push_back(
            fmt::format("the range reaches to {:g} s, but the recording ends at {:g} s; it was cut there",
                        span.end.count(), duration.count()));
    }
    return {span.start, std::min(span.end, duration)};
}

Analysis analyse(const Recording& recording, const AnalysisRequest& request, WorkerPool& pool, const Progress& progress,
                 const std::stop_token& stop) {
    checkEcgRate(recording.ecg);
    Analysis analysis{request.method};
    analysis.span = spanOf(request.range, recording, analysis.warnings);
    const bool isAllLive = request.live && counterOf(request.method).inWhole != nullptr && recording.trials.empty();
    analysis.referenceSource = request.reference.value_or(usualReference(recording));
    WholeCounting how;
    if (progress && !request.live && counterOf(request.method).inWhole != nullptr) {
        how.onPiece = [&progress](const RecordingCounts&, double share) { progress(share); };
    }
    RecordingCounts whole = isAllLive ? RecordingCounts() : countRecording(recording, pool, how, stop);
    if (analysis.referenceSource == StepReference::Feet) {
        whole.reference = countByFeet(recording, stop);
        whole.movement.clear();
    }
    const std::shared_ptr<const Signal> ecg = countedEcg(recording);
    const CountRequest counting{*ecg, analysis.span, request.settings, pool, progress, stop};
    analysis.results = request.live ? countAsLive(recording, whole, counting, request.method, analysis.referenceSource)
                                    : countSpan(whole, counting, request.method);
    checkCoverage(recording, analysis);
    for (const Trial& trial : recording.trials) {
        if (trial.span.start >= analysis.span.start && trial.span.end <= analysis.span.end + Seconds(0.05)) {
            analysis.trials.push_back({trial, countTrial(recording, whole, trial.span, request.settings, pool, stop)});
        }
    }
    if (request.settings != AnalysisSettings() && (request.method != defaultMethod || !analysis.trials.empty())) {
        analysis.warnings.push_back(warningOfChanges(changesInWords(request.settings)));
    }
    return analysis;
}

} // namespace ecgait
