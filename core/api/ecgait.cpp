#include "ecgait/ecgait.h"

#include "core/counting/emd/long_eemd.h"
#include "core/counting/heart/beat_detector.h"
#include "core/files/open_recording.h"
#include "core/signal/conditioner.h"
#include "core/signal/error.h"
#include "core/study/analysis.h"

namespace ecgait {
namespace {

void checkRate(Hertz rate) {
    if (!(rate >= limits::lowestRate && rate <= limits::highestRate)) {
        throw Error("the ECG's sample rate is missing or out of range");
    }
}

/// Holds a caller's samples to the limits that the readers hold a file to.
Recording recordingOf(const Ecg& ecg) {
    const Unit unit = ecg.inMillivolts ? Unit::Millivolts : Unit::Counts;
    Recording recording;
    Seconds earliest{};
    for (const EcgRun& run : ecg.runs) {
        SampleBlock block{Stream::Ecg, unit, Seconds(run.startSeconds), Hertz(run.rateHz), run.samples};
        checkRate(block.rate);
        if (!std::isfinite(run.startSeconds) || block.start < earliest || block.end() > limits::longestRecording) {
            throw Error("the runs of the ECG must follow one another, from 0 s on and within a year");
        }
        if (std::ranges::any_of(run.samples, [](float value) { return std::abs(value) > limits::largestValue; })) {
            throw Error("the ECG holds a value that is infinite or absurdly large");
        }
        earliest = std::max(block.start, block.end() - block.rate.period());
        std::ranges::move(splitAtMissing(std::move(block)), std::back_inserter(recording.ecg));
    }
    if (recording.ecg.empty()) {
        throw Error("the ECG has no samples");
    }
    checkEcgRate(recording.ecg);
    return recording;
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
    if (rateHz) {
        checkRate(options.rate.emplace(*rateHz));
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
    const RecordingAnalysis analysis(std::make_shared<Recording>(recordingOf(ecg)), {}, WorkerPool());
    const StepCount count = analyse(analysis, {.method = methodOf(method)}).ecg().value();
    Steps steps{{}, count.countedTime().count()};
    for (const Seconds time : count.times) {
        steps.timesSeconds.push_back(time.count());
    }
    return steps;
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

std::string libraryVersion() { return ECGAIT_LIBRARY_VERSION; }

} // namespace v1
} // namespace ecgait
