#include "app/cli/commands.h"
#include "app/cli/heart.h"
#include "app/cli/motion.h"
#include "app/cli/terminal.h"
#include "core/study/json/analysis_json.h"

#include <fmt/core.h>
#include <fmt/format.h>

namespace ecgait::cli {
namespace {

std::string inWords(const std::optional<StepCount>& count, TimeSpan span) {
    if (!count) {
        return "no signal";
    }
    const std::optional<double> cadence = count->meanCadence(span);
    return cadence ? fmt::format("{} steps, {:.0f} a minute", count->times.size(), *cadence)
                   : fmt::format("{} steps in the {:.0f} % of the time that could be counted", count->times.size(),
                                 count->coverageOf(span).percent());
}

void printCaveats(const Analysis& analysis, Method method) {
    if (infoOf(method).caveat == Caveat::Doubt) {
        const Doubt& doubt = analysis.results.doubt;
        const auto [fewest, most] = doubt.interval(analysis.tally().steps);
        printRow("Interval", fmt::format("{} to {} steps{}", fewest, most,
                                         doubt.isDoubtful() ? ": that is wide, so do not rely on this count" : ""));
        printRow("Unsure", fmt::format("{:.0f} % of the time", doubt.percent()));
    } else if (analysis.tally().atRest.steps > 0) {
        printRow("At rest", analysis.tally().atRest.inWords());
    }
}

void printReference(const Analysis& analysis) {
    const Results& results = analysis.results;
    if (results.referenceSource == StepReference::ByEye) {
        printRow(titleOf(results.referenceSource),
                 results.stepsByEye ? fmt::format("{} steps", *results.stepsByEye) : "not counted for this range");
    } else if (results.referenceSource != StepReference::None) {
        printRow(titleOf(results.referenceSource), inWords(analysis.reference(), analysis.span) +
                                                       (results.referenceDoubt.isDoubtful() ? "; DOUBTFUL" : ""));
    }
}

void printCorrected(const Corrected& corrected, TimeSpan span) {
    printRow("Corrected", fmt::format("tracker {} steps{}", corrected.steps.times.size(),
                                      corrected.reference.counted.empty()
                                          ? ""
                                          : fmt::format(", reference {}", corrected.reference.times.size())));
    printRow("",
             fmt::format("stretches {}, beats {}, reference steps {}; {:.1f} s of {:.1f} left out", corrected.stretches,
                         corrected.beatEdits, corrected.stepEdits, corrected.leftOut.count(), span.length().count()));
}

void printAsText(const Analysis& analysis, const Options& options) {
    const AnalysisRequest& request = options.request;
    const bool isDoubtful =
        analysis.ecg() && infoOf(request.method).caveat == Caveat::Doubt && analysis.results.doubt.isDoubtful();
    printRow("File", printable(options.file));
    printRow("Range", fmt::format("{:g} to {:g} s{}", analysis.span.start.count(), analysis.span.end.count(),
                                  request.live ? ", as if live" : ""));
    printRow(fmt::format("ECG, {}", nameOf(request.method)),
             inWords(analysis.ecg(), analysis.span) + (isDoubtful ? "; DOUBTFUL" : "") +
                 (analysis.tally().atRest.isNotable() ? "; COUNTS AT REST" : ""));
    printReference(analysis);
    const Comparison compared = analysis.results.compared(analysis.method);
    if (const std::optional<double> accuracy = compared.accuracyPercent()) {
        printRow("Accuracy", fmt::format("{:.1f} %", *accuracy));
    } else if (analysis.results.referenceDoubt.isDoubtful()) {
        printRow("Accuracy", "none, with the " + analysis.results.referenceDoubt.inWords());
    }
    if (!analysis.results.changedSettings.empty()) {
        printRow("Settings", "changed from the published ones: " + analysis.results.changedSettings);
    }
    if (compared.time > Seconds{}) {
        printRow("Missed, extra", fmt::format("{} missed and {} extra steps, summed over {:g} s windows",
                                              compared.missed, compared.extra, comparisonWindow.count()));
    }
    if (analysis.ecg()) {
        printCaveats(analysis, request.method);
    }
    if (analysis.results.corrected) {
        printCorrected(*analysis.results.corrected, analysis.span);
    }
    if (const CoveredMean rate = analysis.results.asCorrected().heartBpm(analysis.span);
        !analysis.results.tracking->empty()) {
        printRow("Heart rate", fmt::format("{}; the heart is clear for {:.0f} % of the time",
                                           rate.value() ? fmt::format("{:.0f} a minute", *rate.value()) : "no mean",
                                           rate.coverage().percent()));
    }
    for (const TrialResult& result : analysis.trials) {
        printRow(&result == analysis.trials.data() ? "Trials" : "", cli::inWords(result));
    }
    if (request.method == Method::ImfSelect && !analysis.results.windows.empty()) {
        fmt::print("\n");
        for (const WindowChoice& window : analysis.results.windows) {
            printRow(fmt::format("{:.0f} to {:.0f} s", window.span.start.count(), window.span.end.count()),
                     window.selection.inWords());
        }
    }
}

/// One that fails does not keep the others from being written. Returns why each has failed.
std::vector<std::string> writeMotionOutputs(const Options& options, const RecordingAnalysis& file, Analysis& analysis,
                                            const std::stop_token& stop) {
    const OutputSource source{.analysis = file, .selection = analysis.span, .clean = options.clean, .stop = stop};
    std::vector<std::string> failures;
    for (const auto& [output, path] : options.motionOutputs) {
        try {
            for (const std::string& note : output->write(source, path)) {
                analysis.warnings.push_back(fmt::format("--write-{}: {}", output->key, note));
            }
        } catch (const Error& error) {
            failures.push_back(
                fmt::format("--write-{}: {}, so {} was not written", output->key, error.what(), printable(path)));
        }
    }
    return failures;
}

} // namespace

void runAnalyse(const Options& options, const std::stop_token& stop) {
    checkMotionOutputs(options);
    std::vector<std::string> notes;
    const RecordingAnalysis file = options.open(notes, stop);
    const RecordingAnalysis source = asRequested(file, options.request);
    Analysis analysis{};
    {
        ProgressLine progress("Analysing");
        analysis = withFileName(
            options.file, [&] { return analyseWithMotion(file, source, options.request, std::ref(progress), stop); });
    }
    analysis.warnings.insert(analysis.warnings.begin(), notes.begin(), notes.end());
    const std::vector<std::string> failures = writeMotionOutputs(options, source, analysis, stop);
    const Error failure(fmt::format("{}: {}", printable(options.file), fmt::join(failures, "; ")));
    if (!failures.empty() && failures.size() == options.motionOutputs.size() && !options.json) {
        throw Error(failure); // nothing that was asked for can be had
    }
    printWarnings(options.file, analysis.warnings);
    if (options.json) {
        writeAsJson(analysis, options.request, source, [](std::string_view text) { fmt::print("{}", text); });
    } else {
        printAsText(analysis, options);
        if (file.recording().isSimulated) {
            printRow("Source", "simulated: no real person");
        }
        printMotion(source, analysis.span);
        if (!analysis.results.tracking->empty()) {
            printHeart(source.heartOf(source.trialOver(analysis.span), stop));
        }
    }
    if (!failures.empty()) {
        throw Error(failure);
    }
}

} // namespace ecgait::cli
