#include "app/python/calls.h"

#include "app/python/options.h"
#include "core/files/annotations/annotation_store.h"
#include "core/signal/version.h"
#include "core/study/given_samples.h"
#include "core/study/json/analysis_json.h"
#include "core/study/report/tidy_tables.h"

namespace ecgait::python {
namespace {

Json handOver(const Signal& signal, std::vector<float>& found) {
    if (signal.empty()) {
        return nullptr;
    }
    const auto describe = [&found](const SampleBlock& segment) {
        const std::vector<float> values = segment.slice(0, segment.size()).values;
        found.insert(found.end(), values.begin(), values.end());
        return Json{segment.start.count(), segment.rate.count(), found.size() - values.size(), found.size()};
    };
    return {{"unit", symbolOf(unitOf(signal))},
            {"rate_hz", usualRate(signal).count()},
            {"channels", signal[0].channels()},
            {"gaps", listOf(gapsOf(signal), spanToJson)},
            {"segments", listOf(signal, describe)}};
}

std::string readFile(Call& call) {
    const Recording recording = openAnnotated(pathIn(call.request.at("path")), choicesIn(call.request).read);
    Json legs = Json::object();
    for (const auto& [place, sensor] : recording.legs) {
        const std::string key(keyOf(place));
        if (!sensor.acceleration.empty()) {
            legs[key] = handOver(sensor.acceleration, call.found);
        }
        for (const PressureChannel& channel : sensor.pressure) {
            legs[key + ": " + channel.name] = handOver(channel.signal, call.found);
        }
    }
    const auto markerToJson = [](const Marker& marker) {
        return Json{{"time_s", marker.time.count()}, {"duration_s", marker.duration.count()}, {"text", marker.text}};
    };
    return jsonText({{"format", recording.format},
                     {"duration_s", recording.duration().count()},
                     {"start", recording.start ? Json(recording.start->iso()) : Json()},
                     {"ecg", handOver(recording.ecg, call.found)},
                     {"accelerometer", handOver(recording.acceleration, call.found)},
                     {"legs", legs},
                     {"markers", listOf(recording.markers, markerToJson)},
                     {"trials", listOf(recording.trials, trialToJson)},
                     {"warnings", recording.notes}});
}

std::string analysisAsJson(const RecordingAnalysis& file, const std::vector<std::string>& notes, const Call& call) {
    const AnalysisRequest request = requestIn(call.request);
    const RecordingAnalysis source = asRequested(file, request);
    Analysis analysis = analyseWithMotion(file, source, request, {}, call.stop.get_token());
    analysis.warnings.insert(analysis.warnings.begin(), notes.begin(), notes.end());
    std::string text;
    writeAsJson(analysis, request, source, [&text](std::string_view piece) { text += piece; });
    return text;
}

std::string analyseFile(Call& call) {
    const std::string path = pathIn(call.request.at("path"));
    std::vector<std::string> notes;
    const RecordingAnalysis file =
        openForRun(path, choicesIn(call.request), WorkerPool(), notes, call.stop.get_token());
    return withFileName(path, [&] { return analysisAsJson(file, notes, call); });
}

std::string analyseSamples(Call& call) {
    const Unit unit = call.request.at("unit") == "mV" ? Unit::Millivolts : Unit::Counts;
    Signal runs;
    for (std::span<const float> left = call.given; const Json& run : call.request.at("runs")) {
        const std::span<const float> values = left.first(run.at(2).get<std::size_t>());
        runs.push_back({Stream::Ecg,
                        unit,
                        Seconds(run.at(0).get<double>()),
                        Hertz(run.at(1).get<double>()),
                        {values.begin(), values.end()}});
        left = left.subspan(values.size());
    }
    return analysisAsJson({std::make_shared<Recording>(recordingOfEcg(std::move(runs))), {}, WorkerPool()}, {}, call);
}

std::string writeStudy(Call& call) {
    const std::stop_token stop = call.stop.get_token();
    std::vector<std::filesystem::path> paths;
    std::ranges::transform(call.request.at("paths"), std::back_inserter(paths), pathIn);
    const RunChoices choices = choicesIn(call.request);
    const StudyRequest request{choices.read, withValues({}, choices.settings), choices.motion, choices.reference,
                               choices.trialRules};
    const StudyPlan plan = planStudy(paths);
    WorkerPool pool;
    const Report report{
        studyOf(plan, countFiles(plan, request, pool, {}, stop), request.settings), {}, releaseVersion()};
    std::vector<std::string> warnings = report.study.problems;
    for (const std::string& column :
         writeTidyTables(report, pathIn(call.request.at("folder")), call.request.at("personal"), stop)) {
        warnings.push_back("the column \"" + column + "\" is personal, and needs personal=True");
    }
    return jsonText({{"warnings", warnings}});
}

std::string decomposeSamples(Call& call) {
    const Json& request = call.request;
    const EemdSettings settings{request.at("ensemble"), request.at("sifts"), request.at("imfs"), request.at("noise"),
                                request.at("seed")};
    WorkerPool pool(request.at("threads").get<std::size_t>());
    Decomposition parts = eemd(call.given, settings, pool, 0, call.stop.get_token());
    parts.imfs.push_back(std::move(parts.residue));
    call.found.reserve(parts.imfs.size() * call.given.size());
    for (const std::vector<float>& part : parts.imfs) {
        call.found.insert(call.found.end(), part.begin(), part.end());
    }
    return "{}";
}

} // namespace

std::string answer(Call& call) {
    static const std::map<std::string, std::string (*)(Call&)> calls{
        {"read", readFile},          {"analyse", analyseFile},
        {"samples", analyseSamples}, {"study", writeStudy},
        {"eemd", decomposeSamples},  {"version", [](Call&) { return jsonText({{"version", releaseVersion()}}); }}};
    return calls.at(call.request.at("call"))(call);
}

} // namespace ecgait::python
