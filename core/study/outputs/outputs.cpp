#include "core/study/outputs/outputs.h"

#include "core/counting/published/imf_counter.h"
#include "core/files/csv_cells.h"
#include "core/files/export.h"
#include "core/files/replacing.h"
#include "core/motion/activity/transforms.h"
#include "core/motion/gait.h"
#include "core/signal/text.h"
#include "core/study/outputs/imf_export.h"
#include "core/study/outputs/writers.h"

#include <fmt/core.h>

#include <algorithm>

namespace ecgait {
namespace {

const Signal& accelerationOf(const OutputSource& source) {
    require(!source.recording().acceleration.empty(), "the recording has no accelerometer");
    return source.recording().acceleration;
}

constexpr const char* noWholeWindow = "the range holds no 10 s of unbroken acceleration";

void writeCleanEcg(const OutputSource& source, OutputFile& file) {
    const Signal& ecg = source.recording().ecg;
    require(!ecg.empty(), "the recording has no ECG");
    file.write(fmt::format("time_s,raw_{0},clean_{0}\n", unitOf(ecg) == Unit::Counts ? "counts" : "mv"));
    const auto writeRows = [&file](const SampleBlock& raw, const SampleBlock& clean) {
        for (std::size_t i = 0; i < raw.size(); ++i) {
            file.write(fmt::format("{:.6f},{},{:.5f}\n", raw.timeOf(static_cast<double>(i)).count(), raw.values[i],
                                   clean.values[i]));
        }
    };
    cleanEcg(ecg, source.span(), source.clean, writeRows, source.stop);
}

/// A list of intervals cannot show where some are missing, so a note does.
Output::Notes writeIntervals(const OutputSource& source, const std::filesystem::path& path, bool withTimes) {
    OutputFile file(path);
    file.write(withTimes ? "time_s,rr_ms\n" : "");
    Coverage coverage{source.span().length()};
    std::optional<Seconds> last;
    std::size_t holes = 0;
    for (const TimeSpan interval : source.motion().heart.intervals) {
        if (source.span().contains(interval.start) && source.span().contains(interval.end)) {
            file.write(withTimes ? fmt::format("{:.3f},", interval.end.count()) : "");
            file.write(fmt::format("{:.0f}\n", 1000.0 * interval.length().count()));
            coverage.covered += interval.length();
            holes += last.value_or(interval.start) < interval.start ? 1 : 0;
            last = interval.end;
        }
    }
    require(last.has_value(),
            source.recording().ecg.empty() ? "the recording has no ECG" : "the range holds no two clear beats");
    file.commit();
    if (constexpr Seconds atTheEnds{4.0}; holes == 0 && coverage.range - coverage.covered < atTheEnds) {
        return {};
    }
    return {fmt::format(
        "the R-R intervals cover {:.0f} s of {:.0f}, with {} {} between them where the heart is not clear or "
        "the ECG is missing; no interval spans one{}",
        coverage.covered.count(), coverage.range.count(), holes, holes == 1 ? "hole" : "holes",
        withTimes || holes == 0 ? "" : ", but this list does not show where they lie, as the one with times does")};
}

Output::Notes writeRr(const OutputSource& source, const std::filesystem::path& path) {
    return writeIntervals(source, path, false);
}

Output::Notes writeTimedRr(const OutputSource& source, const std::filesystem::path& path) {
    return writeIntervals(source, path, true);
}

void writeImpacts(const OutputSource& source, OutputFile& file) {
    accelerationOf(source);
    file.write("main_s,main_g,trough1_s,trough1_g,peak1_s,peak1_g,trough2_s,trough2_g,peak2_s,peak2_g,"
               "trough3_s,trough3_g,peak3_s,peak3_g,trough4_s,trough4_g\n");
    const auto cells = [](TracePoint point) { return fmt::format("{:.3f},{:.3f}", point.time.count(), point.value); };
    for (const Impact& impact : impactsWithin(source.motion().impacts, source.span())) {
        std::string row = cells(impact.main);
        for (const std::optional<TracePoint>& point : impact.afterMain()) {
            row += ',' + (point ? cells(*point) : ",");
        }
        file.write(row + '\n');
    }
}

void writeGait(const OutputSource& source, OutputFile& file) {
    file.write("trial,start_s,end_s");
    for (const GaitColumn& column : gaitColumns()) {
        file.write(fmt::format(",{}", column.key));
    }
    for (const Gait& gait : source.analysis.gaitTable(source.span(), source.stop)) {
        file.write(
            fmt::format("\n{},{:.3f},{:.3f}", csvText(gait.name), gait.span.start.count(), gait.span.end.count()));
        for (const GaitColumn& column : gaitColumns()) {
            file.write(nextCell(gait.*column.value, column.decimals));
        }
    }
    file.write("\n");
}

void writeActivity(const OutputSource& source, OutputFile& file) {
    file.write("start_s,end_s,label\n");
    for (const auto& [span, activity] : joinedWithin(source.motion().activity, source.span())) {
        file.write(fmt::format("{:.3f},{:.3f},{}\n", span.start.count(), span.end.count(), nameOf(activity)));
    }
}

void writeLowPass(const OutputSource& source, OutputFile& file) {
    const std::vector<Averaged> stretches = lowPassed(accelerationOf(source), source.span());
    require(!stretches.empty(), "the range holds no acceleration");
    file.write("time_s,x_g,y_g,z_g,magnitude_g\n");
    for (const Averaged& stretch : stretches) {
        for (std::size_t i = 0; i < stretch.vectors.size(); ++i) {
            const auto [x, y, z] = stretch.vectors[i];
            file.write(fmt::format("{:.3f},{:.5f},{:.5f},{:.5f},{:.5f}\n", stretch.timeOf(i).count(), x, y, z,
                                   stretch.magnitudes[i]));
        }
    }
}

void writeCepstrum(const OutputSource& source, OutputFile& file) {
    const std::vector<float> values = cepstrum(accelerationOf(source), source.span(), source.stop);
    require(!values.empty(), noWholeWindow);
    file.write("quefrency_s,cepstrum\n");
    for (std::size_t i = 0; i < values.size(); ++i) {
        file.write(fmt::format("{:.2f},{:.6f}\n", (static_cast<double>(i) / cepstrumRate).count(), values[i]));
    }
}

void writeTimeFrequency(const OutputSource& source, OutputFile& file) {
    const TimeFrequency matrix = timeFrequency(accelerationOf(source), source.span());
    require(!matrix.empty(), noWholeWindow);
    file.write("part,hz");
    for (const Seconds middle : matrix.middles) {
        file.write(fmt::format(",{:.2f}", middle.count()));
    }
    for (std::size_t row = 0; row < TimeFrequency::size; ++row) {
        file.write(fmt::format("\n{},{:.1f}", row < TimeFrequency::bands ? "symmetric" : "asymmetric",
                               TimeFrequency::frequencyOf(row).count()));
        for (const auto& column : matrix.columns) {
            file.write(column ? fmt::format(",{:.6f}", column->at(row)) : ",");
        }
    }
    file.write("\n");
}

void writeSpectra(const OutputSource& source, OutputFile& file) {
    constexpr double highestHz = 20.0;
    const Signal& ecg = source.recording().ecg;
    const std::vector<TimeSpan> windows = imfWindowsOf(ecg, source.span(), source.stop);
    require(!windows.empty(), "the range holds no 10 s of unbroken ECG");
    const ChangesColumn changes(changesInWords(source.analysis.settings()));
    file.write(fmt::format("start_s,end_s,hz,imf6,imf7{}\n", changes.heading));
    for (const TimeSpan& span : windows) {
        const ImfWindow window =
            analyseImfWindow(ecg, span, source.analysis.settings(), source.analysis.pool(), source.stop);
        const double width = window.spectrum6.binWidth.count();
        for (std::size_t bin = 1;
             bin < window.spectrum6.magnitudes.size() && static_cast<double>(bin) * width <= highestHz; ++bin) {
            file.write(fmt::format("{:.3f},{:.3f},{:.4f},{:.1f},{:.1f}{}\n", span.start.count(), span.end.count(),
                                   static_cast<double>(bin) * width, window.spectrum6.magnitudes[bin],
                                   window.spectrum7.magnitudes[bin], changes.cell));
        }
    }
}

void writeStepTimes(const OutputSource& source, OutputFile& file) {
    const Results results = source.analysis.count(source.span(), {}, source.progress, source.stop);
    const ChangesColumn changes(results.changedSettings);
    file.write(fmt::format("method,step,time_s{}\n", changes.heading));
    const auto write = [&](std::string_view name, const StepCount& steps) {
        std::size_t number = 0;
        for (const Seconds time : steps.times) {
            file.write(fmt::format("{},{},{:.3f}{}\n", name, ++number, time.count(), changes.cell));
        }
    };
    write(nameOf(results.referenceSource), results.reference.history);
    for (const Method method : allMethods) {
        write(nameOf(method), results.ecg[method].history);
    }
    if (results.corrected) {
        write(fmt::format("{}-corrected", nameOf(results.referenceSource)), results.corrected->reference);
        write(fmt::format("{}-corrected", nameOf(defaultMethod)), results.corrected->steps);
    }
}

template <void (*WriteTo)(const OutputSource&, OutputFile&)>
Output::Notes asOneFile(const OutputSource& source, const std::filesystem::path& path) {
    OutputFile file(path);
    WriteTo(source, file);
    file.commit();
    return {};
}

Output::Notes writeSamples(const OutputSource& source, const std::filesystem::path& path) {
    const ExportOptions options{source.selection, source.withPersonalDetails,   true, source.progress,
                                source.stop,      source.analysis.pool().size()};
    const Annotations& annotations = source.analysis.annotations();
    return annotations == Annotations::of(source.recording())
               ? exportRecording(source.recording(), path, options)
               : exportRecording(annotated(source.recording(), annotations), path, options);
}

Output::Notes writeImfs(const OutputSource& source, const std::filesystem::path& path) {
    Output::Notes notes;
    writeImfCsv(ecgToDecompose(source.recording(), {source.span().start, source.span().end}, notes),
                source.analysis.settings().eemd, source.analysis.pool(), path, source.progress, source.stop);
    return notes;
}

using Group = Output::Group;
constexpr auto outputTable = std::to_array<Output>({
    {Group::Samples, "edf", "Recording as EDF+", "edf", "", writeSamples},
    {Group::Samples, "bdf", "Recording as BDF+ (finer steps)", "bdf", "", writeSamples},
    {Group::Samples, "wfdb", "Recording as WFDB", "hea", "", writeSamples},
    {Group::Samples, "csv", "Recording as CSV", "csv", "", writeSamples},
    {Group::Counts, "imfs", "IMFs as CSV", "csv", "time_s,imf1,", writeImfs},
    {Group::Counts, "steps", "Step times as CSV", "csv", "method,step,time_s", asOneFile<writeStepTimes>},
    {Group::Motion, "ratio", "History of IMF 6 and 7", "csv", ratioHeading, asOneFile<writeRatioHistory>, 3},
    {Group::Motion, "spectra", "Spectra of IMF 6 and 7", "csv", "start_s,end_s,hz,imf6,imf7", asOneFile<writeSpectra>,
     3},
    {Group::Motion, "clean-ecg", "Raw and clean ECG", "csv", "time_s,raw_", asOneFile<writeCleanEcg>, 6},
    {Group::Motion, "rr", "R-R intervals for HRV tools", "txt", "", writeRr},
    {Group::Motion, "rr-times", "R-R intervals with their times", "csv", "time_s,rr_ms\n", writeTimedRr, 3},
    {Group::Motion, "impacts", "Impact peaks and troughs", "csv", "main_s,main_g,trough1_s,", asOneFile<writeImpacts>,
     3},
    {Group::Motion, "gait", "Gait figures", "csv", "trial,start_s,end_s,speed_kmh,steps_per_min,step_time_s,",
     asOneFile<writeGait>},
    {Group::Motion, "activity", "Activities", "csv", "start_s,end_s,label\n", asOneFile<writeActivity>, 3},
    {Group::Motion, "low-pass", "Acceleration below 0.066 Hz", "csv", "time_s,x_g,y_g,z_g,magnitude_g\n",
     asOneFile<writeLowPass>, 3},
    {Group::Motion, "cepstrum", "Cepstrum", "csv", "quefrency_s,cepstrum\n", asOneFile<writeCepstrum>, 2},
    {Group::Motion, "time-frequency", "Time-frequency matrix", "csv", "part,hz,", asOneFile<writeTimeFrequency>},
    {Group::Motion, "contacts", "Foot contacts and strides", "csv", "contact_s,foot,toe_off_s,stride_time_s,",
     asOneFile<writeContacts>, 3, true},
    {Group::Motion, "phases", "Gait phases", "csv", "trial,start_s,end_s,measure,left_strides,", asOneFile<writePhases>,
     std::nullopt, true},
    {Group::Motion, "angles", "Thigh and hip angles", "csv", "time_s,left_thigh_deg,right_thigh_deg,trunk_deg,",
     asOneFile<writeAngles>, 3, true},
});

bool isWrittenBy(const Output& output, std::string_view start) {
    if (!start.starts_with(output.heading)) {
        return false;
    }
    // Of the tables that start alike, only ours goes on so.
    if (const std::string_view names = cutAt(start, "\n");
        output.key == "clean-ecg" && names != "time_s,raw_mv,clean_mv" && names != "time_s,raw_counts,clean_counts") {
        return false;
    }
    while (output.decimals && holds(start, "\n")) {
        std::string_view row = cutAt(start, "\n");
        std::string_view number = cutAt(row, ",");
        cutAt(number, ".");
        if (number.size() != output.decimals) {
            return false;
        }
    }
    return true;
}

} // namespace

std::vector<std::filesystem::path> Output::files(const std::filesystem::path& path) const {
    return group == Group::Samples ? filesOfExport(path) : std::vector{path};
}

void Output::check(const std::filesystem::path& path, const std::vector<std::filesystem::path>& inputs,
                   bool hasConsent) const {
    const IsOwnOutput isOwn =
        heading.empty() ? IsOwnOutput() : [this](std::string_view start) { return isWrittenBy(*this, start); };
    for (const std::filesystem::path& file : files(path)) {
        checkOutput(file, inputs, isOwn, hasConsent);
    }
}

std::span<const Output> allOutputs() { return outputTable; }

bool isAnOutput(std::string_view start) {
    return std::ranges::any_of(
        outputTable, [start](const Output& output) { return !output.heading.empty() && isWrittenBy(output, start); });
}

const Output& outputNamed(std::string_view key) { return *std::ranges::find(outputTable, key, &Output::key); }

} // namespace ecgait
