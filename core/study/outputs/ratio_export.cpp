#include "core/counting/history/history.h"
#include "core/study/outputs/writers.h"

#include <fmt/core.h>

namespace ecgait {

void writeRatioHistory(const OutputSource& source, OutputFile& file) {
    const RecordingAnalysis& analysis = source.analysis;
    require(!analysis.windows().within(source.span(), source.stop).empty(),
            source.recording().ecg.empty() ? "the recording has no ECG" : "the range holds no 10 s of unbroken ECG");
    const Results results = analysis.count(source.span(), Method::ImfSelect, source.progress, source.stop);
    const ChangesColumn changes(results.changedSettings);
    file.write(fmt::format("{}ths1,ths2,window_start_s,window_end_s,ratio_10s,imf6_peak_hz,imf7_peak_hz,stride_hz,"
                           "heart_bpm{}\n",
                           ratioHeading, changes.heading));
    for (const auto& [span, selection] : results.windows) {
        const auto digest = analysis.windows().digest(span, analysis.settings(), analysis.pool(), source.stop);
        for (const ImfColumn& column : digest->columns) {
            const std::optional<Hertz> stride = strideAround(results, column.time);
            file.write(fmt::format("{:.3f},{:.4f},{},{},{:g},{:g},{:.3f},{:.3f},{:.4f},{:.2f},{:.2f},{}{}\n",
                                   column.time.count(), selection.ratio, selection.imf(), nameOf(selection.branch),
                                   selection.thresholds.lowRatio, selection.thresholds.highRatio, span.start.count(),
                                   span.end.count(), column.ratio, column.peak6.count(), column.peak7.count(),
                                   stride ? fmt::format("{:.3f}", stride->count()) : "",
                                   nextCell(heartBpmAt(results, column.time), 1) + changes.cell));
        }
    }
}

} // namespace ecgait
