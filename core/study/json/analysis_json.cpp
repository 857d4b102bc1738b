#include "core/study/json/analysis_json.h"

#include "core/signal/version.h"
#include "core/study/figures.h"
#include "core/study/json/motion_json.h"

#include <fmt/format.h>

#include <utility>

namespace ecgait {
namespace {

Json ifCompared(const Comparison& comparison, Json value) {
    return comparison.time > Seconds{} ? std::move(value) : Json();
}

Json beatsToJson(const Tracking& tracking, TimeSpan span, const Heartbeats& labelled) {
    if (tracking.empty()) {
        return nullptr;
    }
    const CoveredMean rate = tracking.heartBpm(span);
    return {{"mean_bpm", roundedTo(1, rate.value())},
            {"coverage_percent", roundedTo(1, rate.coverage().percent())},
            {"times_s", listOf(tracking.beats, [](Seconds time) { return roundedTo(5, time.count()); })},
            {"labels", listOf(labelled.labelsWithin(span), [](BeatLabel label) { return nameOf(label); })}};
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
    count["steps_interval"] = isTracked ? Json(doubt.interval(count["steps"].get<std::size_t>())) : Json();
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

Json toJson(const AnalysisSettings& settings) {
    Json json;
    for (const Setting& setting : allSettings()) {
        const double value = setting.get(settings);
        json[std::string(setting.key)] = setting.isWhole() ? Json(static_cast<std::int64_t>(value)) : Json(value);
    }
    return json;
}

Json correctedToJson(const Analysis& analysis, const Annotations& annotations) {
    const Corrected* corrected = analysis.results.corrected.get();
    if (corrected == nullptr) {
        return nullptr;
    }
    const auto ifCounted = [&](const StepCount& count) {
        return count.counted.empty() ? Json() : toJson(count, analysis.span);
    };
    const auto stretchToJson = [](const Ruling& ruling) {
        Json row = spanToJson(ruling.span);
        row["kind"] = ruling.name();
        row["reason"] = textOrNull(ruling.reason);
        return row;
    };
    return {{"ecg", ifCounted(corrected->steps)},
            {"reference", ifCounted(corrected->reference)},
            {"stretches", listOf(annotations.rulingsWithin(analysis.span), stretchToJson)},
            {"left_out_s", timeToJson(corrected->leftOut)},
            {"beat_edits", corrected->beatEdits},
            {"reference_edits", corrected->stepEdits}};
}

/// Prints an object member by member, so that a day's lists are never all in memory as JSON.
class ObjectPrinter {
public:
    explicit ObjectPrinter(std::function<void(std::string_view)> write) : m_write(std::move(write)) {}

    void add(std::string_view key, const Json& value) {
        m_write(fmt::format("{}\"{}\":{}", std::exchange(m_before, ','), key, jsonText(value)));
    }
    void end() { m_write("}\n"); }

private:
    std::function<void(std::string_view)> m_write;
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
    if (const std::optional<std::size_t> byEye = analysis.results.stepsByEye) {
        reference = toJson(StepCount{{}, {analysis.span}}, analysis.span);
        reference["steps"] = *byEye;
        reference["steps_per_min"] = roundedTo(1, 60.0 * static_cast<double>(*byEye) / analysis.span.length().count());
        reference["doubtful"] = false;
        reference["doubtful_percent"] = nullptr;
    }
    json.add("reference", reference);
    json.add("reference_source", reference.is_null() ? Json() : Json(nameOf(analysis.results.referenceSource)));
    const Comparison compared = analysis.results.compared(analysis.method);
    json.add("accuracy_percent", roundedTo(2, compared.accuracyPercent()));
    json.add("missed_steps", ifCompared(compared, compared.missed));
    json.add("extra_steps", ifCompared(compared, compared.extra));
    json.add("compared", ifCompared(compared, {{"steps", compared.steps},
                                               {"reference_steps", compared.referenceSteps},
                                               {"duration_s", timeToJson(compared.time)}}));
    json.add("ecg_unknown", unknownToJson(analysis));
}

} // namespace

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
    row["reference_source"] = result.reference() ? Json(nameOf(result.referenceSource())) : Json();
    row["quality"] = nameOf(result.quality());
    for (const Figure& figure : allFigures()) {
        const std::optional<double> value = figure.of(result);
        row["figures"][figure.key] =
            value && figure.decimals == 0 ? Json(std::llround(*value)) : roundedTo(figure.decimals, value);
    }
    row["heart"] = result.motion ? heartAsJson(result.motion->heart) : Json();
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

void writeAsJson(const Analysis& analysis, const AnalysisRequest& request, const RecordingAnalysis& source,
                 const std::function<void(std::string_view)>& write) {
    ObjectPrinter json(write);
    json.add("duration_s", timeToJson(analysis.span.length()));
    json.add("from_s", timeToJson(analysis.span.start));
    json.add("to_s", timeToJson(analysis.span.end));
    json.add("method", nameOf(request.method));
    json.add("live", request.live);
    json.add("simulated", source.recording().isSimulated);
    addCounts(json, analysis);
    json.add("corrected", correctedToJson(analysis, source.annotations()));
    json.add("beats", beatsToJson(analysis.results.asCorrected(), analysis.span, source.motion()->heart));
    json.add("heart", analysis.results.tracking->empty()
                          ? Json()
                          : heartAsJson(source.heartOf(source.trialOver(analysis.span))));
    json.add("tracker", infoOf(request.method).caveat == Caveat::Doubt
                            ? secondsToJson(analysis.results.tracking->seconds)
                            : Json());
    json.add("windows", listOf(analysis.results.windows, windowToJson));
    json.add("trials", listOf(analysis.trials, resultToJson));
    json.add("settings", toJson(source.settings()));
    json.add("published_settings", source.settings() == AnalysisSettings());
    json.add("warnings", analysis.warnings);
    json.add("version", releaseVersion());
    const Json ofMotion = motionAsJson(source, analysis.span);
    for (const auto& member : ofMotion.items()) {
        json.add(member.key(), member.value());
    }
    json.end();
}

} // namespace ecgait
