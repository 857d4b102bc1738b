#include "core/counting/history/history.h"
#include "core/counting/published/imf_counter.h"
#include "core/study/outputs/writers.h"

#include <fmt/core.h>

namespace ecgait {

void writeRatioHistory(const OutputSource& source, OutputFile& file) {
    const std::shared_ptr<const Signal> counted = countedEcg(source.recording);
    const Signal& ecg = *counted;
    const std::vector<TimeSpan> windows = imfWindowsOf(ecg, source.span(), source.stop);
    require(!windows.empty(), ecg.empty() ? "the recording has no ECG" : "the range holds no 10 s of unbroken ECG");
    const Results results = source.counts();
    const ChangesColumn changes(changesInWords(source.settings));
    file.write(fmt::format("{}ths1,ths2,window_start_s,window_end_s,ratio_10s,imf6_peak_hz,imf7_peak_hz,stride_hz,"
                           "heart_bpm{}\n",
                           ratioHeading, changes.heading));
    for (const TimeSpan& span : windows) {
        const ImfWindow window = analyseImfWindow(ecg, span, source.settings, *source.pool, source.stop);
        const ImfSelection& selection = window.selection;
        for (const ImfColumn& column : columnsOf(window, span)) {
            const std::optional<Hertz> stride = strideAround(results, column.time);
            file.write(fmt::format("{:.3f},{:.4f},{},{},{:g},{:g},{:.3f},{:.3f},{:.4f},{:.2f},{:.2f},{}{}\n",
                                   column.time.count(), selection.ratio, selection.imf(), nameOf(selection.branch),
                                   selection.thresholds.lowRatio, selection.thresholds.highRatio, span.start.count(),
                                   span.end.count(), column.ratio, column.peak6.count(), column.peak7.count(),
                                   stride ? fmt::format("{:.3f}", stride->count()) : "",
                                   nextCell(heartBpmAt(results, column.time), 1) + changes.cell));
        }
        if (source.progress) {
            source.progress((span.end - source.span().start) / source.span().length());
        }
    }
}

} // namespace ecgait
