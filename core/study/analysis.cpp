#include "core/study/analysis.h"

#include "core/counting/live_analysis.h"
#include "core/signal/error.h"
#include "core/sources/replay.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

constexpr Seconds shortestReference{3.0};

void countAsFile(const Recording& recording, const RecordingCounts& whole, const AnalysisRequest& request,
                 WorkerPool& pool, const Progress& progress, const std::stop_token& stop, Analysis& analysis) {
    if (request.method == Method::Tracker) {
        analysis.ecg = whole.tracker.within(analysis.span);
    } else {
        ImfCounts counts = countByImfs(recording.ecg, analysis.span, request.settings, pool, progress, stop);
        analysis.ecg = std::move(counts.steps[request.method]);
        analysis.windows = std::move(counts.windows);
    }
    analysis.tracking = whole.tracking.within(analysis.span);
    analysis.reference = whole.reference.within(analysis.span);
}

void countAsLive(const Recording& recording, const RecordingCounts& whole, const AnalysisRequest& request,
                 WorkerPool& pool, const Progress& progress, const std::stop_token& stop, Analysis& analysis) {
    // The window refreshes more often, for the eye; the count does not need it.
    constexpr Seconds hop{2.0};
    const bool isTracker = request.method == Method::Tracker;
    LiveAnalysis live(request.settings, pool, Seconds(60.0), stop);
    live.restrictTo(request.method);
    StepCount ecg;
    StepCount reference;
    Tracking tracking;
    // The live analysis forgets, so what is new is picked up as it comes.
    const auto keepNews = [&] {
        const Results& results = live.results();
        ecg.catchUpWith(results.ecg[request.method].recent);
        reference.catchUpWith(results.reference.recent);
        tracking.catchUpWith(*results.tracking);
    };
    // The published method's windows start with the range, as they do in a file.
    const TimeSpan replayed = isTracker ? TimeSpan{Seconds{}, recording.duration()} : analysis.span;
    Replay replay(recording, replayed);
    while (const std::optional<SampleBlock> block = replay()) {
        throwIfStopped(stop);
        live.push(*block);
        live.refresh(hop);
        keepNews();
        if (progress) {
            progress((block->end() - replayed.start) / replayed.length());
        }
    }
    live.finish();
    keepNews();
    analysis.ecg = isTracker ? ecg.within(analysis.span) : ecg;
    analysis.reference = (isTracker ? reference : whole.reference).within(analysis.span);
    analysis.tracking = (isTracker ? tracking : whole.tracking).within(analysis.span);
}

std::string whyNoEcgCount(const Track& ecg, TimeSpan span, Method method) {
    const Seconds needed = method == Method::Tracker ? StrideTracker::shortestRun : shortestImfWindow;
    Seconds longest{};
    for (const SampleBlock& run : ecg) {
        const Seconds inSpan = std::min(run.end(), span.end) - std::max(run.start, span.start);
        // The tracker has the whole run to go by.
        longest = std::max(longest, method == Method::Tracker && inSpan > Seconds{} ? run.span().length() : inSpan);
    }
    if (longest < needed) {
        return fmt::format("the ECG is too short to count steps: {:g} s without a gap are needed, and there are {:.3g}",
                           needed.count(), longest.count());
    }
    return method == Method::Tracker
               ? "the ECG is flat or shows neither a heart nor a gait, so no steps can be read from it"
               : "the ECG is flat, so no steps can be read from it";
}

/// A part that has counted nothing must not be reported as zero steps.
void dropEmptyParts(const Recording& recording, Method method, Analysis& analysis) {
    std::string cause = "the accelerometer's signal is too short to count steps";
    if (analysis.reference && analysis.reference->countedTime() < shortestReference) {
        analysis.reference.reset();
    }
    if (analysis.ecg && analysis.ecg->counted.empty()) {
        analysis.ecg.reset();
        if (!recording.ecg.empty()) {
            cause = whyNoEcgCount(recording.ecg, analysis.span, method);
            analysis.warnings.push_back(cause);
        }
    }
    if (!analysis.ecg && !analysis.reference) {
        throw Error(cause);
    }
}

} // namespace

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
    Analysis analysis;
    analysis.span = spanOf(request.range, recording, analysis.warnings);
    const bool isAllLive = request.live && request.method == Method::Tracker && recording.trials.empty();
    const RecordingCounts whole = isAllLive ? RecordingCounts() : countRecording(recording, stop);
    (request.live ? countAsLive : countAsFile)(recording, whole, request, pool, progress, stop, analysis);
    dropEmptyParts(recording, request.method, analysis);
    for (const Trial& trial : recording.trials) {
        if (trial.span.start >= analysis.span.start && trial.span.end <= analysis.span.end + Seconds(0.05)) {
            analysis.trials.push_back({trial, countTrial(recording, whole, trial.span, request.settings, pool, stop)});
        }
    }
    if (analysis.ecg) {
        const Seconds unknown = analysis.span.length() - analysis.ecg->countedTime();
        if (unknown > Seconds(1.0)) {
            analysis.warnings.push_back(fmt::format(
                "{:.0f} s have no count from the ECG: it is missing, has lost contact or is too short between gaps",
                unknown.count()));
        }
        if (request.method == Method::Tracker) {
            analysis.doubt.add(analysis.tracking, analysis.span);
        } else {
            analysis.atRest.add(*analysis.ecg, analysis.tracking);
        }
        if (analysis.reference) {
            analysis.comparison.add(*analysis.ecg, *analysis.reference);
        }
    }
    return analysis;
}

} // namespace ecgait
