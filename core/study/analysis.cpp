#include "core/study/analysis.h"
#include "core/study/trial_result.h"

#include "core/counting/span_counting.h"
#include "core/signal/error.h"
#include "core/study/replayed_count.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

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
        const bool isUnasked =
            !recording.acceleration.empty() && analysis.results.referenceSource != StepReference::Accelerometer;
        if (!analysis.reference() && !isUnasked && recording.legs.empty()) {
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

RecordingAnalysis asRequested(const RecordingAnalysis& file, const AnalysisRequest& request) {
    return request.live && counterOf(request.method).inWhole != nullptr ? file.asIfLive() : file;
}

Analysis analyse(const RecordingAnalysis& file, const AnalysisRequest& request, const Progress& progress,
                 const std::stop_token& stop) {
    const Recording& recording = file.recording();
    checkEcgRate(recording.ecg);
    Analysis analysis{request.method};
    const TimeSpan span = analysis.span = spanOf(request.range, recording, analysis.warnings);
    const bool isReadFromWhole = counterOf(request.method).inWhole != nullptr;
    const RecordingAnalysis source = asRequested(file, request);
    source.track(isReadFromWhole ? progress : Progress(), stop);
    if (request.live && !isReadFromWhole) {
        analysis.results = source.quickCount(span, stop);
        setSteps(analysis.results, request.method,
                 countAsIfLive(recording, {file.windows(), span, file.settings(), file.pool(), progress, stop},
                               request.method));
        analysis.results.changedSettings = changesInWords(file.settings());
    } else {
        analysis.results = source.count(span, request.method, progress, stop);
    }
    checkCoverage(recording, analysis);
    for (const Trial& trial : file.annotations().trials) {
        if (trial.span.start >= span.start && trial.span.end <= span.end + Seconds(0.05)) {
            analysis.trials.push_back({trial});
        }
    }
    file.pool().forEach(analysis.trials.size(),
                        [&](std::size_t i) { analysis.trials[i] = file.resultOf(analysis.trials[i].trial, stop); });
    if (file.settings() != AnalysisSettings() && (request.method != defaultMethod || !analysis.trials.empty())) {
        analysis.warnings.push_back(warningOfChanges(changesInWords(file.settings())));
    }
    return analysis;
}

} // namespace ecgait
