#include "core/files/csv_cells.h"
#include "core/signal/text.h"
#include "core/study/report/report.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

/// The cells `doubtful`, `doubtful_percent`, `counts_at_rest` and `steps_at_rest`.
std::string caveatCells(const TrialCounts& counts, Method method) {
    if (!counts.ecg[method]) {
        return ",,,";
    }
    return infoOf(method).caveat == Caveat::Doubt
               ? fmt::format("{:d},{:.1f},,", counts.doubt.isDoubtful(), counts.doubt.percent())
               : fmt::format(",,{:d},{}", counts.atRest[method].isNotable(), counts.atRest[method].steps);
}

std::string missedAndExtraCells(const Comparison& comparison) {
    return comparison.time > Seconds{} ? fmt::format("{},{}", comparison.missed, comparison.extra) : ",";
}

/// The cells `reference_source`, `corrected_steps` and `left_out_s`.
std::string correctedCells(const TrialResult& result, Method method) {
    const std::optional<TrialCounts::Corrections>& corrected = result.counts->corrected;
    const bool isCorrected = corrected && method == defaultMethod;
    return fmt::format("{},{},{}", nameOf(result.referenceSource()),
                       isCorrected && corrected->steps ? std::to_string(*corrected->steps) : "",
                       isCorrected ? fmt::format("{:.1f}", corrected->leftOut.count()) : "");
}

} // namespace

std::string settingsInWords(const AnalysisSettings& settings) {
    std::string text;
    for (const Setting& setting : allSettings()) {
        text += fmt::format("{}{}={:.10g}", text.empty() ? "" : " ", setting.key, setting.get(settings));
    }
    return text;
}

std::string fitInWords(const ThresholdFit& fit) {
    const SelectionThresholds& found = fit.thresholds;
    return fmt::format("THS1 {:g}, THS2 {:g}, THS3 {:g} Hz, THS4 {:g} Hz and THS5 {:.10g} take the selection from "
                       "{:.1f} % to {:.1f} % on these trials. {}",
                       found.lowRatio, found.highRatio, found.lowHz, found.highHz, found.sharpness, fit.before,
                       fit.fitted,
                       fit.leftOut ? fmt::format("On subjects left out of the fit it reaches {:.1f} %.", *fit.leftOut)
                                   : "With one subject, nothing tells how well they carry over.");
}

std::string reportAsCsv(const Report& report) {
    const std::string provenance =
        fmt::format("{},{}", csvText(settingsInWords(report.study.settings)), csvText(report.version));
    std::string csv = fmt::format("{}start_s,end_s,activity,speed_kmh,incline_percent,tightness_percent,method,imf,"
                                  "steps,reference_steps,accuracy_percent,in_means,simulated,flags,settings,version,"
                                  "doubtful,doubtful_percent,counts_at_rest,steps_at_rest,missed_steps,extra_steps,"
                                  "reference_source,corrected_steps,left_out_s",
                                  reportCsvStart);
    std::vector<std::string> own = report.study.ownColumns();
    std::erase_if(own, [&](const std::string& name) { return isPersonalColumn(name) && name != report.splitBy; });
    for (const std::string& name : own) {
        csv += ',' + csvValue(holds(',' + csv + ',', ',' + lowered(name) + ',') ? "own_" + name : name);
    }
    csv += '\n';
    for (const StudyRow& row : report.study.rows) {
        const TrialResult& result = row.result;
        const Trial& trial = result.trial;
        for (const Method method : allMethods) {
            const std::optional<std::size_t> steps = result.counts->ecg[method];
            const std::optional<double> accuracy = result.accuracyPercent(method);
            csv += fmt::format("{},{},{},{:.3f},{:.3f},{},{},{},{},{},{},{},{},{},{:d},{:d},{},{},{},{},{}",
                               csvText(row.file), csvText(row.subject), csvText(trial.name), trial.span.start.count(),
                               trial.span.end.count(), csvText(trial.activity), csvNumber(trial.speedKmh),
                               csvNumber(trial.inclinePercent), csvNumber(trial.tightnessPercent), nameOf(method),
                               method == Method::ImfSelect ? csvText(result.counts->imfsChosen()) : "",
                               steps ? std::to_string(*steps) : "", csvNumber(result.reference()),
                               accuracy ? fmt::format("{:.2f}", *accuracy) : "", row.isScored(), row.isSimulated,
                               csvText(result.flagsInWords(method)), provenance, caveatCells(*result.counts, method),
                               missedAndExtraCells(summedComparison({&row}, method)), correctedCells(result, method));
            std::ranges::for_each(
                own, [&](const std::string& name) { csv += ',' + csvValue(report.study.valueOf(row, name)); });
            csv += '\n';
        }
    }
    for (const std::string& problem : report.study.problems) {
        csv += fmt::format(",,,,,,,,,,,,,,0,,{},{},,,,,,,,,{}\n", csvText(problem), provenance,
                           std::string(own.size(), ','));
    }
    return csv;
}

} // namespace ecgait
