#include "ecgait/ecgait.h"

#include "core/counting/emd/long_eemd.h"
#include "core/counting/heart/beat_detector.h"
#include "core/files/open_recording.h"
#include "core/signal/conditioner.h"
#include "core/signal/error.h"
#include "core/signal/version.h"
#include "core/study/analysis.h"
#include "core/study/given_samples.h"

namespace ecgait {
namespace {

Recording recordingOf(const Ecg& ecg) {
    Signal runs;
    for (const EcgRun& run : ecg.runs) {
        runs.push_back({Stream::Ecg, ecg.inMillivolts ? Unit::Millivolts : Unit::Counts, Seconds(run.startSeconds),
                        Hertz(run.rateHz), run.samples});
    }
    return recordingOfEcg(std::move(runs));
}

RecordingAnalysis analysisOf(const Ecg& ecg) {
    return {std::make_shared<Recording>(recordingOf(ecg)), {}, WorkerPool()};
}

Steps stepsOf(const Analysis& analysis) {
    const StepCount count = analysis.ecg().value();
    Steps steps{{}, count.countedTime().count()};
    for (const Seconds time : count.times) {
        steps.timesSeconds.push_back(time.count());
    }
    return steps;
}

Signal resampled(const Ecg& ecg, Hertz rate) {
    const Recording recording = recordingOf(ecg);
    return conditioned(recording.ecg, {Seconds{}, recording.duration()}, rate);
}

Method methodOf(StepMethod method) {
    switch (method) {
    case StepMethod::Tracker:
        return Method::Tracker;
    case StepMethod::ImfSelect:
        return Method::ImfSelect;
    case StepMethod::Imf6:
        return Method::Imf6;
    case StepMethod::Imf7:
        return Method::Imf7;
    }
    throw Error("there is no such method");
}

} // namespace

inline namespace v1 {

Ecg readEcg(const std::filesystem::path& path, std::optional<double> rateHz) {
    std::vector<std::string> ignored;
    return readEcgWithWarnings(path, ignored, rateHz);
}

Ecg readEcgWithWarnings(const std::filesystem::path& path, std::vector<std::string>& warnings,
                        std::optional<double> rateHz) {
    ReadOptions options;
    if (rateHz && !(options.rate.emplace(*rateHz) >= limits::lowestRate && *options.rate <= limits::highestRate)) {
        throw Error("the ECG's sample rate is missing or out of range");
    }
    Recording recording = openRecording(path, options);
    if (recording.ecg.empty()) {
        throw Error(path.string() + ": there is no ECG in it");
    }
    warnings.insert(warnings.end(), recording.notes.begin(), recording.notes.end());
    Ecg ecg{{}, unitOf(recording.ecg) == Unit::Millivolts};
    for (SampleBlock& run : recording.ecg) {
        ecg.runs.push_back({std::move(run.values), run.rate.count(), run.start.count()});
    }
    return ecg;
}

Steps countSteps(const Ecg& ecg, StepMethod method) {
    return stepsOf(analyse(analysisOf(ecg), {.method = methodOf(method)}));
}

TrackedSteps trackSteps(const Ecg& ecg) {
    const Analysis analysis = analyse(analysisOf(ecg), {});
    const Doubt& doubt = analysis.results.doubt;
    const auto [fewest, most] = doubt.interval(analysis.tally().steps);
    TrackedSteps tracked{stepsOf(analysis), fewest, most, doubt.isDoubtful(), doubt.percent(), {}};
    for (const TrackedSecond& second : analysis.results.tracking->seconds) {
        tracked.seconds.push_back(
            {second.span.start.count(),
             second.state == GaitState::Unknown ? std::nullopt : std::optional(stepsPerMinute(second.stride)),
             second.confidence, second.heartBpm});
    }
    return tracked;
}

std::vector<LabelledBeat> findLabelledBeats(const Ecg& ecg) {
    const std::shared_ptr<const Motion> motion = analysisOf(ecg).motion();
    std::vector<LabelledBeat> beats;
    for (std::size_t i = 0; i < motion->heart.times.size(); ++i) {
        const BeatLabel label = motion->heart.labels[i];
        const BeatKind odd = label == BeatLabel::Ectopic ? BeatKind::Ectopic : BeatKind::Artefact;
        beats.push_back({motion->heart.times[i].count(), label == BeatLabel::Normal ? BeatKind::Normal : odd});
    }
    return beats;
}

std::map<std::string, HeartFigure> describeHeart(const Ecg& ecg, std::optional<double> fromSeconds,
                                                 std::optional<double> toSeconds) {
    const RecordingAnalysis analysis = analysisOf(ecg);
    const TimeSpan span{Seconds(fromSeconds.value_or(0.0)), Seconds(toSeconds.value_or(analysis.whole().end.count()))};
    if (!(span.start >= Seconds{} && span.start < span.end && span.start < analysis.whole().end)) {
        throw Error("the range must start within the ECG, and end after its start");
    }
    const Heart heart = analysis.heartOf(analysis.trialOver({span.start, std::min(span.end, analysis.whole().end)}));
    std::map<std::string, HeartFigure> figures;
    for (const HeartColumn& column : heartColumns()) {
        const HeartValue& figure = heart.*column.value;
        figures[std::string(column.key)] = {figure.value, std::string(figure.value ? "" : figure.whyBlank)};
    }
    return figures;
}

std::vector<double> findBeats(const Ecg& ecg) {
    std::vector<double> times;
    for (const SampleBlock& run : resampled(ecg, beatRate)) {
        BeatDetector detector;
        for (const std::vector<double>& beats : {detector.push(run.values), detector.finish()}) {
            for (const double sample : beats) {
                times.push_back(run.timeOf(sample).count());
            }
        }
    }
    return times;
}

std::vector<ImfRun> decompose(const Ecg& ecg, const DecomposeOptions& options) {
    const EemdSettings settings{.ensemble = options.ensemble, .noise = options.noise, .seed = options.seed};
    WorkerPool pool;
    std::vector<ImfRun> runs;
    for (const SampleBlock& run : resampled(ecg, imfRate)) {
        ImfRun& whole = runs.emplace_back(ImfRun{{}, {}, run.rate.count(), run.start.count()});
        const auto append = [&whole](std::size_t, const Decomposition& piece) {
            whole.imfs.resize(piece.imfs.size());
            for (std::size_t i = 0; i < piece.imfs.size(); ++i) {
                std::ranges::copy(piece.imfs[i], std::back_inserter(whole.imfs[i]));
            }
            std::ranges::copy(piece.residue, std::back_inserter(whole.residue));
        };
        eemdInPieces(run.values, settings, pool, std::llround(run.start * run.rate), append);
    }
    return runs;
}

std::string libraryVersion() { return releaseVersion(); }

} // namespace v1
} // namespace ecgait
