#include "app/cli/commands.h"
#include "app/cli/motion.h"
#include "app/cli/terminal.h"
#include "core/study/model_file.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <utility>

namespace ecgait::cli {
namespace {

Json ifCompared(const Comparison& comparison, Json value) {
    return comparison.time > Seconds{} ? std::move(value) : Json();
}

Json beatsToJson(const Tracking& tracking, TimeSpan span) {
    if (tracking.empty()) {
        return nullptr;
    }
    const CoveredMean rate = tracking.heartBpm(span);
    return {{"mean_bpm", roundedTo(1, rate.value())},
            {"coverage_percent", roundedTo(1, rate.coverage().percent())},
            {"times_s", listOf(tracking.beats, timeToJson)}};
}

/// In columns, as a day has 86 400 rows.
Json secondsToJson(const std::vector<TrackedSecond>& seconds) {
    Json columns;
    for (const TrackedSecond& second : seconds) {
        const bool isKnown = second.state != GaitState::Unknown;
        columns["start_s"].push_back(timeToJson(second.span.start));
        columns["state"].push_back(nameOf(second.state));
        columns["steps_per_min"].push_back(isKnown ? roundedTo(1, stepsPerMinute(second.stride)) : Json());
        columns["confidence"].push_back(roundedTo(2, second.confidence));
        columns["heart_bpm"].push_back(roundedTo(1, second.heartBpm));
    }
    return columns;
}

Json unknownToJson(const Analysis& analysis) {
    const std::optional<StepCount> ecg = analysis.ecg();
    return listOf(ecg ? ecg->unknownIn(analysis.span) : std::vector{analysis.span}, spanToJson);
}

Json toJson(const std::optional<StepCount>& count, TimeSpan span) {
    if (!count) {
        return nullptr;
    }
    return {{"steps", count->times.size()},
            {"steps_per_min", roundedTo(1, count->meanCadence(span))},
            {"coverage_percent", roundedTo(1, count->coverageOf(span).percent())},
            {"counted_s", timeToJson(count->countedTime())},
            {"step_times_s", listOf(count->times, timeToJson)}};
}

/// Doubt is the tracker's, and steps at rest are the published methods'; the other keys are null.
void addCaveats(Json& count, Method method, const Doubt& doubt, const StepsAtRest& atRest) {
    const bool isCounted = !count["steps"].is_null();
    const bool isTracked = isCounted && infoOf(method).caveat == Caveat::Doubt;
    const bool isPublished = isCounted && !isTracked;
    count["doubtful"] = isTracked ? Json(doubt.isDoubtful()) : Json();
    count["doubtful_percent"] = isTracked ? roundedTo(1, doubt.percent()) : Json();
    count["counts_at_rest"] = isPublished ? Json(atRest.isNotable()) : Json();
    count["steps_at_rest"] = isPublished ? Json(atRest.steps) : Json();
}

Json toJson(const SpectralPeak& peak) {
    return {{"hz", roundedTo(4, peak.frequency.count())}, {"magnitude", roundedTo(1, peak.magnitude)}};
}

Json windowToJson(const WindowChoice& window) {
    const ImfSelection& selection = window.selection;
    return {{"start_s", timeToJson(window.span.start)},
            {"end_s", timeToJson(window.span.end)},
            {"imf", selection.imf()},
            {"branch", nameOf(selection.branch)},
            {"reason", selection.inWords()},
            {"ratio", roundedTo(4, selection.ratio)},
            {"imf6_peak_below", toJson(selection.below)},
            {"imf6_peak_above", toJson(selection.above)},
            {"imf7_peak", toJson(selection.imf7Peak)},
            {"imf7_above_next_bin", roundedTo(1, selection.imf7Sharpness)}};
}

Json resultToJson(const TrialResult& result) {
    const TrialCounts& counts = *result.counts;
    Json row = trialToJson(result.trial);
    row["reference_steps"] = orNull(result.reference());
    row["reference_doubtful"] = result.reference() ? Json(result.isReferenceDoubtful()) : Json();
    for (const Method method : allMethods) {
        const Comparison& compared = counts.withReference[method];
        Json& count = row["methods"][std::string(nameOf(method))];
        count = {{"steps", orNull(counts.ecg[method])},
                 {"accuracy_percent", roundedTo(2, result.accuracyPercent(method))},
                 {"missed_steps", ifCompared(compared, compared.missed)},
                 {"extra_steps", ifCompared(compared, compared.extra)}};
        addCaveats(count, method, counts.doubt, counts.atRest[method]);
    }
    row["imf"] = counts.imfsChosen();
    row["flags"] = counts.flags;
    if (counts.doubt.isDoubtful()) {
        row["flags"].push_back(Doubt::flag);
    }
    if (result.isReferenceDoubtful()) {
        row["flags"].push_back(ReferenceDoubt::flag);
    }
    if (const std::string flag = result.cadenceFlag(); !flag.empty()) {
        row["flags"].push_back(flag);
    }
    return row;
}

Json toJson(const AnalysisSettings& settings) {
    Json json;
    for (const Setting& setting : allSettings()) {
        const double value = setting.get(settings);
        json[std::string(setting.key)] = setting.isWhole() ? Json(static_cast<std::int64_t>(value)) : Json(value);
    }
    return json;
}

/// Prints an object member by member, so that a day's lists are never all in memory as JSON.
class ObjectPrinter {
public:
    void add(std::string_view key, const Json& value) {
        fmt::print("{}\"{}\":{}", std::exchange(m_before, ','), key, jsonText(value));
    }
    static void end() { fmt::print("}}\n"); }

private:
    char m_before = '{';
};

void addCounts(ObjectPrinter& json, const Analysis& analysis) {
    Json ecg = toJson(analysis.ecg(), analysis.span);
    if (!ecg.is_null()) {
        addCaveats(ecg, analysis.method, analysis.results.doubt, analysis.tally().atRest);
    }
    json.add("ecg", ecg);
    Json reference = toJson(analysis.reference(), analysis.span);
    if (!reference.is_null()) {
        reference["doubtful"] = analysis.results.referenceDoubt.isDoubtful();
        reference["doubtful_percent"] = roundedTo(1, analysis.results.referenceDoubt.percent());
    }
    json.add("reference", reference);
    json.add("reference_source", analysis.reference() ? Json(nameOf(analysis.referenceSource)) : Json());
    const Comparison compared = analysis.results.compared(analysis.method);
    json.add("accuracy_percent", roundedTo(2, compared.accuracyPercent()));
    json.add("missed_steps", ifCompared(compared, compared.missed));
    json.add("extra_steps", ifCompared(compared, compared.extra));
    json.add("compared", ifCompared(compared, {{"steps", compared.steps},
                                               {"reference_steps", compared.referenceSteps},
                                               {"duration_s", timeToJson(compared.time)}}));
    json.add("ecg_unknown", unknownToJson(analysis));
}

void printAsJson(const Analysis& analysis, const AnalysisRequest& request, const Recording& recording,
                 const Motion& motion) {
    ObjectPrinter json;
    json.add("duration_s", timeToJson(analysis.span.length()));
    json.add("from_s", timeToJson(analysis.span.start));
    json.add("to_s", timeToJson(analysis.span.end));
    json.add("method", nameOf(request.method));
    json.add("live", request.live);
    json.add("simulated", recording.isSimulated);
    addCounts(json, analysis);
    json.add("beats", beatsToJson(*analysis.results.tracking, analysis.span));
    json.add("tracker", infoOf(request.method).caveat == Caveat::Doubt
                            ? secondsToJson(analysis.results.tracking->seconds)
                            : Json());
    json.add("windows", listOf(analysis.results.windows, windowToJson));
    json.add("trials", listOf(analysis.trials, resultToJson));
    json.add("settings", toJson(request.settings));
    json.add("published_settings", request.settings == AnalysisSettings());
    json.add("warnings", analysis.warnings);
    json.add("version", ECGAIT_VERSION);
    const Json ofMotion = motionAsJson(motion, recording, analysis.span);
    for (const auto& member : ofMotion.items()) {
        json.add(member.key(), member.value());
    }
    ObjectPrinter::end();
}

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
        printRow("Doubtful",
                 fmt::format("{:.0f} % of the time{}", analysis.results.doubt.percent(),
                             analysis.results.doubt.isDoubtful()
                                 ? ": the tracker was unsure or had no usable ECG, so do not rely on this count"
                                 : ""));
    } else if (analysis.tally().atRest.steps > 0) {
        printRow("At rest", analysis.tally().atRest.inWords());
    }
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
    printRow(analysis.referenceSource == StepReference::Feet ? "Feet" : "Accelerometer",
             inWords(analysis.reference(), analysis.span) +
                 (analysis.results.referenceDoubt.isDoubtful() ? "; DOUBTFUL" : ""));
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
    if (const CoveredMean rate = analysis.results.tracking->heartBpm(analysis.span);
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
std::vector<std::string> writeMotionOutputs(const Options& options, const Recording& recording, Analysis& analysis,
                                            const Motion& motion, const std::stop_token& stop) {
    const AnalysisSettings settings = options.settingsFor(recording);
    WorkerPool pool(options.motionOutputs.empty() ? 1 : options.threads);
    const OutputSource source{.recording = recording,
                              .selection = analysis.span,
                              .motion = [&motion]() -> const Motion& { return motion; },
                              .counts = [&analysis] { return analysis.results; },
                              .clean = options.clean,
                              .settings = settings,
                              .pool = &pool,
                              .stop = stop};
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
    const Recording recording = openInPieces(options.file, options.read);
    AnalysisRequest request = options.request;
    request.settings = withFileName(options.file, [&] { return options.settingsFor(recording); });
    std::vector<std::string> toldLater;
    const TimeSpan span = withFileName(options.file, [&] { return spanOf(request.range, recording, toldLater); });
    Analysis analysis{};
    SensedMotion sensed;
    {
        WorkerPool pool(options.threads);
        ProgressLine progress("Analysing");
        // The thread that reads the accelerometers then helps with the ECG.
        pool.forEach(2, [&](std::size_t task) {
            if (task == 0) {
                analysis = withFileName(options.file,
                                        [&] { return analyse(recording, request, pool, std::ref(progress), stop); });
            } else {
                const auto model = options.activityModel.empty()
                                       ? nullptr
                                       : std::make_shared<ActivityModel>(openActivityModel(options.activityModel));
                sensed = senseMotion(recording, span, {options.impactThresholds, model}, stop);
            }
        });
    }
    analysis.warnings.insert(analysis.warnings.begin(), recording.notes.begin(), recording.notes.end());
    const Motion motion = withTracking(std::move(sensed), recording, span, *analysis.results.tracking);
    for (const std::vector<std::string>* warnings : {&motion.warnings, &motion.legs.warnings}) {
        analysis.warnings.insert(analysis.warnings.end(), warnings->begin(), warnings->end());
    }
    const std::vector<std::string> failures = writeMotionOutputs(options, recording, analysis, motion, stop);
    const Error failure(fmt::format("{}: {}", printable(options.file), fmt::join(failures, "; ")));
    if (!failures.empty() && failures.size() == options.motionOutputs.size() && !options.json) {
        throw Error(failure); // nothing that was asked for can be had
    }
    printWarnings(options.file, analysis.warnings);
    if (options.json) {
        printAsJson(analysis, request, recording, motion);
    } else {
        printAsText(analysis, options);
        if (recording.isSimulated) {
            printRow("Source", "simulated: no real person");
        }
        printMotion(motion, recording, span);
    }
    if (!failures.empty()) {
        throw Error(failure);
    }
}

} // namespace ecgait::cli
